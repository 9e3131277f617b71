"""Putting one ride into the draft, at its cheapest place."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.jit.references import unsigned
from solver.rides.gaps import list_gaps
from solver.rides.pricing import price
from solver.rides.routes import put
from solver.rides.state import Draft, Gap, State
from solver.routing.data import NONE, Data, last_stop
from solver.routing.placing_sites import CHAINS, Job, usual_reach
from solver.routing.recreate import BLINK, looks_far
from solver.routing.rerouting import place_for_slot
from solver.routing.slots import cheapest, routes_near
from solver.search.chance import uniform

_PLACINGS = 3
"""For how many of an insertion's gaps the chargers may be placed anew, unless the search looks far."""


@inline
def insert(data: Data, state: State, request: int, bound: float) -> None:
    """See `hooks.insert`."""
    if not _insert(data, state, request, bound, state.draft.tally[0].thorough):
        may_fit_elsewhere = data.sites > 0 or data.neighbours.shape[1] < data.requests
        if may_fit_elsewhere and looks_far(state.draft, state.dice[0]):
            _insert(data, state, request, bound, True)


@kernel
def _insert(data: Data, state: State, request: int, bound: float, is_far: bool) -> bool:
    """Evaluate the gaps, cheapest first, for as long as one may beat the best so far."""
    draft, gaps, count = state.draft, state.own.gaps, 0
    for number in range(routes_near(data, draft, request, is_far)):
        count = list_gaps(data, state, draft.near[number], request, bound, count)
    best, best_length, placings = NONE, 0, 10 * _PLACINGS if is_far else _PLACINGS
    for left in range(count, 0, -1):
        chosen = cheapest(gaps, left)
        if gaps[chosen].cost >= bound:
            break
        if uniform(state.dice[0]) >= BLINK or draft.tally[0].is_building:
            index = gaps[chosen].route
            cost, length, placed = _evaluate(data, state, gaps[chosen], request, bound, placings > 0, is_far)
            placings -= placed
            if cost < bound:
                best, best_length, bound = index, length, cost
                for position in range(length):
                    state.other_stops[position] = state.stops[position]
        gaps[chosen] = gaps[left - 1]
    if best == NONE:
        return False
    route = draft.routes.heads[best]
    return put(data, state, best, route.kind, state.other_stops, best_length, route.cost + bound)


@inline
def _evaluate(
    data: Data, state: State, gap: Gap, request: int, bound: float, may_place: bool, is_far: bool
) -> tuple[float, int, bool]:
    """Write the route with the ride into `state.stops`. Returns what it adds, its length, and if chargers moved."""
    route = state.draft.routes.heads[gap.route]
    length = _spell(data, state.draft, gap, request, state.stops)
    cost = price(data, state, route.kind, state.stops, length)
    if cost < math.inf or not (may_place and data.kinds[route.kind].charges and state.own.findings[0].blames_charging):
        return cost - route.cost, length, False
    job = Job(route.kind, route.cost + bound, max(usual_reach(state.draft), CHAINS * is_far))
    cost, length = place_for_slot(data, state, gap.route, job, state.stops, length)
    return cost - route.cost, length, True


@inline
def _spell(data: Data, draft: Draft, gap: Gap, request: int, stops: Ints) -> int:
    visits, length = draft.routes.visits[gap.route], draft.routes.heads[gap.route].length
    for position in range(length):
        stops[unsigned(position + (position > gap.pickup) + (position > gap.dropoff))] = visits[unsigned(position)].node
    stops[gap.pickup + 1], stops[gap.dropoff + 2] = request, last_stop(data, request)
    return length + 2
