"""Whole searches of rides on a road along the x axis, at a km a minute and 1 a km."""

from dataclasses import replace

import pytest

from solver import Charger, Depot, InputError, Options, Place, Problem, Request, Settings, Site, Vehicle, check, solve
from tests.solver.rides.invented import random_rides, with_swaps_and_hills

BRIEFLY = Options(iterations=300)
VAN = Vehicle(id="van", depot="D", battery_kwh=12, consumption_kwh_per_km=0.2)


def at(x):
    return Place(x=x, y=0)


def ride(id, start, end, **fields):
    return Request(id=id, place=at(start), dropoff=at(end), **fields)


def road(requests, vehicles=(VAN,), depots=(("D", 0),), sites=(), **settings):
    return Problem(
        depots=[Depot(id=id, place=at(x)) for id, x in depots],
        vehicles=vehicles,
        requests=requests,
        sites=sites,
        chargers=[Charger(id="swap", swap_min=3)],
        settings=Settings(speed_kmh=60, **settings),
    )


def stops(plan):
    return [[f"{stop.kind} {stop.id}" for stop in route.stops[1:]] for route in plan.routes]


def test_the_van_waits_before_the_pickup_and_not_with_the_passenger():
    plan = solve(road([ride("A", 5, 15, dropoff_earliest=540, max_ride_min=90)]), BRIEFLY)
    assert [stop.start_min for stop in plan.routes[0].stops] == pytest.approx([525, 530, 540, 555])


@pytest.mark.parametrize(("places", "cost"), [(2, 24), (1, 36)])
def test_wheelchairs_share_a_van_only_if_it_has_the_places(places, cost):
    rides = [ride("A", 2, 10, load={"wheelchair": 1}), ride("B", 4, 12, load={"wheelchair": 1})]
    assert solve(road(rides, [replace(VAN, capacity={"seat": 6, "wheelchair": places})]), BRIEFLY).objective == cost


@pytest.mark.parametrize(("settings", "shares"), [({}, True), ({"max_ride_factor": 1.4}, False)])
def test_a_factor_on_the_direct_time_keeps_a_ride_from_waiting_for_another(settings, shares):
    problem = road([ride("A", 0, 10, service_min=5), ride("B", 0, 10, service_min=5)], **settings)
    assert solve(problem, BRIEFLY).objective == (20 if shares else 40)


@pytest.mark.parametrize("charger", [{"power_kw": 12}, {"charger": "swap"}])
def test_a_ride_beyond_the_range_needs_leave_to_charge_with_the_passenger(charger):
    sites, van = [Site(id=str(x), place=at(x), **charger) for x in (50, 100)], replace(VAN, end_depots=["E"])
    rows = [ride("A", 5, 140)], [van], [("D", 0), ("E", 150)], sites
    (entry,) = solve(road(*rows), BRIEFLY).unserved
    assert (entry.cause, "charge_with_passengers" in entry.reason) == ("range", True)
    kind = "swap" if "charger" in charger else "charge"
    plan = solve(road(*rows, charge_with_passengers=True), BRIEFLY)
    assert stops(plan) == [["pickup A", f"{kind} 50", f"{kind} 100", "dropoff A", "end E"]]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"max_ride_min": 8}, "the direct trip takes 10.0 minutes, and the ride may last only 8.0"),
        ({"earliest": 600, "dropoff_latest": 605}, "it ends at 10:10 at the earliest, after 10:05"),
        ({"latest": 60, "dropoff_earliest": 120, "max_ride_min": 30}, "windows are 60.0 minutes apart"),
        ({"dropoff_latest": 12}, "gets there at 00:05 at the earliest, too late for the drop-off by 00:12"),
    ],
)
def test_a_ride_that_contradicts_itself_is_told_so(fields, words):
    (entry,) = solve(road([ride("A", 5, 15, **fields), ride("B", 1, 2)]), BRIEFLY).unserved
    assert (entry.id, entry.cause) == ("A", "window")
    assert words in entry.reason


