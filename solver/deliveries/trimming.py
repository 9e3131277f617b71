"""Quick improvements to a route's charging stops."""

from __future__ import annotations

import math

from solver.deliveries.labels import after_leg, joins
from solver.deliveries.offers import propose, propose_with_charger, take_offer
from solver.deliveries.state import Splice, State
from solver.deliveries.visits import prefix_of, suffix_of
from solver.jit.declare import kernel
from solver.routing.data import NONE, Data, is_site, leg_cost
from solver.routing.rerouting import GAIN


@kernel
def trim_chargers(data: Data, state: State, index: int) -> None:
    """Drop each charging stop that the route is better without, or move it to a better place on its stretch."""
    route, visits, offer = state.draft.routes.heads[index], state.draft.routes.visits[index], state.own.offer[0]
    kind = data.kinds[route.kind]
    for position in range(route.length - 2 if route.charges else 0, 0, -1):
        if is_site(data, visits[position].node) and route.cost < math.inf:
            before, visit, after = visits[position - 1], visits[position], visits[position + 1]
            direct, splice = data.legs_from[before.node][after.node], Splice(index, position - 1, NONE, position + 1)
            cost = leg_cost(kind, direct) - before.leg_cost - visit.leg_cost
            cost -= data.nodes[visit.node].priced_service * kind.per_minute
            offer.cost, offer.route = GAIN, NONE
            if joins(after_leg(prefix_of(before), kind, direct), suffix_of(after)):
                propose(data, state, splice, NONE, 0, cost)
            if offer.route == NONE:
                km = direct.km - data.legs_from[before.node][visit.node].km - data.legs_from[visit.node][after.node].km
                offer.cost = -GAIN
                propose_with_charger(data, state, splice, cost, km)
            if offer.route != NONE:
                take_offer(data, state)
