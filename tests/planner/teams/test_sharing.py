"""Scenarios belong to a team."""

from tests.planner.conftest import invite

TEAM = "/api/v1/team/"


def test_a_teammate_changes_and_a_viewer_reads_the_teams_scenario(scenario, teammate, viewer):
    assert teammate.patch(scenario, {"name": "Tuesday"}).status_code == 200
    assert viewer.get(scenario).json()["name"] == "Tuesday"


def test_a_scenario_stays_with_the_team_when_its_maker_leaves(scenario, owner, teammate):
    owner.post(TEAM + "leave/")
    assert [client.get(scenario).status_code for client in (owner, teammate)] == [404, 200]


def test_joining_another_team_shows_it_nothing_and_loses_nothing(scenario, owner, outsider):
    own = owner.get(TEAM).json()["member"]
    owner.post(invite(outsider, "planner")["link"])
    assert [client.get(scenario).status_code for client in (owner, outsider)] == [404, 404]
    owner.post(f"/accounts/team/members/{own}/switch/")
    assert owner.get(scenario).status_code == 200


def test_a_token_makes_scenarios_in_its_own_team(scenario, owner, teammate, outsider):
    token = owner.post("/api/v1/tokens/", {"name": "ERP"}).json()["token"]
    owner.post(invite(outsider)["link"])
    assert owner.post(scenario + "copies/", headers={"Authorization": f"Bearer {token}"}).status_code == 201
    assert [client.get("/api/v1/scenarios/").json()["count"] for client in (teammate, outsider)] == [2, 0]
