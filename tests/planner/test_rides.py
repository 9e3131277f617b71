import math

import pytest

from planner.runs.details import describe
from planner.scenarios import storage
from planner.scenarios.models import Scenario
from solver import Options, solve
from solver.formats import blank_template, read_files
from tests.planner.samples import encoded, uploads
from tests.solver.formats.test_ride_benchmarks import CORDEAU, EADARP, MATRIX
from tests.solver.shuttle import BODY, FILES, at, plan, problem


@pytest.fixture
def shuttle(owner):
    files = {name: content.decode() for name, content in FILES.items()}
    files["travel.csv"] = "from,to,km,minutes\nann,ann:dropoff,20,20\nann:dropoff,bob,10,10\nD,bob,20,20\n"
    return f"/api/v1/scenarios/{owner.post('/api/v1/scenarios/', {'files': uploads(files)}).json()['id']}/"


@pytest.mark.parametrize("limit", [None, 25, math.inf])
def test_every_field_of_a_ride_survives_the_database(owner, limit):
    rich = problem(
        ann={"dropoff": at(0, 12), "dropoff_earliest": 7, "max_ride_min": limit, "booked_at": 0},
        bus={"consumption_kwh_per_km": None, **BODY},
        settings={"max_ride_factor": 2, "promise_min": 5, "exclusive_ends": True, "charge_with_passengers": True},
    )
    storage.create(owner.user, "Shuttle", rich)
    assert storage.load(Scenario.objects.get()) == rich


@pytest.mark.parametrize("text", [CORDEAU, EADARP + MATRIX], ids=["cordeau", "eadarp"])
def test_a_benchmark_upload_is_stored_with_its_meaning(owner, text):
    assert owner.post("/api/v1/scenarios/", {"files": uploads({"a.txt": text})}).status_code == 201
    assert storage.load(Scenario.objects.get()) == read_files({"a.txt": text.encode()})


def test_places_have_dropoffs_and_swap_times(owner, shuttle):
    places = owner.get(shuttle + "places/").json()
    assert places["has_rides"]
    assert places["requests"][1]["dropoff"] == {
        "lat": None,
        "lon": None,
        "x": 40,
        "y": 0,
        "earliest_min": 0,
        "latest_min": 60,
    }
    assert (places["sites"][0]["swap_min"], places["sites"][0]["power_kw"]) == (3, None)


@pytest.mark.parametrize("id", ["amy", "ann:dropoff"])
def test_travel_follows_both_ends_of_a_ride(owner, shuttle, id):
    def legs():
        return [(leg.origin, leg.destination) for leg in storage.load(Scenario.objects.get()).travel]

    row = f"{shuttle}tables/requests/{owner.get(shuttle + 'tables/requests/').json()['results'][0]['key']}/"
    assert owner.patch(row, {"cells": {"id": id}}, format="json").status_code == 200
    assert legs()[:2] == [(f"request:{id}", f"request:{id}:dropoff"), (f"request:{id}:dropoff", "request:bob")]
    assert owner.delete(row).status_code == 204
    assert legs() == [("depot:D", "request:bob")]


def test_a_ride_setting_can_be_changed_but_not_to_nonsense(owner, shuttle):
    url = shuttle + "tables/settings/max_ride_factor/"
    assert owner.patch(url, {"cells": {"value": "1.5"}}, format="json").json()["cells"]["value"] == "1.5"
    assert owner.patch(url, {"cells": {"value": "-1"}}, format="json").status_code == 400


def test_details_tell_who_rides_when():
    details = describe(problem(), plan())
    (route,) = details["routes"]
    assert [(stop["kind"], stop["x"], stop["latest_min"], stop["on_board"]) for stop in route["stops"][2:6]] == [
        ("pickup", 20, None, ["ann", "bob"]),
        ("dropoff", 30, None, ["bob"]),
        ("dropoff", 40, 60, []),
        ("swap", 40, None, []),
    ]
    assert (route["served"], route["loads"]) == (2, [{"thing": "", "amount": 2, "capacity": 2}])
    assert (details["totals"]["swaps"], details["totals"]["excess_ride_min"]) == (1, 2)
    names = ("id", "route", "pickup_min", "ride_min", "excess_min", "limit_min")
    passengers = [tuple(passenger[name] for name in names) for passenger in details["passengers"]]
    assert passengers == [("ann", 0, 10, 21, 1, None), ("bob", 0, 21, 21, 1, None)]


def test_a_ride_with_no_load_among_named_seats_is_accepted_with_one_notice(owner):
    files = FILES | {"vehicles.csv": FILES["vehicles.csv"].replace(b"capacity", b"capacity_seat")}
    (notice,) = owner.post("/api/v1/scenarios/", {"files": uploads(files)}).json()["notices"]
    assert (notice["row"], notice["column"]) == (2, "load_seat")
    assert "takes no named seat" in notice["message"]


def test_a_ride_with_no_load_needs_no_free_seat():
    assert solve(problem(bus={"capacity": {"seat": 0}}), Options(iterations=50)).unserved == ()


def test_the_blank_template_can_be_filled_in_with_rides():
    rows = {
        "depots.csv": {"id": "D", "lat": "51", "lon": "9"},
        "vehicles.csv": {"id": "van", "depot": "D", "capacity_wheelchair": "1"},
        "requests.csv": {"id": "R", "lat": "51", "lon": "9", "dropoff_lat": "51.1", "dropoff_lon": "9"},
    }
    rows["requests.csv"]["load_wheelchair"] = "1"
    files = blank_template()
    for name, cells in rows.items():
        files[name] += ",".join(cells.get(column, "") for column in files[name].strip().split(","))
    filled = read_files(encoded(files))
    assert filled.has_rides
    assert filled.requests[0].load == filled.vehicles[0].capacity == {"wheelchair": 1}
