"""Putting one ride into the draft, at its cheapest place."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.rides.gaps import list_gaps
from solver.rides.pricing import price
from solver.rides.routes import put
from solver.rides.state import Draft, Gap, State
from solver.routing.data import NONE, Data, last_stop
from solver.routing.placing_sites import CHAINS, Job, usual_reach
from solver.routing.recreate import looks_far
from solver.routing.rerouting import GAIN, place_for_slot
from solver.routing.slots import cheapest, overlooks_routes, routes_near

_PLACINGS = 3
"""For how many of an insertion's gaps the chargers may be placed anew, unless the search looks far."""


@inline
def insert(data: Data, state: State, request: int, bound: float) -> None:
    """See `hooks.insert`."""
    if not _insert(data, state, request, bound, state.draft.tally[0].thorough):
        may_fit_elsewhere = data.sites > 0 or overlooks_routes(data)
        if may_fit_elsewhere and looks_far(state.draft, state.dice[0]):
            _insert(data, state, request, bound, True)


@inline
def quote(data: Data, state: State, request: int, routes: int, bound: float) -> float:
    """See `hooks.quote`."""
    return state.own.offer[0].cost if _seek(data, state, request, routes, bound, False) else math.inf


@inline
def spell_quote(data: Data, state: State) -> tuple[int, int]:
    """See `hooks.spell_quote`."""
    return state.own.offer[0].route, state.own.offer[0].length


@kernel
def _insert(data: Data, state: State, request: int, bound: float, is_far: bool) -> bool:
    if not _seek(data, state, request, routes_near(data, state.draft, request, is_far), bound, is_far):
        return False
    offer = state.own.offer[0]
    route = state.draft.routes.heads[offer.route]
    return put(data, state, offer.route, route.kind, state.other_stops, offer.length, route.cost + offer.cost)


@inline
def _seek(data: Data, state: State, request: int, routes: int, bound: float, is_far: bool) -> bool:
    """The gap that looks cheapest nearly always is, so it alone is sought first. The others are listed only if not."""
    listing, offer = state.own.listing[0], state.own.offer[0]
    offer.cost, offer.route, offer.placings, tried = bound, NONE, 10 * _PLACINGS if is_far else _PLACINGS, -math.inf
    for keeps_cheapest in (True, False):
        listing.count, listing.bound, listing.keeps_cheapest = 0, offer.cost, keeps_cheapest
        list_gaps(data, state, request, routes)
        _weigh_gaps(data, state, request, tried, is_far)
        tried = listing.bound
        if offer.cost <= tried + GAIN:
            break
    return offer.route != NONE


@inline
def _weigh_gaps(data: Data, state: State, request: int, tried: float, is_far: bool) -> None:
    """Evaluate the gaps, cheapest first, while one may beat the offer. Skip the one that costs `tried`."""
    gaps, offer = state.own.gaps, state.own.offer[0]
    for count in range(state.own.listing[0].count, 0, -1):
        chosen = cheapest(gaps, count)
        if gaps[chosen].cost >= offer.cost - GAIN:
            break
        if gaps[chosen].cost == tried:
            tried = -math.inf
        else:
            _evaluate(data, state, gaps[chosen], request, is_far)
        gaps[chosen] = gaps[count - 1]


@inline
def _evaluate(data: Data, state: State, gap: Gap, request: int, is_far: bool) -> None:
    """Make the gap the offer if it is cheaper, with the route's chargers as they are or else placed anew."""
    route, offer = state.draft.routes.heads[gap.route], state.own.offer[0]
    length = _spell(data, state.draft, gap, request, state.stops)
    cost = price(data, state, route.kind, state.stops, length)
    if cost == math.inf and offer.placings and data.kinds[route.kind].charges and state.own.findings[0].blames_charging:
        job = Job(route.kind, route.cost + offer.cost, max(usual_reach(state.draft), CHAINS * is_far))
        cost, length = place_for_slot(data, state, gap.route, job, state.stops, length)
        offer.placings -= 1
    if cost - route.cost < offer.cost:
        offer.cost, offer.route, offer.length = cost - route.cost, gap.route, length
        for position in range(length):
            state.other_stops[position] = state.stops[position]


@inline
def _spell(data: Data, draft: Draft, gap: Gap, request: int, stops: Ints) -> int:
    visits, length = draft.routes.visits[gap.route], draft.routes.heads[gap.route].length
    for position in range(length):
        stops[position + (position > gap.pickup) + (position > gap.dropoff)] = visits[position].node
    stops[gap.pickup + 1], stops[gap.dropoff + 2] = request, last_stop(data, request)
    return length + 2
