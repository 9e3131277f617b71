"""Joining a team by a link."""

from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from planner.accounts import invitations
from planner.accounts.models import Invitation, User
from tests.planner.caller import PASSWORD
from tests.planner.conftest import invite

TEAM, INVITATIONS = "/api/v1/team/", "/api/v1/team/invitations/"
NEWCOMER = {"username": "new", "password1": PASSWORD, "password2": PASSWORD}


def key_of(link):
    return link.split("/")[-2]


def place(client):
    team = client.get(TEAM).json()
    return team["name"], team["role"]


@pytest.mark.parametrize("role", ["planner", "viewer"])
def test_a_new_person_joins_with_the_role_and_gets_no_other_team(owner, role):
    client = APIClient()
    assert client.post(invite(owner, role)["link"], NEWCOMER).url == "/"
    assert place(client) == ("owner", role)
    assert User.objects.get(username="new").memberships.count() == 1


def test_an_existing_account_joins_and_can_switch_back_to_its_own_team(owner, outsider):
    own = outsider.get(TEAM).json()["member"]
    outsider.post(invite(owner)["link"])
    assert place(outsider) == ("owner", "viewer")
    outsider.post(f"/accounts/team/members/{own}/switch/")
    assert place(outsider) == ("outsider", "planner")


def test_opening_a_link_or_a_faulty_form_does_not_spend_it(owner, outsider):
    link = invite(owner)["link"]
    assert (outsider.get(link).status_code, APIClient().get(link).status_code) == (200, 200)
    assert b"already exists" in APIClient().post(link, NEWCOMER | {"username": "owner"}).content
    assert owner.get(INVITATIONS).json()["count"] == 1


def test_a_member_neither_spends_a_link_nor_gains_its_role(owner, viewer):
    viewer.post(invite(owner, "planner")["link"])
    assert (place(viewer), owner.get(INVITATIONS).json()["count"]) == (("owner", "viewer"), 1)


@pytest.mark.parametrize("end", ["used", "revoked", "expired", "inviter removed", "inviter made a viewer"])
def test_a_link_that_has_ended_lets_nobody_in(owner, teammate, outsider, end):
    made, inviter = invite(teammate), f"{TEAM}members/{teammate.user.membership.pk}/"
    {
        "used": lambda: APIClient().post(made["link"], NEWCOMER | {"username": "quicker"}),
        "revoked": lambda: owner.delete(f"{INVITATIONS}{made['id']}/"),
        "expired": lambda: Invitation.objects.update(expires_at=timezone.now()),
        "inviter removed": lambda: owner.delete(inviter),
        "inviter made a viewer": lambda: owner.patch(inviter, {"role": "viewer"}),
    }[end]()
    assert [client.post(made["link"], NEWCOMER).status_code for client in (APIClient(), outsider)] == [404, 404]
    assert not User.objects.filter(username="new").exists()
    assert (place(outsider), owner.get(INVITATIONS).json()["count"]) == (("outsider", "planner"), 0)


def test_of_two_people_who_found_the_link_open_only_one_gets_in(owner):
    key = key_of(invite(owner)["link"])
    found = {name: invitations.find(key) for name in ("a", "b")}
    assert [invitations.accept(one, User(username=name)) for name, one in found.items()] == [True, False]
    assert not User.objects.filter(username="b").exists()


def test_a_link_is_neither_stored_nor_shown_again(owner):
    key = key_of(invite(owner)["link"])
    assert key not in str(list(Invitation.objects.values())) + owner.get(INVITATIONS).content.decode()


def test_a_link_lasts_the_days_asked_for(owner):
    before = timezone.now()
    invite(owner, days=2)
    assert before <= Invitation.objects.get().expires_at - timedelta(days=2) <= timezone.now()


@pytest.mark.parametrize(("field", "value"), [("days", 0), ("days", 31), ("role", "admin"), ("note", "x" * 201)])
def test_a_bad_invitation_names_its_field(owner, field, value):
    (fault,) = owner.post(INVITATIONS, {"role": "viewer", field: value}).json()["faults"]
    assert fault["column"] == field
