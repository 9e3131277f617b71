"""Reading the draft's routes, and the part of filling a slot that all cores share."""

from __future__ import annotations

from solver.jit.declare import inline
from solver.jit.records import Ints, Table
from solver.routing.data import NONE, Data
from solver.routing.ledger import book, touch
from solver.routing.state import AnyDraft, PricedT


@inline
def spell_route(draft: AnyDraft, index: int, stops: Ints) -> int:
    """Write out a route's stops. Returns the length."""
    visits, length = draft.routes.visits[index], draft.routes.heads[index].length
    for position in range(length):
        stops[position] = visits[position].node
    return length


@inline
def free_slot(draft: AnyDraft) -> int:
    """The first slot without a route, or NONE."""
    for index in range(len(draft.routes.heads)):
        if draft.routes.heads[index].length == 0:
            return index
    return NONE


@inline
def clear_slot(data: Data, draft: AnyDraft, index: int, kind_index: int, length: int) -> None:
    """Make way for new stops, which must then be written and booked."""
    route = draft.routes.heads[index]
    touch(data, draft, index)
    book(data, draft, index, -1)
    route.kind, route.length, route.cost = kind_index, length, 0.0
    if length:
        draft.tally[0].slots = max(draft.tally[0].slots, index + 1)


@inline
def cheapest(choices: Table[PricedT], count: int) -> int:
    """The index of the cheapest among the first `count`."""
    best, least = 0, choices[0].cost
    for index in range(1, count):
        cost = choices[index].cost
        best, least = index if cost < least else best, min(cost, least)
    return best


@inline
def overlooks_routes(data: Data) -> bool:
    """Whether only some routes count as near a request."""
    return bool(data.partners.shape[1] > 0)


@inline
def routes_near(data: Data, draft: AnyDraft, request: int, anywhere: bool) -> int:
    """List in `draft.near` the slots of the request's partners, or all slots. Returns how many they are."""
    tally, count = draft.tally[0], 0
    if anywhere or not overlooks_routes(data):
        for index in range(tally.slots):
            draft.near[index] = index
        return tally.slots
    scan = tally.scans = tally.scans + 1
    for partner in data.partners[request]:  # without branches, which the processor could not predict here
        index = draft.route_of[partner]
        route, draft.near[count] = draft.routes.heads[max(0, index)], index
        count += (index >= 0) & (route.seen != scan)
        route.seen = scan if index >= 0 else route.seen
    return count
