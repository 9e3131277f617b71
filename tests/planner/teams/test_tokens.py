"""Calling the API with a token."""

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from planner.accounts.models import Token, User
from planner.accounts.tokens import USE_PRECISION
from tests.planner.conftest import invite

TOKENS, TEAM = "/api/v1/tokens/", "/api/v1/team/"


def program_of(member):
    program = APIClient(enforce_csrf_checks=True)
    program.made = member.post(TOKENS, {"name": "ERP"}).json()
    program.credentials(HTTP_AUTHORIZATION=f"Bearer {program.made['token']}")
    return program


def test_a_token_changes_things_without_cookies_or_a_csrf_token(owner, scenario):
    response = program_of(owner).patch(scenario, {"name": "Tuesday"})
    assert (response.json()["name"], dict(response.cookies)) == ("Tuesday", {})


def test_a_token_is_neither_stored_nor_shown_again(owner):
    key = program_of(owner).made["token"].removeprefix("voltplan_")
    assert key not in str(list(Token.objects.values())) + owner.get(TOKENS).content.decode()


def test_the_last_use_is_noted_to_the_minute(owner):
    program = program_of(owner)
    assert program.made["last_used_at"] is None
    program.get(TEAM)
    assert owner.get(TOKENS).json()["results"][0]["last_used_at"]
    for noted, is_kept in ((timezone.now() + 60 * USE_PRECISION, True), (timezone.now() - USE_PRECISION, False)):
        Token.objects.update(last_used_at=noted)
        program.get(TEAM)
        assert (Token.objects.get().last_used_at == noted) == is_kept


@pytest.mark.parametrize("end", ["revoked", "member removed", "account inactive"])
def test_a_token_that_has_ended_is_refused(owner, teammate, end):
    program = program_of(teammate)
    assert program.get(TEAM).status_code == 200
    {
        "revoked": lambda: teammate.delete(f"{TOKENS}{program.made['id']}/"),
        "member removed": lambda: owner.delete(f"{TEAM}members/{teammate.user.membership.pk}/"),
        "account inactive": lambda: User.objects.filter(username="teammate").update(is_active=False),
    }[end]()
    assert program.get(TEAM).status_code == 401


@pytest.mark.parametrize(
    ("header", "status"), [("Bearer x", 401), ("Bearer", 401), ("bearer é é", 401), ("Basic eDp5", 200)]
)
def test_a_bad_token_is_refused_despite_a_session_but_a_proxys_header_is_ignored(owner, header, status):
    assert owner.get(TEAM, headers={"Authorization": header}).status_code == status


def test_a_token_opens_no_page(owner):
    assert program_of(owner).get("/accounts/tokens/").url.startswith("/accounts/login/")


def test_a_token_stays_with_its_team_when_its_holder_switches(owner, outsider):
    program = program_of(outsider)
    outsider.post(invite(owner)["link"])
    assert [client.get(TEAM).json()["name"] for client in (outsider, program)] == ["owner", "outsider"]


def test_a_token_cannot_make_other_ways_in_or_change_the_members(owner, teammate):
    program, member = program_of(owner), f"{TEAM}members/{teammate.user.membership.pk}/"
    tries = [
        program.post(TOKENS, {"name": "Spare"}),
        program.post(TEAM + "invitations/", {"role": "planner"}),
        program.patch(member, {"role": "viewer"}),
        program.delete(member),
        program.post(TEAM + "leave/"),
    ]
    assert [response.status_code for response in tries] == [403] * 5


def test_a_teammate_neither_sees_nor_revokes_anothers_token(owner, teammate):
    made = program_of(owner).made
    assert (teammate.get(TOKENS).json()["count"], teammate.delete(f"{TOKENS}{made['id']}/").status_code) == (0, 404)
