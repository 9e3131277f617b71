"""The constant-time tests against a linear program. The helpers run here as the plain Python that they are."""

import math

import pytest

from solver.deliveries.labels import after_leg, after_stop, at_end, at_start, before_leg, before_stop, joins
from solver.routing.data import is_site
from solver.routing.packing import pack
from tests.solver.deliveries.invented import random_problem, random_routes
from tests.solver.deliveries.naive import least_charging

pytestmark = pytest.mark.filterwarnings("ignore:invalid value encountered")  # infinities of infeasible labels


def verdicts(data, nodes):
    """Whether prefix and suffix join, on each leg of the route."""
    kind, last = data.kinds[0], len(nodes) - 1
    legs = [data.legs_from[nodes[position]][nodes[position + 1]] for position in range(last)]
    prefixes, suffixes = [at_start(kind)], [at_end(kind)]
    for position in range(1, last):
        ahead, back = nodes[position], nodes[last - position]
        arrival = after_leg(prefixes[-1], kind, legs[position - 1])
        prefixes.append(after_stop(arrival, kind, data.nodes[ahead], is_site(data, ahead)))
        leaving = before_leg(suffixes[0], kind, legs[last - position])
        suffixes.insert(0, before_stop(leaving, kind, data.nodes[back], is_site(data, back)))
    return {bool(joins(after_leg(p, kind, leg), s)) for p, leg, s in zip(prefixes, legs, suffixes, strict=True)}


def trials(seeds, simple):
    for seed in seeds:
        problem = random_problem(seed, 6, 3, simple=simple, mixed=False)
        data = pack(problem).data
        for stops, nodes in random_routes(problem, seed, 15):
            yield verdicts(data, nodes), least_charging(problem, problem.vehicles[0], stops) < math.inf, (seed, nodes)


def test_with_one_power_every_leg_agrees_with_the_linear_program():
    results = list(trials(range(100), simple=True))
    assert [case for found, feasible, case in results if found != {feasible}] == []
    assert 300 < sum(feasible for _, feasible, _ in results) < 1200


def test_with_curves_mixed_powers_and_duration_limits_no_feasible_route_is_refused():
    feasible = [(found, case) for found, feasible, case in trials(range(40), simple=False) if feasible]
    assert [case for found, case in feasible if found != {True}] == []
    assert len(feasible) > 100
