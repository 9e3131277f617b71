"""Putting a new order of requests into a slot, and improving a route's charging stops."""

from __future__ import annotations

import math

import numpy as np

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.routing.data import Data, is_site
from solver.routing.hooks import assign
from solver.routing.ledger import count_site_uses
from solver.routing.placing import place_chargers
from solver.routing.placing_sites import CHAINS, Job, usual_reach
from solver.routing.slots import spell_route
from solver.routing.state import AnyDraft, AnyState
from solver.search.chance import scramble

GAIN = 1e-7
"""The least saving that is not rounding."""


@inline
def place_for_slot(data: Data, state: AnyState, index: int, job: Job, stops: Ints, length: int) -> tuple[float, int]:
    """Place chargers for a route that will replace the slot's, and so may reuse its visits to sites."""
    count_site_uses(data, state.draft, index, -1)
    placed = place_chargers(data, state, job, stops, length)
    count_site_uses(data, state.draft, index, 1)
    return placed


@inline
def affordable(draft: AnyDraft, index: int, kind_index: int) -> Job:
    """The job of finding a route for the slot that does not, on its own, use up the iteration's allowance."""
    tally, route = draft.tally[0], draft.routes.heads[index]
    bound = tally.allowance + (draft.undo.heads[index].cost if route.touched else route.cost)
    for number in range(tally.touched):
        other = draft.touched[number]
        if other != index:
            bound -= draft.routes.heads[other].cost - draft.undo.heads[other].cost
    return Job(kind_index, bound, usual_reach(draft))


@kernel
def reroute(data: Data, state: AnyState, index: int, job: Job, stops: Ints, length: int) -> bool:
    """Put the requests into the slot with the best chargers. If there are none, the slot is left as it was."""
    length = place_for_slot(data, state, index, job, stops, length)[1]
    return length > 0 and assign(data, state, index, job.kind, stops, length)


@kernel
def leave_idle(data: Data, state: AnyState, index: int, kind_index: int) -> None:
    """Free the slot or, if its vehicle must drive, send it straight to its end. If it can't, it costs infinity."""
    stops, kind = state.stops, data.kinds[kind_index]
    stops[0], stops[1] = kind.start, kind.end
    if not assign(data, state, index, kind_index, stops, 2 * kind.must_drive):
        reroute(data, state, index, Job(kind_index, math.inf, CHAINS), stops, 2)


@inline
def polish_chargers(data: Data, state: AnyState, index: int) -> None:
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
