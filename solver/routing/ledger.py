"""The draft's counts of who serves what, and keeping or undoing an iteration's changes."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.routing.data import NONE, Data, is_site
from solver.routing.state import AnyDraft, HaltT, Routes

PENDING = -2
"""The route of a request that this iteration has yet to insert. That of any other unserved request is NONE."""


@inline
def make_pending(draft: AnyDraft, request: int) -> None:
    """Add the request to those that this iteration tries to insert."""
    tally = draft.tally[0]
    draft.route_of[request], draft.pending[tally.pending] = PENDING, request
    tally.pending += 1


@inline
def count_site_uses(data: Data, draft: AnyDraft, index: int, sign: int) -> bool:
    """Add or take away the route's visits to sites. False if that leaves one of them over the limit."""
    within = True
    if data.site_visits:
        for position in range(1, draft.routes.heads[index].length - 1):
            node = draft.routes.visits[index][position].node
            if is_site(data, node):
                draft.site_uses[node] += sign
                within = within and draft.site_uses[node] <= data.site_visits
    return within


@inline
def book(data: Data, draft: AnyDraft, index: int, sign: int) -> bool:
    """Enter the route in the draft's counts, or strike it out."""
    route = draft.routes.heads[index]
    if route.length == 0:
        return True
    draft.tally[0].routes += sign
    draft.in_use[data.kinds[route.kind].group] += sign
    if sign > 0:
        for position in range(1, route.length - 1):
            draft.route_of[draft.routes.visits[index][position].node] = index
    return count_site_uses(data, draft, index, sign)


@inline
def _copy(data: Data, source: Routes[HaltT], target: Routes[HaltT], index: int) -> None:
    target.heads[index] = source.heads[index]
    for position in range(source.heads[index].length):
        target.visits[index][position] = source.visits[index][position]
    if len(source.spans) and data.kinds[source.heads[index].kind].max_duration < math.inf:
        for position in range(source.heads[index].length):
            target.spans[index][position] = source.spans[index][position]
    for thing in range(source.loads.shape[1]):
        target.loads[index, thing] = source.loads[index, thing]


@inline
def touch(data: Data, draft: AnyDraft, index: int) -> None:
    """Call before changing a route. The first time in an iteration, it makes the undo copy."""
    if not draft.routes.heads[index].touched:
        _copy(data, draft.routes, draft.undo, index)
        draft.routes.heads[index].touched = True
        draft.touched[draft.tally[0].touched] = index
        draft.tally[0].touched += 1


@inline
def cost_change(draft: AnyDraft) -> float:
    """What this iteration has added to the cost of the routes."""
    change = 0.0
    for number in range(draft.tally[0].touched):
        index = draft.touched[number]
        change += draft.routes.heads[index].cost - draft.undo.heads[index].cost
    return change


@inline
def count_absent(draft: AnyDraft) -> int:
    """How many requests the draft leaves out, with this iteration's changes."""
    tally, absent = draft.tally[0], 0
    for number in range(tally.absent):
        absent += draft.route_of[draft.absent[number]] == NONE
    for number in range(tally.pending):
        absent += draft.route_of[draft.pending[number]] == PENDING
    return absent


@inline
def undo(data: Data, draft: AnyDraft) -> None:
    """Go back to the draft as it was before this iteration."""
    tally = draft.tally[0]
    for number in range(tally.pending):
        draft.route_of[draft.pending[number]] = NONE
    for number in range(tally.touched):
        index = draft.touched[number]
        book(data, draft, index, -1)
        _copy(data, draft.undo, draft.routes, index)
        book(data, draft, index, 1)
    tally.touched = tally.pending = 0


@kernel
def keep(draft: AnyDraft) -> None:
    """Make this iteration's changes final."""
    tally = draft.tally[0]
    tally.cost += cost_change(draft)
    for number in range(tally.touched):
        draft.routes.heads[draft.touched[number]].touched = False
    absent = 0
    for number in range(tally.absent):
        request = draft.absent[number]
        if draft.route_of[request] == NONE:
            draft.absent[absent] = request
            absent += 1
    tally.absent = absent
    for number in range(tally.pending):
        request = draft.pending[number]
        if draft.route_of[request] == PENDING:
            draft.route_of[request] = NONE
            draft.absent[tally.absent] = request
            tally.absent += 1
    tally.touched = tally.pending = 0
