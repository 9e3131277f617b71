"""The minimal, conservative and fixed policies, in plans and in running days."""

import math
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from solver import Options, Request, check, simulate, solve
from solver._atlas import Atlas
from solver.deliveries.pricing import minutes_of_charging
from solver.routing.packing import pack
from solver.routing.stretches import new_worksheet
from tests.solver.deliveries.invented import long_haul, random_problem
from tests.solver.live.audit import minutes_at
from tests.solver.live.road import BATTERY, at, day_of, ride, road, site, van
from tests.solver.rides.invented import random_rides


def levels(stops):
    return [round(stop.depart_kwh, 4) for stop in stops if stop.kind == "charge"]


def stop_at(id, x, earliest, latest, *, is_ride):
    return Request(id=id, place=at(x), dropoff=at(x) if is_ride else None, earliest=earliest, latest=latest)


@pytest.mark.parametrize("is_ride", [False, True])
@pytest.mark.parametrize(
    ("policy", "level"),
    [("minimal", 8), ("conservative", 9), ("full", 10), ("fixed:35", 8.5), ("fixed:20", 10), ("fixed:60", 10)],
)
def test_each_policy_leaves_the_charger_with_its_own_level(policy, level, is_ride):
    """The van plugs in at 00:50 with 5 kWh, needs 8 to get home, and need not leave before 01:30."""
    requests = [stop_at("A", 50, 0, 50, is_ride=is_ride), stop_at("B", 65, 105, 115, is_ride=is_ride)]
    problem = road(requests, [van(**BATTERY)], [site("S", 50, closes=50)], charging=policy)
    plan = solve(problem, Options(iterations=200))
    assert levels(plan.routes[0].stops)[-1:] == [level]


@pytest.mark.parametrize("is_ride", [False, True])
@pytest.mark.parametrize(("policy", "unserved"), [("minimal", 1), ("conservative", 0)])
def test_charging_in_idle_time_saves_time_at_the_next_charger(policy, unserved, is_ride):
    """From B, C is 90 km off by way of the second site, with time for only 20 minutes of charging there."""
    requests = [stop_at("B", 60, 200, 200, is_ride=is_ride), stop_at("C", 160, 0, 320, is_ride=is_ride)]
    vans, sites = [van(end_depots=["E"], **BATTERY)], [site("S", 50), site("T", 110, opens=250)]
    problem = road(requests, vans, sites, [("D", 0), ("E", 160)], charging=policy)
    assert len(solve(problem, Options(iterations=200)).unserved) == unserved


@pytest.mark.parametrize("policy", ["minimal", "conservative"])
@pytest.mark.parametrize("seed", range(24))
def test_a_plan_takes_what_it_needs_and_only_idle_time_adds_to_that(policy, seed):
    problem = (random_rides if seed % 2 else random_problem)(seed, 8, 4)
    problem = problem.with_settings(replace(problem.settings, charge_with_passengers=False))
    plan, atlas = solve(problem, Options(iterations=150, charging=policy)), Atlas(problem)
    for route in plan.routes:
        row = next(row for row in problem.vehicles if row.id == route.vehicle)
        charges = [at for at, stop in enumerate(route.stops) if stop.kind == "charge"]
        for here, there in pairwise([*charges, len(route.stops) - 1]):
            stop, after, goal = route.stops[here], route.stops[here + 1], route.stops[there]
            least = row.battery_kwh * max(row.reserve_soc_pct, row.end_soc_pct * (goal.kind == "end")) / 100
            is_bare = min(goal.arrive_kwh - least, stop.depart_kwh - stop.arrive_kwh) < 1e-3
            if policy == "minimal":
                assert is_bare
                continue
            charging = minutes_at(problem, atlas.location(stop), row, stop.arrive_kwh, stop.depart_kwh)
            idle = after.start_min - atlas.leg(stop, after)[1] - stop.start_min - charging
            assert idle < 1e-2 or stop.depart_kwh > row.battery_kwh - 1e-3
            if not problem.has_rides:  # the first stop of a ride may also wait for the sake of later ones
                assert is_bare or after.start_min <= atlas.window(after)[0] + 1e-2


