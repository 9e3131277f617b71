"""The granular tabu search of Gilbert (2021, section 4.3.2.3). Legs that a move took away may not come back at once."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.parts.inserting import put_among
from solver.methods.parts.judging import NEW_BEST, decide
from solver.methods.parts.moves import cross, exchange, left_of, lift, request_at
from solver.methods.parts.removing import is_served
from solver.methods.parts.search import Search
from solver.methods.parts.shaking import next_unsearched
from solver.methods.parts.stations import GREEDY, add_nearest_site, settle, spell_without
from solver.routing.data import NONE, is_site
from solver.routing.ledger import cost_change
from solver.routing.rerouting import GAIN
from solver.routing.slots import spell_route
from solver.routing.state import HaltT, Routes
from solver.search.chance import below

_TAILS, _RELOCATE, _EXCHANGE, _STATIONS, _OPERATORS = range(5)
_ITERATIONS, _LONGEST_TENURE = 30, 10
_NEAREST_SHARE, _NEAREST_PARTNERS = 0.25, 2
"""Of each request's neighbours: those whose routes it may move to, and how many it may change places with."""


@inline
def tabu_search(search: Search) -> None:
    """Algorithm 3. `Gauge.iteration` is its clock; moving that on by the longest tenure empties the tabu list."""
    gauge = search.gauges[0]
    gauge.iteration += _LONGEST_TENURE
    for _ in range(_ITERATIONS):
        gauge.iteration += 1
        operator = below(search.state.dice[0], _OPERATORS)
        index = next_unsearched(search, operator, 0)
        while index != NONE:
            _improve_route(search, operator, index)
            index = next_unsearched(search, operator, index + 1)


@kernel
def _improve_route(search: Search, operator: int, index: int) -> None:
    draft, heads = search.state.draft, search.state.draft.routes.heads
    for other in range(draft.tally[0].slots * (operator == _TAILS)):
        if other != index and heads[other].length and heads[index].length:
            _weigh(search, cross(search, index, other, 0.0, -GAIN, GREEDY))
    for position in range(heads[index].length - 1):
        request = request_at(search, index, position)
        if operator == _STATIONS and heads[index].charges and position < heads[index].length - 1:
            _weigh(search, _toggle_station(search, index, position))
        elif operator == _RELOCATE and request != NONE:
            _weigh(search, _relocate(search, index, request))
        elif operator == _EXCHANGE and request != NONE:
            for other in search.data.neighbours[request, 1 : 1 + _NEAREST_PARTNERS]:
                if is_served(search, other):
                    _weigh(search, exchange(search, request, other, -GAIN, GREEDY))


@inline
def _relocate(search: Search, index: int, request: int) -> bool:
    """Within its route, or to one of a near neighbour."""
    draft, tally, neighbours = search.state.draft, search.state.draft.tally[0], search.data.neighbours[request]
    if not lift(search, request, NONE, GREEDY):
        return False
    tally.scans += 1
    draft.routes.heads[index].seen, draft.near[0], routes = tally.scans, index, 1
    for neighbour in neighbours[: 2 + math.ceil(_NEAREST_SHARE * len(neighbours))]:
        other = draft.route_of[neighbour]
        if other >= 0 and draft.routes.heads[other].seen != tally.scans:
            draft.routes.heads[other].seen, draft.near[routes], routes = tally.scans, other, routes + 1
    return put_among(search, request, routes, left_of(search, -GAIN))


@inline
def _toggle_station(search: Search, index: int, position: int) -> bool:
    """stationInRe: take the site at the position out, or put one in after it."""
    stops, kind_index = search.state.stops, search.state.draft.routes.heads[index].kind
    length = spell_route(search.state.draft, index, stops)
    if is_site(search.data, stops[position]):
        length = spell_without(stops, length, position, stops)
    else:
        length = add_nearest_site(search, kind_index, stops, length, position)
    return length > 0 and settle(search, index, kind_index, stops, length, GREEDY)


@kernel
def _weigh(search: Search, is_made: bool) -> None:
    """Keep an improving move unless it is tabu. A new best solution lifts every tabu."""
    draft, gauge = search.state.draft, search.gauges[0]
    saves_route = left_of(search, 0.0) == math.inf
    is_made = is_made and (saves_route or cost_change(draft) < -GAIN) and not _is_tabu(search)
    if is_made:
        _mark_legs(search, draft.undo, gauge.iteration + 1 + below(search.state.dice[0], _LONGEST_TENURE))
        _mark_legs(search, draft.routes, 0)
    if decide(search, is_made, -GAIN) == NEW_BEST:
        gauge.iteration += _LONGEST_TENURE


@inline
def _is_tabu(search: Search) -> bool:
    draft = search.state.draft
    for index in draft.touched[: draft.tally[0].touched]:
        for position in range(1, draft.routes.heads[index].length):
            if search.tabu[_leg_key(search, draft.routes, index, position)] > search.gauges[0].iteration:
                return True
    return False


@inline
def _mark_legs(search: Search, routes: Routes[HaltT], until: int) -> None:
    draft = search.state.draft
    for index in draft.touched[: draft.tally[0].touched]:
        for position in range(1, routes.heads[index].length):
            search.tabu[_leg_key(search, routes, index, position)] = until


@inline
def _leg_key(search: Search, routes: Routes[HaltT], index: int, position: int) -> int:
    origin, destination = routes.visits[index][position - 1].node, routes.visits[index][position].node
    return (origin * len(search.data.nodes) + destination) % len(search.tabu)
