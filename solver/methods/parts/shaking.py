"""What the variable neighbourhood searches share: moving strings of requests, and a price for those left out."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.parts.inserting import put_anywhere, put_in
from solver.methods.parts.judging import insist, restore, shelve
from solver.methods.parts.moves import position_of, some_request
from solver.methods.parts.removing import ALONE, choose_string, take_out
from solver.methods.parts.search import INCUMBENT, Search, is_late
from solver.methods.parts.stations import GREEDY
from solver.routing.data import NONE
from solver.routing.ledger import PENDING
from solver.search.chance import uniform

_PENALTIES = (3.0, 1000.0)
"""The least and the most for leaving out a request, in typical legs."""
_MOST_LOOKS = 150
"""So that a large problem does not spend all its time on the local searches after one shake."""


@kernel
def trade_strings(search: Search, one: int, count: int, other: int, other_count: int) -> None:
    """Move a string of requests to the other route, and one from the same time of day back.

    A request that does not fit there goes to its best place elsewhere, or stays out.
    """
    draft, tally = search.state.draft, search.state.draft.tally[0]
    request = NONE if one == NONE or other == NONE else some_request(search, one)
    if request == NONE:
        return
    first = position_of(search, request)
    choose_string(search, one, first, count)
    moved = tally.pending
    choose_string(search, other, _position_by(search, other, draft.routes.visits[one][first - 1].earliest), other_count)
    is_made = take_out(search, ALONE, GREEDY)
    for number in range(tally.pending * is_made):
        put_in(search, draft.pending[number], other if number < moved else one, math.inf)
    for number in range(tally.pending * is_made):
        if draft.route_of[draft.pending[number]] == PENDING:
            put_anywhere(search, draft.pending[number], NONE, math.inf)
    insist(search, is_made)


@inline
def _position_by(search: Search, index: int, moment: float) -> int:
    routes, position = search.state.draft.routes, 1
    while position < routes.heads[index].length - 3 and routes.visits[index][position].earliest < moment:
        position += 1
    return position


@inline
def next_unsearched(search: Search, operator: int, first: int) -> int:
    """The first slot from there on whose route has changed since the operator last saw it, or NONE. Now it has."""
    gauge = search.gauges[0]
    for index in range(first, search.state.draft.tally[0].slots * (gauge.looks < _MOST_LOOKS and not is_late(search))):
        if search.unsearched[index] >> operator & 1:
            search.unsearched[index] ^= 1 << operator
            if search.state.draft.routes.heads[index].length:
                gauge.looks += 1
                return index
    return NONE


@kernel
def conclude(search: Search, is_accepted: bool) -> None:
    """Make the draft the incumbent, or go back to that. The penalty rises for as long as it leaves requests out."""
    if is_accepted:
        shelve(search, INCUMBENT)
    else:
        restore(search, INCUMBENT)
    for index in range(search.state.draft.tally[0].slots):
        search.unsearched[index] = 0
    search.gauges[0].looks = 0
    regime, factor = search.regimes[0], 1 + 0.5 * uniform(search.state.dice[0])
    penalty = regime.penalty * factor if search.standings[INCUMBENT].absent else regime.penalty / factor
    regime.penalty = min(max(penalty, _PENALTIES[0] * regime.unit), _PENALTIES[1] * regime.unit)
