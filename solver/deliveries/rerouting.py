"""Putting a new order of requests into a slot, and improving a route's charging stops."""

from __future__ import annotations

import math

import numpy as np

from solver.deliveries.data import NONE, Data, is_site, leg_cost
from solver.deliveries.labels import after_leg, joins
from solver.deliveries.ledger import count_site_uses
from solver.deliveries.offers import propose, propose_with_charger, take_offer
from solver.deliveries.placing import Job, place_chargers, usual_reach
from solver.deliveries.routes import assign, spell_route
from solver.deliveries.state import Draft, Splice, State
from solver.deliveries.visits import prefix_of, suffix_of
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.search.chance import scramble

GAIN = 1e-7
"""The least saving that is not rounding."""


@inline
def place_for_slot(data: Data, state: State, index: int, job: Job, stops: Ints, length: int) -> tuple[float, int]:
    """Place chargers for a route that will replace the slot's, and so may reuse its visits to sites."""
    count_site_uses(data, state.draft, index, -1)
    placed = place_chargers(data, state, job, stops, length)
    count_site_uses(data, state.draft, index, 1)
    return placed


@inline
def affordable(draft: Draft, index: int, kind_index: int) -> Job:
    """The job of finding a route for the slot that does not, on its own, use up the iteration's allowance."""
    tally, route = draft.tally[0], draft.routes.heads[index]
    bound = tally.allowance + (draft.undo.heads[index].cost if route.touched else route.cost)
    for number in range(tally.touched):
        other = draft.touched[number]
        if other != index:
            bound -= draft.routes.heads[other].cost - draft.undo.heads[other].cost
    return Job(kind_index, bound, usual_reach(draft))


@kernel
def reroute(data: Data, state: State, index: int, job: Job, stops: Ints, length: int) -> bool:
    """Put the requests into the slot with the best chargers. If there are none, the slot is left as it was."""
    length = place_for_slot(data, state, index, job, stops, length)[1]
    return length > 0 and assign(data, state.draft, state.sheet, index, job.kind, stops, length)


@kernel
def trim_chargers(data: Data, state: State, index: int) -> None:
    """Drop each charging stop that the route is better without, or move it to a better place on its stretch."""
    route, visits, offer = state.draft.routes.heads[index], state.draft.routes.visits[index], state.offer[0]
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


@inline
def polish_chargers(data: Data, state: State, index: int) -> None:
    """Give the route the best chargers for its order of requests, unless it is known to have them."""
    route, thorough = state.draft.routes.heads[index], state.draft.tally[0].thorough
    if route.length == 0 or (route.charges == 0 and (data.metric or not thorough)):
        return
    length = spell_route(state.draft, index, state.stops)
    key = np.uint64(route.kind + 1 + len(data.kinds) * state.network.edition[0].version)
    for position in range(1, length - 1):
        if not is_site(data, state.stops[position]):
            key = scramble(key ^ data.nodes[state.stops[position]].mark)
    settled = state.memory.settled[int(key & np.uint64(len(state.memory.settled) - 1))]
    bound = route.cost - GAIN
    if settled.key == key and not thorough and not data.site_visits:
        if bound <= settled.cost:
            return
        bound = min(bound, settled.cost + GAIN)
    reroute(data, state, index, Job(route.kind, bound, usual_reach(state.draft)), state.stops, length)
    settled.key, settled.cost = key, route.cost