@pytest.mark.parametrize(("policy", "level"), [("minimal", 6), ("conservative", 10), ("full", 10)])
def test_in_a_day_the_wait_for_the_last_leg_is_idle_time(policy, level):
    day = day_of([ride("ann", 0, 60, 0, 0)], [van(**BATTERY)], [site("S", 60)], charging=policy)
    assert levels(day.vehicles[0].stops) == [level]


@pytest.mark.parametrize(("policy", "is_taken"), [("minimal", True), ("conservative", True), ("full", False)])
def test_a_booking_interrupts_a_charge_unless_the_policy_is_to_fill_up(policy, is_taken):
    day = day_of([ride("ann", 0, 60, 0, 0)], [van(**BATTERY)], [site("S", 60)], now=65, charging=policy)
    day, offer = day.book(ride("bob", 60, 61, 65, 70))
    assert offer.ok == is_taken
    assert levels(day.vehicles[0].stops)[0] == (pytest.approx(4.5, abs=0.5) if is_taken else 10)


def test_the_checker_holds_a_stop_to_the_portion_or_a_full_battery():
    problem = road([stop_at("A", 65, 0, 600, is_ride=False)], [van(**BATTERY)], [site("S", 50, closes=50)])
    for made, held, is_kept in (
        ("fixed:35", "fixed:35", True),
        ("full", "fixed:35", True),
        ("fixed:35", "fixed:30", False),
    ):
        plan = solve(problem, Options(iterations=100, charging=made))
        faults = check(Options(charging=held).applied_to(problem), replace(plan, options=Options())).faults
        assert ["the policy is to take 3 or to fill up" in fault for fault in faults] == [True] * (not is_kept)


@pytest.mark.parametrize("seed", range(30))
def test_the_portions_along_a_route_are_the_quickest_combination(seed):
    problem, stops = long_haul(seed, 4)
    problem = problem.with_settings(replace(problem.settings, charging="fixed:45"))
    problem = replace(problem, requests=[replace(row, latest=row.latest + 25) for row in problem.requests])
    row, rows = (
        replace(problem.vehicles[0], max_duration_min=math.inf),
        [*problem.requests, *problem.sites, *problem.depots],
    )
    problem, ids = replace(problem, vehicles=[row]), [each.id for each in rows]
    stops, least = [rows[ids.index(stop.id)] for stop in stops], math.inf
    for fills in product([False, True], repeat=4):
        clock, level, total, choices = 0.0, 12.0, 0.0, iter(fills)
        for before, stop in pairwise(stops):
            km = stop.place.x - before.place.x
            clock, level = max(clock + km, getattr(stop, "earliest", 0)), level - 0.2 * km
            total += math.inf if level < -1e-6 or clock > getattr(stop, "latest", math.inf) else 0
            if stop in problem.sites:
                after = 12 if next(choices) else min(12, level + 0.45 * 12)
                minutes = minutes_at(problem, stop, row, max(level, 0), max(after, 0))
                clock, total, level = clock + minutes, total + minutes, after
        least = min(least, total)
    nodes = np.array([ids.index(stop.id) for stop in stops])
    assert minutes_of_charging(pack(problem).data, new_worksheet(), 0, nodes, len(nodes)) == pytest.approx(
        least, abs=1e-4
    )


@pytest.mark.parametrize("policy", ["fixed:35", "full", "minimal", "conservative"])
def test_a_first_charge_with_a_passenger_on_board_is_priced_from_the_level_on_arrival(policy):
    """The van reaches the site with 5 kWh and must leave it with 8.5. A kWh takes ten minutes, at 1 each."""
    rides, vans = [ride("ann", 0, 135, 0, 0)], [van(end_depots=["E"], **BATTERY)]
    settings = {"charge_with_passengers": True, "excess_ride_cost_per_hour": 60, "charging": policy}
    problem = road(rides, vans, [site("S", 50)], [("D", 0), ("E", 135)], **settings)
    plan = solve(problem, Options(iterations=50))
    assert plan.objective == pytest.approx(135 + 10 * ((10 if policy == "full" else 8.5) - 5))


@pytest.mark.parametrize("seed", range(8))
def test_a_simulated_day_keeps_to_the_portion(seed):
    problem = random_rides(seed, 10, 4)
    day = simulate(problem, Options(iterations=60, charging="fixed:40", seed=seed), dynamism=0.7, lead_time_min=30)
    assert check(Options(charging="fixed:40").applied_to(problem), day.plan).ok
