"""What an earlier release stored opens whole."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from solver import Options, check, read_plan, read_problem, solve
from tests.planner.caller import PASSWORD, Caller

RELEASE = Path(__file__).with_name("release-0.1.0.sql")
FILES = RELEASE.with_suffix("")
"""The same scenario's tables, and its plan in the first format. Neither may ever be written anew."""


def test_the_tables_and_the_plan_file_of_the_first_release_are_read_whole():
    problem, plan = read_problem(FILES / "tables"), read_plan(FILES / "plan.json")
    assert [stop.id for stop in plan.routes[0].stops if stop.kind == "delivery"] == ["near", "far"]
    assert ([left.id for left in plan.unserved], plan.options.time_limit_s) == (["lost"], 0.3)
    assert check(problem, plan).ok
    assert solve(problem, Options(iterations=50)).objective == pytest.approx(plan.objective) == 160


def test_a_database_of_the_first_release_keeps_its_scenario_and_run_and_solves_again(start_server, tmp_path):
    with closing(sqlite3.connect(tmp_path / "voltplan.sqlite3")) as database:
        database.executescript(RELEASE.read_text(encoding="utf-8"))
    caller = Caller(start_server(tmp_path)).sign_in("first", PASSWORD)

    (row,) = caller.get("scenarios/1/tables/sites/")["results"]
    assert row["cells"] == {"id": "S", "name": "Market", "x": "20", "y": "0", "charger": "fast", "plugs": "1"}
    (site,) = caller.get("scenarios/1/places/")["sites"]
    assert (site["power_kw"], site["candidates"], site["build"]) == (30, [], None)

    settings = {row["key"]: row["cells"]["value"] for row in caller.get("scenarios/1/tables/settings/")["results"]}
    assert (settings["speed_kmh"], settings["max_ride_factor"], site["swap_min"]) == ("60", "", None)
    assert not caller.get("scenarios/1/places/")["has_rides"]

    assert (caller.get("runs/1/")["status"], caller.get("runs/1/plan/")["objective"]) == ("finished", 160)
    details = caller.get("runs/1/plan/details/")
    assert (details["totals"]["cost"], details["totals"]["site_cost"]) == (160, 0)
    assert [(site["opened"], site["peak_vehicles"]) for site in details["sites"]] == [(False, 1)]

    again = caller.post("scenarios/1/runs/", time_limit_s=0.2)
    assert caller.wait_for(f"runs/{again['id']}/", "finished_at")["figures"]["cost"] == pytest.approx(160)


def test_each_account_of_the_first_release_plans_in_a_team_of_its_own(start_server, tmp_path):
    with closing(sqlite3.connect(tmp_path / "voltplan.sqlite3")) as database:
        database.executescript(RELEASE.read_text(encoding="utf-8"))
        copied = "password, is_superuser, first_name, last_name, email, is_staff, is_active, date_joined"
        database.execute(f"INSERT INTO accounts_user (username, {copied}) SELECT 'second', {copied} FROM accounts_user")
        database.commit()
    server = start_server(tmp_path)

    for name, scenarios in (("first", 1), ("second", 0)):
        caller = Caller(server).sign_in(name, PASSWORD)
        members = [(member["username"], member["role"]) for member in caller.get("team/members/")["results"]]
        assert (caller.get("team/")["name"], members) == (name, [(name, "planner")])
        assert caller.get("scenarios/")["count"] == scenarios
