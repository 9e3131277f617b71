"""Every move at once, on problems large enough to use them all. `solve` refuses a plan that fails the checker."""

import math
from dataclasses import replace

import pytest

from solver import Leg, Options, Request, check, solve
from tests.solver.deliveries.invented import random_problem
from tests.solver.deliveries.naive import least_charging


@pytest.mark.parametrize(
    ("seed", "requests", "sites"), [*((seed, 25, 6) for seed in range(25)), (1, 140, 12), (2, 140, 12)]
)
def test_searching_keeps_every_rule_and_charges_no_longer_than_needed(seed, requests, sites):
    problem = random_problem(seed, requests, sites)
    first, plan = (solve(problem, Options(iterations=iterations, seed=seed)) for iterations in (0, 3000))
    counts = problem.settings.fewest_vehicles
    assert min(plan, first, key=lambda each: (len(each.unserved), len(each.routes) * counts, each.objective)) is plan
    rows = {row.id: row for row in (*problem.requests, *problem.sites, *problem.depots, *problem.vehicles)}
    for route, report in list(zip(plan.routes, check(problem, plan).routes, strict=True))[:4]:
        stops = [rows[stop.id] for stop in route.stops]
        plugging = sum(stop.stop_min for stop in stops[1:-1] if not isinstance(stop, Request))
        assert report.charging_min - plugging == pytest.approx(
            least_charging(problem, rows[route.vehicle], stops), abs=1e-3
        )


@pytest.mark.parametrize("seed", range(12))
def test_a_vehicle_without_a_battery_never_stops_at_a_site_even_as_a_short_cut(seed):
    problem = random_problem(seed, 8, 2)
    diesel = replace(problem.vehicles[0], id="diesel", battery_kwh=math.inf, count=2)
    keys = [f"request:{request.id}" for request in problem.requests]
    pairs = [pair for key in keys for pair in ((key, "site:s0"), ("site:s0", key))]
    travel = [Leg(origin=origin, destination=destination, km=1, minutes=1) for origin, destination in pairs]
    plan = solve(replace(problem, vehicles=[*problem.vehicles, diesel], travel=travel), Options(iterations=2000))
    assert "charge" not in {stop.kind for route in plan.routes if route.vehicle == "diesel" for stop in route.stops}
