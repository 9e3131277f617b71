"""The price of an insertion, found in constant time, against evaluating the whole route."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver.deliveries import gaps
from solver.deliveries.core import new_state
from solver.deliveries.offers import take_offer
from solver.deliveries.routes import assign
from solver.routing.data import NONE
from solver.routing.packing import pack
from solver.routing.slots import routes_near, spell_route
from tests.solver.deliveries.invented import random_problem, random_routes
from tests.solver.deliveries.naive import cost_but_charging, least_charging

# The kernels run here as plain Python, where numpy remarks on what compiled code does quietly.
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def true_cost(problem, stops):
    van = problem.vehicles[0]
    cost = cost_but_charging(problem, van, stops)
    minutes = least_charging(problem, van, stops) if cost < math.inf else math.inf
    return cost + minutes * van.minute_price * problem.settings.price_charging if minutes < math.inf else math.inf


@pytest.mark.parametrize("with_sites", [False, True])
def test_the_offer_is_the_cheapest_plain_insertion_or_better_and_its_price_is_true(with_sites):
    offers = refusals = 0
    for seed in range(60):
        problem = replace(random_problem(seed, 7, 3, mixed=False), travel=())
        if not with_sites:  # then only windows and the limit on duration decide
            problem = replace(problem, vehicles=[replace(problem.vehicles[0], battery_kwh=500)])
        packed, rows = pack(problem), [*problem.requests, *problem.sites, *problem.depots]
        data, state = packed.data, new_state(packed.data, 1, packed.longest)
        for _, nodes in random_routes(problem, seed, 4):
            nodes = [node for node in nodes if with_sites or node not in range(7, 10)]
            if not assign(data, state, 0, 0, np.array(nodes), len(nodes)):
                continue
            request, before = min(set(range(7)) - set(nodes)), state.draft.routes.heads[0].cost
            orders = [[*nodes[:cut], request, *nodes[cut:]] for cut in range(1, len(nodes))]
            plain = min(true_cost(problem, [rows[node] for node in order]) for order in orders)
            offer = state.own.offer[0]
            offer.cost, offer.route = math.inf, NONE
            gaps.propose_insertions(data, state, request, routes_near(data, state.draft, request, True))
            assert before + offer.cost <= plain + 1e-4, (seed, nodes)
            refusals += offer.route == NONE
            if offer.route != NONE:
                offers += 1
                assert take_offer(data, state)
                stops = [rows[node] for node in state.stops[: spell_route(state.draft, 0, state.stops)]]
                assert before + offer.cost == pytest.approx(true_cost(problem, stops), abs=1e-3), (seed, nodes)
                assert state.draft.routes.heads[0].cost == pytest.approx(before + offer.cost)
    assert offers > 30
    assert refusals > 5
