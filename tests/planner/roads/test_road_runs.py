"""Runs and studies on the map of tests/town.py, with the real solver and a real OSRM."""

import json

import polyline
import pytest

from planner.roads.models import Line, TableRow
from planner.runs import planned
from planner.runs.models import Run
from planner.siting.execution import execute
from planner.siting.models import Study
from solver.check import check
from tests import town
from tests.planner.samples import FILES, uploads
from tests.town import NOWHERE, STEP_KM, at

pytestmark = pytest.mark.django_db(transaction=True)

ROUND_THE_BLOCK = town.files(f"mill,{at('d')}")


def details(owner, run):
    return owner.get(run.url + "plan/details/").json()


def distances(owner, run):
    """What the run, the details and the plan file say, which must agree."""
    said = [owner.get(run.url + path).json()["distances"] for path in ("", "plan/details/", "plan/")]
    assert said[0] == said[1] == said[2]
    return said[0]


def test_a_run_is_planned_and_drawn_along_the_roads_and_says_so(roads, solved, owner):
    run = solved(ROUND_THE_BLOCK)
    assert (run.status, run.figures["km"]) == ("finished", pytest.approx(10 * STEP_KM, rel=0.01))
    assert distances(owner, run) == {"source": "roads", "own_legs": 0, "text": "Road distances from OSRM"}
    start, mill, _ = details(owner, run)["routes"][0]["stops"]
    assert (start["line"], polyline.decode(mill["line"])) == (None, [town.position(corner) for corner in "abced"])
    assert planned.leg_lines(run) == [[[town.position(corner) for corner in way] for way in ("aabcedd", "ddecbaa")]]


def test_plans_that_are_not_by_road_say_what_they_used(roads, solved, owner):
    run = solved(ROUND_THE_BLOCK, roads=False)
    assert distances(owner, run)["text"] == "Straight lines \N{MULTIPLICATION SIGN} 1.3 at 40 km/h"
    assert planned.leg_lines(run) == [[[(0, 0), (0, 0.01)], [(0, 0.01), (0, 0)]]]
    assert distances(owner, solved(FILES))["text"] == "Straight lines at 60 km/h"
    complete = ROUND_THE_BLOCK | {"travel.csv": "from,to,km,minutes\nD,mill,1,1\nmill,D,2,2\n"}
    assert distances(owner, solved(complete))["source"] == "table"
    assert roads.asked == []


def test_a_plan_from_before_roads_says_what_it_used_too(solved, owner):
    run = solved(FILES)
    Run.objects.update(distances=None)
    assert details(owner, run)["distances"] == owner.get(run.url + "plan/").json()["distances"] == run.distances


def test_roads_that_are_asked_for_and_cannot_be_had_are_refused(owner, scenario):
    response = owner.post(scenario + "runs/", {"roads": True}, format="json")
    assert (response.status_code, response.json()["faults"][0]["column"]) == (400, "roads")


def test_a_row_of_the_users_own_table_wins(roads, solved, owner):
    run = solved(ROUND_THE_BLOCK | {"travel.csv": "from,to,km,minutes\nD,mill,100,1\n"})
    assert details(owner, run)["totals"]["km"] == pytest.approx(100 + 5 * STEP_KM, abs=0.05)
    assert distances(owner, run)["text"] == "Road distances from OSRM, with 1 leg from the travel table"


def test_what_is_cut_off_is_named_and_the_rest_is_planned(roads, solved, owner):
    run = solved(town.files(f"mill,{at('d')}", f"hut,{NOWHERE}", sites=f"Pier,{at('i')}\nMarket,{at('c')}"))
    found = details(owner, run)
    assert (run.figures["served"], run.figures["unserved"]) == (1, 1)
    assert [(left["id"], left["cause"]) for left in found["unserved"]] == [("hut", "road")]
    assert "20 km from the nearest road" in found["unserved"][0]["reason"]
    assert [warning["kind"] for warning in found["warnings"]] == ["unserved", "roads"]
    assert found["warnings"][1]["message"].startswith('The site "Pier" is left out')
    assert check(planned.run_problem(run), planned.run_plan(run)).faults == ()


def test_a_run_with_nothing_but_cut_off_requests_has_an_empty_plan(roads, solved, owner):
    run = solved(town.files(f"hut,{NOWHERE}"))
    assert (run.status, run.figures["unserved"], details(owner, run)["routes"]) == ("finished", 1, [])


