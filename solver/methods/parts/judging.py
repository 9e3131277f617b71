"""Comparing solutions, and keeping, undoing, shelving and restoring the draft."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.parts.opening import count_rent
from solver.methods.parts.search import BEST, CURRENT, DRAFT, INCUMBENT, Search
from solver.routing.hooks import assign
from solver.routing.ledger import cost_change, count_absent, keep, make_pending, undo
from solver.routing.memory import remember_best
from solver.routing.rerouting import GAIN
from solver.routing.slots import spell_route

NEW_BEST, BETTER, NO_BETTER, REJECTED = range(4)
"""What became of a change. All but the last mean that it was kept."""


@inline
def wake(search: Search) -> None:
    """A draft that has just been loaded becomes the incumbent and the best."""
    if search.gauges[0].is_new:
        search.gauges[0].is_new, search.state.draft.tally[0].blink = False, 0.0
        _assess(search)
        search.standings[CURRENT] = search.standings[DRAFT]
        shelve(search, INCUMBENT)
        shelve(search, BEST)
        for index in range(len(search.unsearched)):
            search.unsearched[index] = -1


@inline
def _assess(search: Search) -> None:
    draft, standing = search.state.draft, search.standings[DRAFT]
    standing.absent, standing.routes = count_absent(draft), draft.tally[0].routes
    standing.cost = draft.tally[0].cost + cost_change(draft) + count_rent(search)


@inline
def worsening(search: Search, new: int, old: int, penalty: float) -> float:
    """How much worse one standing is than another, with a penalty for each unserved request. It may be infinite."""
    one, other = search.standings[new], search.standings[old]
    if not one.cost < math.inf:
        return math.inf
    if one.absent != other.absent:
        return one.cost - other.cost + penalty * (one.absent - other.absent)
    if search.regimes[0].counts_routes and one.routes != other.routes:
        return math.inf * (one.routes - other.routes)
    return one.cost - other.cost


@kernel
def decide(search: Search, is_made: bool, allowance: float) -> int:
    """Keep the open changes if they were all made and worsen the draft by less than the allowance. Else undo them."""
    draft, regime, worse = search.state.draft, search.regimes[0], math.inf
    if is_made:
        _assess(search)
        worse = worsening(search, DRAFT, CURRENT, regime.penalty)
    if not worse < allowance:
        undo(search.data, draft)
        return REJECTED
    return NEW_BEST if _commit(search) else BETTER if worse < -GAIN else NO_BETTER


@kernel
def insist(search: Search, is_made: bool) -> bool:
    """Keep the open changes however bad they are, if they were all made and are feasible. Else undo them."""
    if is_made and cost_change(search.state.draft) < math.inf:
        _assess(search)
        _commit(search)
        return True
    undo(search.data, search.state.draft)
    return False


@inline
def improves(search: Search, is_made: bool) -> bool:
    """Keep the open changes only if they are an improvement."""
    return decide(search, is_made, -GAIN) != REJECTED


@kernel
def _commit(search: Search) -> bool:
    draft, tally = search.state.draft, search.state.draft.tally[0]
    for number in range(tally.touched):
        search.unsearched[draft.touched[number]] = -1
    keep(draft)
    search.standings[CURRENT] = search.standings[DRAFT]
    if not worsening(search, CURRENT, BEST, math.inf) < -GAIN:
        return False
    remember_best(draft, search.state.memory)
    shelve(search, BEST)
    return True


@kernel
def shelve(search: Search, shelf: int) -> None:
    """Store the draft, which has no open changes, as `INCUMBENT` or `BEST`."""
    draft, rows = search.state.draft, search.shelves[shelf]
    search.standings[shelf] = search.standings[CURRENT]
    for index in range(len(rows)):
        rows[index, 0], rows[index, 1] = draft.routes.heads[index].kind, spell_route(draft, index, rows[index, 2:])


@kernel
def restore(search: Search, shelf: int) -> None:
    """Go back to what was shelved. All routes that differ are freed first, as they may hold one another's sites."""
    data, state, draft, rows = search.data, search.state, search.state.draft, search.shelves[shelf]
    for index in range(draft.tally[0].slots):
        if _differs(search, shelf, index):
            for position in range(draft.routes.heads[index].length):
                if draft.routes.visits[index][position].node < data.requests:
                    make_pending(draft, draft.routes.visits[index][position].node)
            assign(data, state, index, 0, rows[index, 2:], 0)
    for number in range(draft.tally[0].touched):
        index = draft.touched[number]
        assign(data, state, index, rows[index, 0], rows[index, 2:], rows[index, 1])
    insist(search, True)


@inline
def _differs(search: Search, shelf: int, index: int) -> bool:
    routes, row = search.state.draft.routes, search.shelves[shelf, index]
    if routes.heads[index].length != row[1] or (row[1] and routes.heads[index].kind != row[0]):
        return True
    position = 0
    while position < row[1] and routes.visits[index][position].node == row[2 + position]:
        position += 1
    return bool(position < row[1])
