"""Every published method, with either core, against the checker, enumeration and the promises of `solve`."""

from dataclasses import replace

import pytest

from solver import Options, check, solve
from solver.cores import state_maker
from solver.methods.course import driver_of
from solver.methods.walk import Walk
from solver.options import METHODS
from solver.routing.core import RoutingCore
from solver.search.budget import Budget
from solver.search.strand import Strand
from solver.solving import compile_kernels
from tests.solver import tiny
from tests.solver.deliveries.invented import random_problem, with_candidates
from tests.solver.deliveries.naive import optimum, siting_optimum
from tests.solver.live.road import ride, road, van
from tests.solver.rides.invented import random_rides, roomy, with_swaps_and_hills

PUBLISHED = METHODS[1:]
POLICIES = ("partial", "full", "minimal", "conservative", "fixed:30")
each_method = pytest.mark.parametrize("method", PUBLISHED)
each_core = pytest.mark.parametrize("invent", [random_problem, random_rides])


def rank(problem, plan):
    return len(plan.unserved), len(plan.routes) * problem.settings.fewest_vehicles, round(plan.objective, 3)


@each_method
@each_core
def test_plans_keep_every_rule_whatever_the_problem_combines(method, invent):
    served = charges = 0
    for seed in range(40):
        problem = invent(seed, 4 + seed % 9, seed % 5)
        if seed % 3 == 0:
            problem = with_swaps_and_hills(problem, seed)
        elif seed % 3 == 1 and invent is random_problem:
            problem = with_candidates(problem, seed)
        options = Options(method=method, iterations=130, seed=seed, charging=POLICIES[seed // 3 % 5])
        plan = solve(problem, options)
        assert check(options.applied_to(problem), plan).ok, seed
        served += len(problem.requests) - len(plan.unserved)
        charges += sum(stop.kind in ("charge", "swap") for route in plan.routes for stop in route.stops)
    assert served > 100
    assert charges > 20


@each_method
def test_most_tiny_problems_reach_the_optimum_and_none_beats_it(method, optima):
    ranks = [(rank(problem, solve(problem, Options(method=method, iterations=2000))), best) for problem, best in optima]
    assert all(found >= (*best[:2], best[2] - 0.01) for found, best in ranks)
    assert sum(found <= (*best[:2], best[2] + 0.01) for found, best in ranks) >= 0.7 * len(ranks)


@pytest.fixture(scope="module")
def optima():
    problems = [replace(random_problem(seed, 4, 1, mixed=False), travel=()) for seed in range(20)]
    return [(problem, optimum(problem)) for problem in problems]


def test_the_method_for_sites_mostly_chooses_the_best_ones():
    hits = 0
    for seed in range(15):
        problem = with_candidates(replace(random_problem(seed, 3, 2, mixed=False), travel=()), seed)
        found = rank(problem, solve(problem, Options(method="multistart-alns", iterations=2000)))
        hits += found == pytest.approx(siting_optimum(problem), abs=0.01)
    assert hits >= 13


@each_method
@each_core
def test_searching_improves_the_first_plan_and_the_same_seed_gives_the_same_plan(method, invent):
    problem = roomy(invent(5, 30, 3))
    first, plan, again = (solve(problem, Options(method=method, iterations=n, threads=2)) for n in (0, 1500, 1500))
    assert rank(problem, plan) < rank(problem, first)
    assert plan == again
    assert plan.options.method == method


@each_method
@each_core
def test_the_result_is_no_worse_than_a_start(method, invent):
    problem = roomy(invent(5, 30, 3))
    start = solve(problem, Options(iterations=3000))
    assert rank(problem, solve(problem, Options(method=method, iterations=20), starts=[start])) <= rank(problem, start)


def test_no_method_is_another_name_for_another():
    problems = [roomy(random_problem(seed, 40, 3)) for seed in range(5)]
    costs = {tuple(solve(each, Options(method=name, iterations=30)).objective for each in problems) for name in METHODS}
    assert len(costs) == len(METHODS)


@each_method
def test_a_problem_with_nothing_to_do_or_nobody_to_do_it_gets_an_empty_plan(method):
    options = Options(method=method, iterations=50)
    assert not solve(tiny.problem(requests=[]), options).routes
    assert len(solve(tiny.problem(van={"count": 0}), options).unserved) == 1


@each_method
def test_a_stop_ends_the_search_with_a_plan(method):
    problem = roomy(random_problem(5, 30, 3))
    assert solve(problem, Options(method=method, time_limit_s=3600), should_stop=lambda: True).routes


@each_method
def test_out_of_time_the_first_plan_is_finished_and_no_other_is_built_or_searched(method):
    problem = road([ride(str(number), 10, 20, 50 * number, 50 * number + 20) for number in range(6)])
    compile_kernels(problem, method)
    core, budget, iterate = RoutingCore(problem, state_maker(problem)), Budget.endless(), driver_of(method).iterate
    walk = Walk(core, budget, Strand(core, budget, "", lambda _: None), iterate)
    walk.gauge.is_late = True
    assert [walk.build(walk.shuffled()).absent for _ in range(2)] == [0, 6]
    assert iterate(walk.search, 10) == 0


@pytest.mark.parametrize("exclusive_ends", [False, True])
def test_the_earliest_request_is_a_seed_and_takes_the_nearest_vehicle(exclusive_ends):
    """Regret alone would give D to B, which loses 120 by going from E, where A loses 20."""
    rides = [ride("A", 40, 50, 100, 101), ride("B", 15, 25, 102, 103)]
    problem = road(rides, [van(), van("far", depot="E")], [], [("D", 0), ("E", 100)], exclusive_ends=exclusive_ends)
    plan = solve(problem, Options(method="vns-ts", iterations=0))
    assert {route.vehicle: route.stops[1].id for route in plan.routes} == {"van": "A", "far": "B"}
