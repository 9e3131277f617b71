"""Edits of a run by road keep to its road legs."""

import pytest

from planner.runs.execution import execute
from tests import town
from tests.town import NOWHERE, STEP_KM, at

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def run(roads, solved):
    vehicles = "id,depot,count\nvan,D,2\n"
    return solved(town.files(f"mill,{at('d')}", f"inn,{at('c')}", f"lost,{NOWHERE}", vehicles=vehicles))


def test_a_move_is_priced_by_road_even_while_the_road_server_is_down(roads, run, owner):
    roads.instead = lambda path: (500, b"")
    kept = owner.post(run.url + "moves/", {"request": "inn", "vehicle": "van", "keep": True}, format="json").json()
    assert kept["figures"]["km"] == pytest.approx((10 + 6) * STEP_KM, rel=0.01)
    details = owner.get(f"/api/v1/runs/{kept['run']['id']}/plan/details/").json()
    assert (details["distances"]["source"], details["unserved"][0]["cause"]) == ("roads", "road")
    assert any(stop["line"] for route in details["routes"] for stop in route["stops"])


def test_a_request_that_no_road_reaches_cannot_be_moved(run, owner):
    assert owner.post(run.url + "moves/", {"request": "lost", "route": 0}, format="json").json()["rules"] == ["road"]


def test_a_replan_of_a_run_by_road_goes_by_road(run, owner):
    started = owner.post(run.url + "replan/", {"locked": [0]}, format="json").json()
    execute(started["id"], "worker")
    again = owner.get(f"/api/v1/runs/{started['id']}/").json()
    assert (again["status"], again["distances"], again["figures"]) == ("finished", run.distances, run.figures)