def test_rides_go_by_road_and_are_told_which_end_is_cut_off(roads, solved, owner):
    rides = f"id,lat,lon,dropoff_lat,dropoff_lon\nann,{at('b')},{at('d')}\nbob,{at('b')},{NOWHERE}\n"
    run = solved(ROUND_THE_BLOCK | {"requests.csv": rides})
    found, direct = details(owner, run), planned.run_problem(run).given_leg("request:ann", "request:ann:dropoff")
    assert (found["passengers"][0]["direct_min"], direct.km) == (direct.minutes, pytest.approx(3 * STEP_KM, rel=0.01))
    assert found["unserved"][0]["reason"].startswith("Its drop-off is 20 km")


def test_a_depot_off_the_roads_fails_the_run(roads, solved):
    run = solved(town.files(f"mill,{at('d')}", depot=NOWHERE))
    assert run.status == "failed"
    assert run.error.startswith('depots, "D": The depot is 20 km from the nearest road')


def test_an_outage_fails_the_run_and_makes_no_plan(solved, settings, tmp_path):
    with town.served(tmp_path) as settings.OSRM_URL:
        pass
    run = solved(ROUND_THE_BLOCK)
    assert (run.status, run.plan) == ("failed", "")
    assert run.error.startswith("The road server (OSRM) cannot be reached.")


def test_an_outage_after_the_table_keeps_the_plan_and_says_what_is_drawn_straight(roads, solved, owner):
    roads.instead = lambda path: (400, b'{"code": "DisabledDataset"}') if path.startswith("/route/") else None
    run = solved(ROUND_THE_BLOCK)
    assert (run.status, run.figures["km"]) == ("finished", pytest.approx(10 * STEP_KM, rel=0.01))
    assert "gave no line for 2 legs" in details(owner, run)["warnings"][0]["message"]


def test_a_finished_plan_is_the_same_without_the_server_and_the_cache(roads, solved, owner, settings):
    run = solved(ROUND_THE_BLOCK)
    before = details(owner, run), planned.leg_lines(run), planned.run_problem(run)
    settings.OSRM_URL = ""
    TableRow.objects.all().delete()
    Line.objects.all().delete()
    for cache in (planned._from_tables, planned._network, planned._with_all_legs):
        cache.cache_clear()
    assert (details(owner, run), planned.leg_lines(run), planned.run_problem(run)) == before


def test_a_study_goes_by_road_and_names_no_customer_that_is_cut_off(roads, owner, messages):
    files = {
        "depots.csv": f"id,lat,lon,company\nD,{at('a')},Ash\nE,{at('b')},Birch\n",
        "vehicles.csv": "id,depot,battery_kwh,consumption_kwh_per_km\nvan,D,8,1\ncar,E,8,1\n",
        "chargers.csv": "id,power_kw,daily_cost\nfast,50,3\n",
        "sites.csv": f"id,lat,lon,candidates\nMarket,{at('e')},fast\nPier,{at('i')},fast\n",
        "requests.csv": f"id,lat,lon,company\nmill,{at('d')},Ash\nhermit,{NOWHERE},Birch\n",
    }
    scenario = owner.post("/api/v1/scenarios/", {"files": uploads(files)}).json()["id"]
    options = {"iterations": 20, "forced_shut": ["Pier"]}
    url = (
        f"/api/v1/studies/{owner.post(f'/api/v1/scenarios/{scenario}/studies/', options, format='json').json()['id']}/"
    )
    while waiting := messages():
        for (step,) in waiting:
            execute(step, "worker")

    study, report = owner.get(url).json(), owner.get(url + "report/").json()
    assert (study["status"], study["roads"], study["progress"]) == ("finished", True, 1)
    assert study["distances"]["text"] == "Road distances from OSRM"
    Study.objects.update(distances=None)  # as in a study of an earlier release
    assert owner.get(url).json()["distances"] == study["distances"]
    # In straight lines the van would need no charger.
    assert report["cost"] == pytest.approx(10 * STEP_KM + 3, rel=0.01)
    assert ('"Pier" is left out' in report["warnings"][0], "1 request" in report["warnings"][1]) == (True, True)
    assert "hermit" not in json.dumps(report)
    assert sum(path.startswith("/table/") for path in roads.asked) == 1
    run = Run.objects.get(pk=study["run"])
    assert check(planned.run_problem(run), planned.run_plan(run)).faults == ()
    found = owner.get(f"/api/v1/runs/{run.pk}/plan/details/").json()
    assert (found["distances"]["source"], found["unserved"][0]["id"]) == ("roads", "hermit")
    assert found["routes"][0]["stops"][1]["line"]
