"""Ways of inserting pending requests. An empty slot stands for a new route."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.methods.parts.opening import count_rent, opening_cost
from solver.methods.parts.search import CURRENT, Search, is_late
from solver.routing.data import NONE
from solver.routing.hooks import assign, quote, spell_quote
from solver.routing.ledger import PENDING, cost_change
from solver.routing.placing_sites import THOROUGH
from solver.routing.slots import free_slot
from solver.routing.vehicles import cheapest_alone, place_alone

GREEDY_FIRST, ALL_ROUTES = 1, 0
"""Depths of regret, besides 2 and 3: none, and the sum over all routes."""
ANYWHERE = NONE
_LAST_RESORT = 1e9
"""Added to the price of a new route where routes count."""
_NO_PLACE = 1e10
"""Stands for infinity in regrets."""


@kernel
def price_in(search: Search, request: int, index: int, bound: float) -> float:
    """What the request adds in the slot, with the sites that it would open. Infinite unless it is below the bound."""
    data, state = search.data, search.state
    if is_late(search):
        return math.inf
    if state.draft.routes.heads[index].length == 0:
        return _price_alone(search, request)
    state.draft.near[0] = index
    cost = quote(data, state, request, 1, bound)
    if cost < math.inf and len(search.choices):
        cost += opening_cost(search, state.other_stops, spell_quote(data, state)[1])
    return cost


@kernel
def _price_alone(search: Search, request: int) -> float:
    data, state = search.data, search.state
    if not _may_open(search):
        return math.inf
    cost, kind_index = cheapest_alone(data, state, request, math.inf, NONE)
    if kind_index != NONE and len(search.choices):
        cost += opening_cost(search, state.stops, place_alone(data, state, request, kind_index, THOROUGH)[1])
    return cost + _LAST_RESORT * search.regimes[0].counts_routes


@inline
def _may_open(search: Search) -> bool:
    """Where routes count, a solution that serves all would never be given up for one with more of them."""
    current, routes = search.standings[CURRENT], search.state.draft.tally[0].routes
    is_capped = search.regimes[0].counts_routes and current.absent == 0 and routes >= current.routes
    return routes < len(search.unsearched) and not is_capped


@kernel
def put_in(search: Search, request: int, index: int, bound: float) -> bool:
    """Insert the request at its best place in the slot, if that costs less than the bound."""
    data, state = search.data, search.state
    if is_late(search):
        return False
    if state.draft.routes.heads[index].length:
        state.draft.near[0] = index
        return quote(data, state, request, 1, bound) < math.inf and _take_quote(search)
    kind_index = cheapest_alone(data, state, request, bound, NONE)[1] if _may_open(search) else NONE
    length = 0 if kind_index == NONE else place_alone(data, state, request, kind_index, THOROUGH)[1]
    return length > 0 and assign(data, state, index, kind_index, state.stops, length)


@kernel
def _take_quote(search: Search) -> bool:
    index, length = spell_quote(search.data, search.state)
    kind_index = search.state.draft.routes.heads[index].kind
    return assign(search.data, search.state, index, kind_index, search.state.other_stops, length)


@inline
def put_anywhere(search: Search, request: int, barred: int, bound: float) -> bool:
    """Insert the request at its best place outside the barred slot, if that costs less than the bound."""
    draft, routes = search.state.draft, 0
    for index in range(draft.tally[0].slots):
        draft.near[routes] = index
        routes += index != barred
    return put_among(search, request, routes, bound)


@kernel
def put_among(search: Search, request: int, routes: int, bound: float) -> bool:
    """The same, in the first so many slots of `draft.near` or in a new route."""
    if is_late(search):
        return False
    alone = _price_alone(search, request)
    if quote(search.data, search.state, request, routes, min(alone, bound)) < math.inf:
        return _take_quote(search)
    return alone < math.inf and put_in(search, request, free_slot(search.state.draft), bound)


@inline
def is_hopeless(search: Search, request: int, allowance: float) -> bool:
    """Whether an iteration that has just tried to insert the request can no longer be accepted."""
    draft = search.state.draft
    if search.standings[CURRENT].absent or search.regimes[0].penalty < math.inf:
        return False
    if draft.route_of[request] == PENDING:
        return True
    may_save_route = search.regimes[0].counts_routes and draft.tally[0].routes < search.standings[CURRENT].routes
    return cost_change(draft) > allowance and not may_save_route and len(search.choices) == 0


@kernel
def insert_by_regret(search: Search, depth: int, by_time: bool, zone: int, allowance: float) -> bool:
    """Insert the pending requests, the most urgent first. False if it gave up, as the result would be rejected.

    `by_time` compares places by how much later their route ends. With a `zone`, only routes that pass through it are
    used, and the requests that fit in none of them stay pending.
    """
    draft, tally, quotes = search.state.draft, search.state.draft.tally[0], search.quotes
    count_rent(search)
    for index in range(tally.slots):
        is_open = draft.routes.heads[index].length > 0 and (zone == ANYWHERE or _passes(search, index, zone))
        _requote(search, index, by_time, is_open, True)
    _quote_alone(search, zone == ANYWHERE)
    while True:
        number, column = _most_urgent(search, depth)
        if number == NONE or is_late(search):
            return True
        request, is_new = draft.pending[number], column == quotes.shape[1] - 1
        if column == NONE:
            if zone == ANYWHERE and is_hopeless(search, request, allowance):
                return False
            quotes[number, quotes.shape[1] - 1] = math.nan
            continue
        index = free_slot(draft) if is_new else column
        if not put_in(search, request, index, math.inf):
            quotes[number, column] = math.inf
            continue
        if is_hopeless(search, request, allowance):
            return False
        count_rent(search)
        _requote(search, index, by_time, True, is_new)
        if is_new:
            _quote_alone(search, True)


@inline
def _passes(search: Search, index: int, zone: int) -> bool:
    routes = search.state.draft.routes
    for position in range(routes.heads[index].length):
        node = routes.visits[index][position].node
        if node < search.data.requests and search.zones[node] == zone:
            return True
    return False


@kernel
def _requote(search: Search, index: int, by_time: bool, is_open: bool, is_new: bool) -> None:
    """A request that did not fit in a route is not tried again when that has only grown."""
    draft = search.state.draft
    for number in range(draft.tally[0].pending):
        request, cost = draft.pending[number], math.inf
        if is_open and draft.route_of[request] == PENDING and (is_new or search.quotes[number, index] < math.inf):
            cost = price_in(search, request, index, math.inf)
            if by_time and cost < math.inf:
                cost = _delay(search, index) + 1e-3 * cost
        search.quotes[number, index] = cost


@inline
def _quote_alone(search: Search, is_allowed: bool) -> None:
    """NaN in this column marks a request that has been given up."""
    draft = search.state.draft
    for number in range(draft.tally[0].pending):
        is_wanted = is_allowed and draft.route_of[draft.pending[number]] == PENDING
        cost = _price_alone(search, draft.pending[number]) if is_wanted else math.inf
        search.quotes[number, search.quotes.shape[1] - 1] = cost


@inline
def _delay(search: Search, index: int) -> float:
    """How much later the route of the last quote ends than the slot's, charging aside."""
    draft, stops = search.state.draft, search.state.other_stops
    length, route = spell_quote(search.data, search.state)[1], draft.routes.heads[index]
    later = _end_of(search, route.kind, stops, length)
    for position in range(route.length):
        stops[position] = draft.routes.visits[index][position].node
    return later - _end_of(search, route.kind, stops, route.length)


