"""Every move at once, on problems large enough to use them all. `solve` refuses a plan that fails the checker."""

import pytest

from solver import Options, Request, check, solve
from tests.solver.deliveries.invented import random_problem
from tests.solver.deliveries.naive import least_charging


@pytest.mark.parametrize(
    ("seed", "requests", "sites"), [*((seed, 25, 6) for seed in range(25)), (1, 150, 12), (2, 150, 12)]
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
