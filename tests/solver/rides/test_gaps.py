"""The quick tests of where a ride fits, against evaluating every pair of positions."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from solver.rides import gaps
from solver.rides.core import new_state
from solver.rides.pricing import price
from solver.rides.routes import assign
from solver.routing.packing import pack
from tests.solver.rides.invented import nodes_of, random_rides, random_stops

# The kernels run here as plain Python, where numpy remarks on what compiled code does quietly.
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def test_every_feasible_gap_is_listed_at_no_more_than_its_cost_and_few_others_are():
    feasible = needless = 0
    for seed in range(150):
        problem = replace(random_rides(seed, 5, 0, mixed=False), travel=())
        problem = replace(problem, vehicles=[replace(problem.vehicles[0], battery_kwh=500)])
        data, nodes = pack(problem).data, nodes_of(problem, random_stops(problem, random.Random(seed)))
        state, request = new_state(data, 1, 20), min(set(range(5)) - set(nodes))
        if not assign(data, state, 0, 0, np.array(nodes), len(nodes)):
            continue
        listing = state.own.listing[0]
        listing.bound = math.inf
        gaps.list_gaps(data, state, request, 1)
        listed = {(gap.pickup, gap.dropoff): gap.cost for gap in state.own.gaps[: listing.count]}
        for on, off in itertools.combinations_with_replacement(range(len(nodes) - 1), 2):
            stops = [*nodes[: on + 1], request, *nodes[on + 1 : off + 1], request + 5, *nodes[off + 1 :]]
            added = price(data, state, 0, np.array(stops), len(stops)) - state.draft.routes.heads[0].cost
            assert listed.get((on, off), math.inf) <= added + 1e-5, (seed, on, off)
            feasible += added < math.inf
            needless += added == math.inf and (on, off) in listed
    assert feasible > 100
    assert needless < feasible / 5
