"""A joint study by road, on the map of tests/town.py."""

import pytest

from planner.runs import planned
from planner.runs.models import Run
from solver.check import check
from tests.planner.rivals import imported, join, studied
from tests.town import NOWHERE, STEP_KM, at

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]

VAN = "id,depot,battery_kwh,consumption_kwh_per_km\nvan,{},8,1\n"


@pytest.fixture
def study_with(roads, owner, outsider):
    """Gives the URL of a study in which the guest has its depot at this place."""
    hosts = {
        "depots.csv": f"id,lat,lon,company\nyard,{at('a')},Ash\n",
        "vehicles.csv": VAN.format("yard"),
        "chargers.csv": "id,power_kw,daily_cost\nfast,50,3\n",
        "sites.csv": f"id,lat,lon,candidates\nMarket,{at('e')},fast\nPier,{at('i')},fast\n",
        "requests.csv": f"id,lat,lon,company\nmill,{at('d')},Ash\n",
    }

    def study(place):
        guests = {
            "depots.csv": f"id,lat,lon\nhideout,{place}\n",
            "vehicles.csv": VAN.format("hideout"),
            "requests.csv": f"id,lat,lon\nshop,{at('c')}\nhermit,{NOWHERE}\n",
        }
        scenario = imported(owner, hosts)
        joint = join(owner, scenario, "Birch", outsider)["id"]
        outsider.patch(f"/api/v1/joint/{joint}/", {"own_scenario": imported(outsider, guests)})
        return f"/api/v1/studies/{studied(owner, scenario)}/"

    return study


def test_each_team_gets_the_roads_and_lines_of_its_own_places_only(study_with, owner, outsider):
    url = study_with(at("b"))
    for team, steps, own, unserved in ((owner, 10, "yard mill", []), (outsider, 2, "hideout shop hermit", ["hermit"])):
        run = Run.objects.get(pk=team.get(url).json()["run"])
        assert check(planned.run_problem(run), planned.run_plan(run)).faults == ()
        assert run.figures["km"] == pytest.approx(steps * STEP_KM, rel=0.01)
        assert {end.partition(":")[2] for end in planned.run_network(run).ends} == {*own.split(), "Market", "Pier"}
        details = team.get(f"/api/v1/runs/{run.pk}/plan/details/").json()
        assert [left["id"] for left in details["unserved"]] == unserved
        assert len(run.lines) == len(details["routes"]) == 1


def test_a_guests_depot_that_no_road_reaches_is_not_named_to_the_host(study_with, owner):
    error = owner.get(study_with(NOWHERE)).json()["error"]
    assert error.startswith("A row of one of the companies cannot be used.")
    assert "hideout" not in error


def test_an_outage_says_so(study_with, roads, outsider):
    roads.instead = lambda path: (500, b"")
    assert "The road server (OSRM)" in outsider.get(study_with(at("b"))).json()["error"]
