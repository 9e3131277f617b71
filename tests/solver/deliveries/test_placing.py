"""Placing chargers by dynamic programming, against trying every chain on every leg."""

import math

import pytest

from solver.deliveries.core import new_state
from solver.routing.packing import pack
from solver.routing.placing import place_chargers
from solver.routing.placing_sites import EXHAUSTIVE, Job
from tests.solver.deliveries.invented import random_problem
from tests.solver.deliveries.naive import best_routes


@pytest.mark.parametrize("simple", [True, False])
def test_the_best_chargers_are_found_for_a_fixed_order(simple):
    charged = 0
    for seed in range(80):
        problem = random_problem(seed, 2, 2, simple=simple, mixed=False)
        packed = pack(problem)
        state = new_state(packed.data, 1, packed.longest)
        state.stops[:4] = 4, 0, 1, 4
        cost, length = place_chargers(packed.data, state, Job(0, math.inf, EXHAUSTIVE), state.stops, 4)
        best = min(best_routes(problem, problem.vehicles[0], [problem.requests]).values(), default=math.inf)
        assert cost == pytest.approx(best, abs=1e-3), seed
        charged += length > 4
    assert charged > 15
