import math
from dataclasses import replace

import pytest

from solver import Charger, Depot, Leg, Plan, Request, Route, check, read_plan, write_plan
from solver._physical import physical_kwh
from solver.cli.summary import summary
from tests.solver.shuttle import ANN, BODY, BUS, STOPS, at, plan, problem
from tests.solver.tiny import stop

CAR = replace(BUS, consumption_kwh_per_km=None, **BODY)


def test_the_worked_plan_has_the_worked_figures():
    report = check(problem(), plan())
    assert (report.faults, report.cost) == ((), 81)
    rides = [(r.request, r.route, r.pickup_min, r.dropoff_min, r.ride_min, r.excess_min) for r in report.rides]
    assert rides == [("ann", 0, 10, 32, 21, 1), ("bob", 0, 21, 43, 21, 1)]
    (route,), (site,) = report.routes, report.sites
    assert (route.load, route.peak_load, route.swaps, route.excess_ride_min) == ({}, {"": 2}, 1, 2)
    assert route.on_board == ((), ("ann",), ("ann", "bob"), ("bob",), (), (), ())
    assert (site.visits, site.charged_kwh, site.charging_min) == (1, 8, 4)


def test_the_plan_file_keeps_rides_and_swaps(tmp_path):
    write_plan(plan(), tmp_path / "plan.json", report=check(problem(), plan()))
    assert read_plan(tmp_path / "plan.json") == plan()


def test_the_summary_counts_rides_and_swaps():
    lines = summary(problem(), plan(), check(problem(), plan()))
    assert "Rides     21.0 min on average, with a detour of 1.0 min (at most 1.0)" in lines
    assert "Energy    16.0 kWh used, 8.0 kWh charged at 0 stops and 1 swap" in lines
    assert ["1", "bus", "00:00", "01:28", "2", "80.0", "1", "8.0", "20%", "81.00"] in [line.split() for line in lines]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bus": {"capacity": {"": 1}}}, 'pickup "bob": carries 2, but has room for 1'),
        ({"ann": {"load": {"wheelchair": 1}}}, "carries 1 wheelchair"),
        ({"ann": {"max_ride_min": 20.5}}, "lasts 21.000 minutes"),
        ({"settings": {"max_ride_factor": 1.02}}, "the limit is 20.4"),
        ({"ann": {"dropoff_earliest": 40}}, 'dropoff "ann": starts at 00:32, before'),
        ({"ann": {"dropoff_latest": 30}}, 'dropoff "ann": starts at 00:32, after'),
        ({"chargers": [Charger(id="rack", swap_min=4)]}, "before the work is done"),
        ({"chargers": [Charger(id="rack", power_kw=500)]}, "does not swap"),
        ({"settings": {"site_visits": 0}}, "has 1 visit"),
        ({"settings": {"excess_ride_cost_per_hour": 60}}, "cost 82.0000"),
        ({"travel": [Leg(origin="request:bob", destination="request:ann:dropoff", km=10, minutes=12)]}, "sooner"),
    ],
)
def test_a_stricter_problem_finds_fault_with_the_plan(changes, words):
    assert words in " ".join(check(problem(**changes), plan()).faults)


@pytest.mark.parametrize(
    ("position", "changes", "words"),
    [
        (1, None, 'dropoff "ann": is not on board'),
        (3, None, 'still has "ann" on board'),
        (2, {"id": "ann"}, "on board already"),
        (1, {"kind": "delivery"}, "the request is a ride"),
        (5, {"kind": "charge"}, "only swaps"),
        (5, {"depart_kwh": 9}, "a swap gives a full battery"),
    ],
)
def test_a_damaged_plan_breaks_its_rule(position, changes, words):
    stops = [*STOPS[:position], *([replace(STOPS[position], **changes)] if changes else []), *STOPS[position + 1 :]]
    assert words in " ".join(check(problem(), plan(stops)).faults)


def test_a_swap_with_a_passenger_needs_the_setting():
    stops = [*STOPS[:4], stop("swap", "S", 43, 47, 2, 10), stop("dropoff", "bob", 47, 48, 10, 10), STOPS[-1]]
    early = replace(plan(stops), objective=81 + 4 * 0.5)
    (fault,) = check(problem(), early).faults
    assert "only when empty" in fault
    assert check(problem(settings={"charge_with_passengers": True}), early).ok


def test_under_exclusive_ends_an_idle_vehicle_drives_to_an_end_of_its_own():
    def idle(end):
        return plan(STOPS, [STOPS[0], stop("end", end, 0, 0, 10, 10)])

    fleet = {"count": 2, "end_depots": ["D", "E"]}
    exclusive = problem(bus=fleet, settings={"exclusive_ends": True})
    assert check(exclusive, idle("E")).ok
    assert "2 routes end at" in check(exclusive, idle("D")).faults[0]
    assert "asks for 2" in check(exclusive, plan()).faults[0]
    assert "serves no request" in check(problem(bus=fleet), idle("E")).faults[0]


@pytest.mark.parametrize(
    ("kmh", "rise_m", "payload_kg", "kwh"),
    [(17, 0, 0, 0.12374), (17, 60, 150, 0.46556), (17, -60, 0, -0.13555), (90, 20, 70, 0.24568)],
)
def test_one_km_under_the_physical_model(kmh, rise_m, payload_kg, kwh):
    assert physical_kwh(CAR, 1, 60 / kmh, rise_m, payload_kg) == pytest.approx(kwh, abs=5e-6)


def drive(request, end, *halts):
    """The report on a route at 17 km/h, whose stops after the start are given as kind, id, km so far and kWh."""
    hills = problem(
        depots=[Depot(id="D", place=at(0)), Depot(id="E", place=end)],
        vehicles=[replace(CAR, end_depots=["E"])],
        requests=[request],
        settings={"speed_kmh": 17},
    )
    stops = [STOPS[0], *(stop(kind, id, km * 60 / 17, km * 60 / 17, kwh, kwh) for kind, id, km, kwh in halts)]
    return check(hills, Plan(objective=halts[-1][2], routes=[Route(vehicle="bus", stops=stops)]))


def test_a_delivery_weighs_from_the_depot_until_it_is_left():
    box = Request(id="box", place=at(1, 60), weight_kg=150)
    report = drive(box, at(2), ("delivery", "box", 1, 10 - 0.46556), ("end", "E", 2, 10 - 0.46556 + 0.13555))
    assert report.faults == ()


def test_a_passenger_weighs_only_on_board_and_a_full_battery_regenerates_nothing():
    ride = replace(ANN, place=at(1, -60), dropoff=at(2), service_min=0, weight_kg=150, max_ride_min=math.inf)
    halts = ("pickup", "ann", 1, 10), ("dropoff", "ann", 2, 10 - 0.46556), ("end", "E", 3, 10 - 0.46556 - 0.12374)
    report = drive(ride, at(3), *halts)
    assert report.faults == ()
    assert report.routes[0].used_kwh == pytest.approx(0.46556 + 0.12374, abs=1e-5)
