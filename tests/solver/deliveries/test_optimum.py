"""The whole search against enumeration."""

import pytest

from solver import Options, solve
from tests.solver.deliveries.invented import random_problem, with_candidates
from tests.solver.deliveries.naive import optimum, siting_optimum


def assert_optimal(problem, enumerated=optimum):
    plan = solve(problem, Options(iterations=4000))
    unserved, vehicles, cost = enumerated(problem)
    assert (len(plan.unserved), len(plan.routes) * problem.settings.fewest_vehicles) == (unserved, vehicles)
    assert plan.objective == pytest.approx(cost, abs=1e-3)


@pytest.mark.parametrize("seed", range(40))
def test_three_requests_and_two_sites_reach_the_optimum(seed):
    assert_optimal(random_problem(seed, 3, 2))


@pytest.mark.parametrize("seed", range(100, 120))
def test_five_requests_and_one_site_reach_the_optimum(seed):
    assert_optimal(random_problem(seed, 5, 1))


@pytest.mark.parametrize("seed", range(200, 210))
def test_two_requests_and_three_sites_reach_the_optimum(seed):
    assert_optimal(random_problem(seed, 2, 3))


@pytest.mark.parametrize("seed", range(15))
def test_sites_chargers_and_routes_reach_the_optimum_together(seed):
    assert_optimal(with_candidates(random_problem(seed, 3, 2), seed), siting_optimum)
