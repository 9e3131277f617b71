"""The three variable neighbourhood searches of Masmoudi et al. (2018, section 5.2)."""

from __future__ import annotations

from solver.jit.declare import inline, kernel
from solver.methods.parts.inserting import put_anywhere, put_in
from solver.methods.parts.judging import BETTER, NEW_BEST, REJECTED, improves, insist, worsening
from solver.methods.parts.moves import (
    cross,
    left_of,
    lift,
    refit_some_route,
    reorder,
    request_at,
    serve_one_more,
    some_request,
    some_route,
    some_vehicle,
    swap_vehicles,
)
from solver.methods.parts.search import BEST, CURRENT, INCUMBENT, Search
from solver.methods.parts.shaking import conclude, next_unsearched, trade_strings
from solver.methods.parts.stations import GREEDY
from solver.methods.parts.wheel import reward, reweigh, spin
from solver.routing.data import NONE
from solver.routing.rerouting import GAIN
from solver.search.chance import below, uniform

_CAUCHY, _RECORD_TO_RECORD, _DESCENT = 1, 2, 3
"""The variants, by how they accept."""
_SWAP, _SEQUENCE, _NEIGHBOURHOODS = 0, 1, 4
"""The other two exchange strings of two and of three requests."""
_TAILS, _TWO_OUT, _RELOCATE, _FOUR_OPT, _SEARCHES = range(5)
_ORDERS = ((1, 0, 2), (0, 2, 1), (1, 2, 0), (2, 0, 1), (2, 1, 0))
_SCORES, _REACTION, _SEGMENT = (15, 10, 5), 0.7, 100
_DEVIATION = 0.01


@inline
def shake_and_search(search: Search) -> None:
    """One turn of the inner loop of Algorithm 2, 3 or 4, by the variant."""
    gauge, regime, tally = search.gauges[0], search.regimes[0], search.state.draft.tally[0]
    gauge.iteration, improvements = gauge.iteration + 1, tally.improvements
    _shake(search, gauge.neighbourhood)
    _search_locally(search, tally.routes if gauge.variant == _RECORD_TO_RECORD else 1 << 30)
    worse = worsening(search, CURRENT, INCUMBENT, regime.penalty)
    is_accepted = goes_back = worse < -GAIN
    if gauge.variant == _CAUCHY:
        chance = regime.temperature / (regime.temperature**2 + worse**2)
        is_accepted = goes_back = is_accepted or uniform(search.state.dice[0]) < chance
        regime.temperature *= regime.cooling
    elif gauge.variant == _RECORD_TO_RECORD:
        is_accepted |= worsening(search, CURRENT, BEST, regime.penalty) < _DEVIATION * search.standings[BEST].cost
        goes_back = tally.improvements != improvements
    conclude(search, is_accepted)
    if gauge.variant == _DESCENT:  # as many tries in each neighbourhood as there are vehicles
        gauge.neighbourhood = gauge.iteration // max(1, tally.routes) % _NEIGHBOURHOODS
    else:
        gauge.neighbourhood = 0 if goes_back else (gauge.neighbourhood + 1) % _NEIGHBOURHOODS
    if gauge.iteration % _SEGMENT == 0:
        reweigh(search, 0, _REACTION)


@inline
def _shake(search: Search, neighbourhood: int) -> None:
    """The first variant draws a route by its number of requests, and the others draw all alike."""
    dice, draft = search.state.dice[0], search.state.draft
    one = draft.route_of[below(dice, search.data.requests)] if search.gauges[0].variant == _CAUCHY else NONE
    one = some_route(search, NONE) if one == NONE else one
    other = some_vehicle(search, one)
    if neighbourhood == _SEQUENCE:
        trade_strings(search, one, 1 + below(dice, 5), other, 0)
    elif neighbourhood != _SWAP:
        trade_strings(search, one, neighbourhood, other, neighbourhood - below(dice, 2))
    elif one != NONE and other != NONE:
        swaps_requests = uniform(dice) < 0.5
        if swaps_requests or not insist(search, swap_vehicles(search, one, other, GREEDY)):
            trade_strings(search, one, 1, other, 1)


@inline
def _search_locally(search: Search, most: int) -> None:
    """Apply searches drawn by their weights, until none has a route left to look at or so many have been applied."""
    tally, exhausted = search.state.draft.tally[0], 0
    serve_one_more(search)
    while most and exhausted != (1 << _SEARCHES) - 1:
        operator, improvements = spin(search, 0, 0, _SEARCHES), tally.improvements
        while exhausted >> operator & 1:
            operator = (operator + 1) % _SEARCHES
        index, is_better = next_unsearched(search, operator, 0), False
        while index != NONE:
            is_better |= _improve_route(search, operator, index)
            index = next_unsearched(search, operator, index + 1)
        verdict = NEW_BEST if tally.improvements != improvements else BETTER if is_better else REJECTED
        reward(search, 0, operator, verdict, _SCORES)
        exhausted, most = 0 if is_better else exhausted | 1 << operator, most - 1
    serve_one_more(search)
    refit_some_route(search)


@kernel
def _improve_route(search: Search, operator: int, index: int) -> bool:
    """Section 5.2.5. Every improvement is made as it is found."""
    heads, is_better = search.state.draft.routes.heads, False
    for other in range(search.state.draft.tally[0].slots * (operator == _TAILS)):
        if other != index and heads[other].length and heads[index].length:
            is_better |= improves(search, cross(search, index, other, 0.0, -GAIN, GREEDY))
    for position in range(1, heads[index].length - 1):
        request = request_at(search, index, position)
        if operator == _TWO_OUT and request != NONE:
            is_better |= improves(search, _move_two_out(search, index, request))
        elif operator == _RELOCATE and request != NONE:
            is_made = lift(search, request, NONE, GREEDY) and put_in(search, request, index, left_of(search, -GAIN))
            is_better |= improves(search, is_made)
        for order in range(len(_ORDERS) * (operator == _FOUR_OPT)):
            is_better |= improves(search, reorder(search, index, position, _ORDERS[order], -GAIN, GREEDY))
    return is_better


@inline
def _move_two_out(search: Search, index: int, request: int) -> bool:
    other = some_request(search, index)
    return (
        lift(search, request, other, GREEDY)
        and put_anywhere(search, request, index, left_of(search, -GAIN))
        and (other == request or put_anywhere(search, other, NONE, left_of(search, -GAIN)))
    )