@inline
def _end_of(search: Search, kind_index: int, stops: Ints, length: int) -> float:
    data, clock = search.data, search.data.kinds[kind_index].leaves_from
    for position in range(1, length):
        node = data.nodes[stops[position]]
        clock = max(clock + data.legs_from[stops[position - 1]][stops[position]].minutes, node.opens) + node.service
    return clock


@inline
def _most_urgent(search: Search, depth: int) -> tuple[int, int]:
    """The row of the request to insert next, or NONE, and its best column. One that fits nowhere comes first."""
    draft, last = search.state.draft, search.quotes.shape[1] - 1
    chosen, chosen_column, most, cheapest = NONE, NONE, -math.inf, math.inf
    for number in range(draft.tally[0].pending):
        row = search.quotes[number]
        if draft.route_of[draft.pending[number]] != PENDING or math.isnan(row[last]):
            continue
        column, first, second, third, total = last, min(row[last], _NO_PLACE), _NO_PLACE, _NO_PLACE, 0.0
        for index in range(draft.tally[0].slots):
            cost = min(row[index], _NO_PLACE)
            column, third, total = index if cost < first else column, min(third, max(second, cost)), total + cost
            first, second = min(first, cost), min(second, max(first, cost))
        if first == _NO_PLACE:
            return number, NONE
        regrets = (total - draft.tally[0].slots * first, 0.0, second - first, second + third - 2 * first)
        if regrets[depth] > most or (regrets[depth] == most and first < cheapest):
            chosen, chosen_column, most, cheapest = number, column, regrets[depth], first
    return chosen, chosen_column