def hospital_run(limit, **settings):
    """A swap during the ride can't be avoided. The second can be made just before the drop-off, or after it."""
    sites = [Site(id=str(x), place=at(x), charger="swap") for x in (50, 99)]
    rows = [ride("A", 5, 100, max_ride_min=limit)], [replace(VAN, end_depots=["E"])], [("D", 0), ("E", 150)], sites
    return road(*rows, charge_with_passengers=True, **settings)


@pytest.mark.parametrize("problem", [hospital_run(99), hospital_run(None, excess_ride_cost_per_hour=60)])
def test_a_detour_after_the_drop_off_spares_the_passenger_a_second_stop(problem):
    assert stops(solve(problem, BRIEFLY)) == [["pickup A", "swap 50", "dropoff A", "swap 99", "end E"]]


def test_a_ride_limit_that_leaves_no_time_to_charge_is_named():
    (entry,) = solve(hospital_run(97), BRIEFLY).unserved
    assert "would make the ride last over its 97.0 minutes" in entry.reason


def test_a_limit_on_visits_that_strands_a_ride_is_named():
    problem = road([ride("A", 55, 60)], sites=[Site(id="S", place=at(50), power_kw=20)], site_visits=1)
    assert "site_visits" in solve(problem, BRIEFLY).unserved[0].reason


ENDS = [("D", 0), ("near", 1), ("twin", 1), ("far", 20)]


def fleet(count, ends):
    return [replace(VAN, id=str(number), end_depots=ends) for number in range(count)]


@pytest.mark.parametrize(("requests", "cost"), [([], 1 + 1 + 20), ([ride("A", 5, 15)], 1 + 1 + 20)])
def test_with_exclusive_ends_every_van_drives_and_a_ride_goes_with_the_one_that_passes_by(requests, cost):
    plan = solve(road(requests, fleet(3, ["near", "twin", "far"]), ENDS, exclusive_ends=True), BRIEFLY)
    assert (sorted(route.stops[-1].id for route in plan.routes), plan.objective) == (["far", "near", "twin"], cost)


def test_a_van_gives_up_the_nearest_end_to_one_that_may_take_no_other():
    vans = [replace(VAN, id="free", end_depots=["near", "far"]), replace(VAN, id="bound", end_depots=["near"])]
    plan = solve(road([ride("A", 0, 1)], vans, ENDS, exclusive_ends=True), BRIEFLY)
    assert {route.vehicle: route.stops[-1].id for route in plan.routes} == {"free": "far", "bound": "near"}


def test_an_end_that_no_van_can_reach_is_an_input_error():
    vans = [replace(van, battery_kwh=1) for van in fleet(2, ["near", "far"])]
    with pytest.raises(InputError, match="end depot of its own"):
        solve(road([ride("A", 0, 1)], vans, ENDS, exclusive_ends=True), BRIEFLY)


def test_vans_share_out_sites_that_allow_one_visit():
    # Both rides begin at once, and each van has to charge. B's could not reach the site in the east.
    rides = [ride("A", 0, 35, latest=0), ride("B", 0, -25, latest=0)]
    sites = [Site(id="west", place=at(-20), power_kw=60), Site(id="east", place=at(20), power_kw=6)]
    van = replace(VAN, count=2, end_soc_pct=25)
    plan = solve(road(rides, [van], sites=sites, site_visits=1), BRIEFLY)
    assert sorted(stops(plan)) == [
        ["pickup A", "dropoff A", "charge east", "end D"],
        ["pickup B", "dropoff B", "charge west", "end D"],
    ]


@pytest.mark.parametrize("seed", range(30))
def test_a_larger_search_keeps_every_rule_and_never_ends_worse_than_its_start(seed):
    problem = random_rides(seed, 16, 4)
    problem = with_swaps_and_hills(problem, seed) if seed % 2 else problem
    first = solve(problem, Options(iterations=600))
    again = solve(problem, Options(iterations=20, seed=2), starts=[first])
    assert check(problem, again).ok
    ranks = [
        (len(p.unserved), len(p.routes) * problem.settings.fewest_vehicles, round(p.objective, 4))
        for p in (again, first)
    ]
    assert ranks[0] <= ranks[1]


def test_the_same_seed_and_iterations_give_the_same_plan():
    problem, options = random_rides(3, 20, 4), Options(iterations=1000, threads=2)
    assert solve(problem, options) == solve(problem, options)
