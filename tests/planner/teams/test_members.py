"""Roles, leaving and removing."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.planner.conftest import invite, invited

TEAM = "/api/v1/team/"


def url_of(member):
    return f"{TEAM}members/{member.user.membership.pk}/"


def roles(client):
    return {member["username"]: member["role"] for member in client.get(TEAM + "members/").json()["results"]}


def test_the_last_planner_cannot_leave_be_removed_or_become_a_viewer(owner, viewer):
    invite(owner)
    tries = owner.post(TEAM + "leave/"), owner.delete(url_of(owner)), owner.patch(url_of(owner), {"role": "viewer"})
    assert [response.status_code for response in tries] == [409] * 3
    assert roles(owner) == {"owner": "planner", "viewer": "viewer"}
    assert owner.get(TEAM + "invitations/").json()["count"] == 1


def test_a_planner_can_leave_once_there_is_another(owner, viewer):
    assert owner.patch(url_of(viewer), {"role": "planner"}).json()["role"] == "planner"
    assert owner.post(TEAM + "leave/").status_code == 204
    assert roles(viewer) == {"viewer": "planner"}


def test_somebody_who_is_removed_from_their_only_team_is_told_so_and_can_join_again(owner, teammate):
    assert owner.delete(url_of(teammate)).status_code == 204
    assert (teammate.get(TEAM).status_code, roles(teammate)) == (404, {})
    assert "no team" in teammate.post("/api/v1/scenarios/").json()["detail"]
    for page in ("/", "/accounts/team/", "/accounts/tokens/"):
        assert b"You are in no team" in teammate.get(page).content
    teammate.post(invite(owner)["link"])
    assert roles(teammate) == {"owner": "planner", "teammate": "viewer"}


def test_leaving_a_team_leads_back_to_ones_other(owner, outsider):
    outsider.post(invite(owner)["link"])
    assert outsider.post(TEAM + "leave/").status_code == 204
    assert roles(outsider) == {"outsider": "planner"}


def test_a_team_is_renamed_for_all_its_members(owner, viewer):
    owner.patch(TEAM, {"name": "<b>North</b>"})
    assert viewer.get(TEAM).json()["name"] == "<b>North</b>"
    assert b"<b>North" not in viewer.get("/accounts/team/").content


def test_an_outsider_finds_no_member_invitation_or_token(owner, viewer, outsider):
    token = owner.post("/api/v1/tokens/", {"name": "ERP"}).json()
    tries = [
        outsider.patch(url_of(viewer), {"role": "planner"}),
        outsider.delete(url_of(viewer)),
        outsider.delete(f"{TEAM}invitations/{invite(owner)['id']}/"),
        outsider.delete(f"/api/v1/tokens/{token['id']}/"),
        outsider.post(f"/accounts/team/members/{owner.user.membership.pk}/switch/"),
    ]
    assert [response.status_code for response in tries] == [404] * 5
    assert roles(outsider) == {"outsider": "planner"}
    assert [outsider.get(url).json()["count"] for url in (TEAM + "invitations/", "/api/v1/tokens/")] == [0, 0]


@pytest.mark.parametrize("url", [TEAM + "members/", TEAM + "invitations/", "/api/v1/tokens/", "/accounts/team/"])
def test_queries_do_not_grow_with_the_rows(owner, url):
    def queries_with_more(name):
        other = invited(owner, name, "planner")
        invite(other)
        owner.post("/api/v1/tokens/", {"name": name})
        with CaptureQueriesContext(connection) as queries:
            assert owner.get(url).status_code == 200
        return len(queries)

    assert queries_with_more("a") == queries_with_more("b")
