"""Exact evaluation against a mixed-integer program, through the plan that it leads to."""

import math
from dataclasses import replace

import pytest

from solver import InternalError, Plan, Request, check
from solver.deliveries.core import new_state
from solver.routing.packing import pack
from solver.routing.timing import timed_route
from solver.search.solution import Tour
from tests.solver.deliveries.invented import long_haul, random_problem, random_routes
from tests.solver.deliveries.naive import cost_but_charging, least_charging


def timed(problem, tour):
    packed = pack(problem)
    return timed_route(packed, new_state(packed.data, 1, packed.longest), tour, problem.vehicles[0])


@pytest.mark.parametrize("curves", [False, True])
def test_a_fixed_route_charges_for_the_least_time_that_keeps_every_rule(curves):
    with_several_charges = 0
    for seed in range(60):
        problem = random_problem(seed, 6, 4, curves=curves, mixed=False)
        van = problem.vehicles[0]
        for stops, nodes in random_routes(problem, seed, 12):
            minutes, tour = least_charging(problem, van, stops), Tour(0, tuple(nodes), 0.0)
            if minutes == math.inf:
                with pytest.raises(InternalError):
                    timed(problem, tour)
                continue
            cost = cost_but_charging(problem, van, stops) + minutes * van.minute_price * problem.settings.price_charging
            served = replace(problem, requests=[stop for stop in stops if isinstance(stop, Request)], travel=())
            keys = {f"request:{request.id}" for request in problem.requests if request not in served.requests}
            served = replace(served, travel=[leg for leg in problem.travel if not {leg.origin, leg.destination} & keys])
            report = check(served, Plan(objective=cost, routes=[timed(problem, tour)]))
            assert report.faults == (), (seed, nodes)
            plugging = sum(getattr(stop, "stop_min", 0) for stop in stops)
            assert report.routes[0].charging_min == pytest.approx(minutes + plugging, abs=1e-3), (seed, nodes)
            with_several_charges += sum(node in range(6, 10) for node in nodes) > 1
    assert with_several_charges > 60


@pytest.mark.parametrize(("charges", "seeds"), [(5, 30), (12, 20)])
def test_a_long_haul_with_curves_and_binding_windows_charges_for_the_least_time(charges, seeds):
    bound_by_windows = 0
    for seed in range(seeds):
        problem, stops = long_haul(seed, charges)
        rows, van = [*problem.requests, *problem.sites, *problem.depots], problem.vehicles[0]
        minutes, tour = least_charging(problem, van, stops), Tour(0, tuple(map(rows.index, stops)), 0.0)
        if minutes == math.inf:
            with pytest.raises(InternalError):
                timed(problem, tour)
            continue
        report = check(problem, Plan(objective=stops[-1].place.x, routes=[timed(problem, tour)]))
        assert report.faults == (), seed
        assert report.routes[0].charging_min == pytest.approx(minutes, abs=1e-3), seed
        free = [replace(stop, earliest=0, latest=math.inf) if isinstance(stop, Request) else stop for stop in stops]
        bound_by_windows += least_charging(problem, van, free) < minutes - 1e-3
    assert bound_by_windows >= 3
