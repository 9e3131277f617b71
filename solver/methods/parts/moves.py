"""Small changes to one or two routes. Each says whether it was made, and must then be decided on.

The `allowance` only lets a move give up early. The `rule` is that of `settle`.
"""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.methods.parts.inserting import put_anywhere, put_in
from solver.methods.parts.judging import decide, improves
from solver.methods.parts.removing import ALONE, choose, recall_absent, request_of, take_out
from solver.methods.parts.search import CURRENT, Search
from solver.methods.parts.stations import is_punctual, settle
from solver.routing.data import NONE, is_site, leg_cost
from solver.routing.hooks import assign
from solver.routing.ledger import cost_change
from solver.routing.rerouting import GAIN
from solver.routing.slots import free_slot, spell_route
from solver.routing.tails import spell_crossing
from solver.routing.vehicles import switch_to_cheapest
from solver.search.chance import below


@kernel
def some_request(search: Search, index: int) -> int:
    """One of the route's requests at random, or NONE."""
    routes, chosen, count = search.state.draft.routes, NONE, 0
    for position in range(routes.heads[index].length):
        count += routes.visits[index][position].node < search.data.requests
    rank = below(search.state.dice[0], count)
    for position in range(routes.heads[index].length):
        if routes.visits[index][position].node < search.data.requests:
            chosen, rank = routes.visits[index][position].node if rank == 0 else chosen, rank - 1
    return chosen


@inline
def request_at(search: Search, index: int, position: int) -> int:
    """The request that is delivered or picked up there, or NONE. The route may have become shorter than that."""
    routes = search.state.draft.routes
    node = routes.visits[index][position].node if position < routes.heads[index].length else NONE
    return node if node < search.data.requests else NONE


@inline
def position_of(search: Search, node: int) -> int:
    """Where a served request's stop is in its route."""
    visits, position = search.state.draft.routes.visits[search.state.draft.route_of[request_of(search, node)]], 1
    while visits[position].node != node:
        position += 1
    return position


@kernel
def some_route(search: Search, barred: int) -> int:
    """A slot in use at random, other than the barred one, or NONE."""
    draft, chosen, count = search.state.draft, NONE, 0
    for index in range(draft.tally[0].slots):
        if draft.routes.heads[index].length and index != barred:
            count += 1
            chosen = index if below(search.state.dice[0], count) == 0 else chosen
    return chosen


@inline
def some_vehicle(search: Search, barred: int) -> int:
    """The same, but a free slot is drawn as often as one in use."""
    draft = search.state.draft
    free = free_slot(draft) if below(search.state.dice[0], draft.tally[0].routes) == 0 else NONE
    return some_route(search, barred) if free == NONE else free


@inline
def left_of(search: Search, allowance: float) -> float:
    """What the open changes leave of the allowance. A route that they have freed is worth any cost if routes count."""
    draft = search.state.draft
    is_smaller = search.regimes[0].counts_routes and draft.tally[0].routes < search.standings[CURRENT].routes
    return math.inf if is_smaller else allowance - cost_change(draft)


@inline
def lift(search: Search, request: int, other: int, rule: int) -> bool:
    """Take one or two requests out. `other` may be NONE."""
    choose(search, request)
    if other != NONE:
        choose(search, other)
    return take_out(search, ALONE, rule)


@kernel
def relocate(search: Search, request: int, allowance: float, rule: int) -> bool:
    """Move the request to its best place in another vehicle."""
    index = search.state.draft.route_of[request]
    return lift(search, request, NONE, rule) and put_anywhere(search, request, index, left_of(search, allowance))


@kernel
def exchange(search: Search, request: int, other: int, allowance: float, rule: int) -> bool:
    """Move two served requests to their best places in each other's routes."""
    index, other_index = search.state.draft.route_of[request], search.state.draft.route_of[other]
    return (
        lift(search, request, other, rule)
        and put_in(search, request, other_index, left_of(search, allowance))
        and put_in(search, other, index, left_of(search, allowance))
    )


@kernel
def cross(search: Search, one: int, other: int, noise: float, allowance: float, rule: int) -> bool:
    """Exchange the tails of two routes (2-opt*) where that looks cheapest, given so much noise."""
    data, state, heads = search.data, search.state, search.state.draft.routes.heads
    kind_index, length, other_kind, other_length = spell_crossing(data, state, one, other, noise)
    if length == 0:
        return False
    least = _least_cost(search, kind_index, state.stops, length)
    least += _least_cost(search, other_kind, state.other_stops, other_length)
    if least - heads[one].cost - heads[other].cost >= allowance and min(length, other_length) > 2:
        return False
    return _settle_both(search, (one, kind_index, length), (other, other_kind, other_length), rule)


@inline
def swap_vehicles(search: Search, one: int, other: int, rule: int) -> bool:
    """Have the vehicles of two routes drive each other's stops, if they differ."""
    state, heads = search.state, search.state.draft.routes.heads
    if heads[other].length == 0 or heads[one].kind == heads[other].kind:
        return False
    length = spell_route(state.draft, one, state.stops)
    other_length = spell_route(state.draft, other, state.other_stops)
    return _settle_both(search, (one, heads[other].kind, length), (other, heads[one].kind, other_length), rule)


@inline
def _settle_both(search: Search, one: tuple[int, int, int], other: tuple[int, int, int], rule: int) -> bool:
    """Each is a slot, a kind and a length: of `stops`, and of `other_stops`."""
    (index, kind_index, length), (other_index, other_kind, other_length), state = one, other, search.state
    assign(search.data, state, other_index, other_kind, state.stops, 0)  # the first may take over its visits to sites
    is_made = settle(search, index, kind_index, state.stops, length, rule)
    return is_made and settle(search, other_index, other_kind, state.other_stops, other_length, rule)


@kernel
def reorder(search: Search, index: int, first: int, order: tuple[int, int, int], allowance: float, rule: int) -> bool:
    """Put the three stops from a position on into another order. The last may be the end depot, if it stays last."""
    data, stops, route = search.data, search.state.stops, search.state.draft.routes.heads[index]
    visits, length = search.state.draft.routes.visits[index], route.length
    if first < 1 or first + 2 + (order[2] != 2) >= length:
        return False
    for rank in range(3):
        for later in range(rank + 1, 3 if len(data.rides) else 0):
            pickup = visits[first + order[later]].node
            if pickup < data.requests and visits[first + order[rank]].node == pickup + data.requests:
                return False
    spell_route(search.state.draft, index, stops)
    for rank in range(3):
        stops[first + rank] = visits[first + order[rank]].node
    return (
        is_punctual(data, data.kinds[route.kind], stops, length)
        and _least_cost(search, route.kind, stops, length) - route.cost < allowance
        and settle(search, index, route.kind, stops, length, rule)
    )


@kernel
def _least_cost(search: Search, kind_index: int, stops: Ints, length: int) -> float:
    """The cost of the stops without those that charge, and without excess ride time."""
    data, kind = search.data, search.data.kinds[kind_index]
    cost, origin = kind.fixed_cost, stops[0]
    for position in range(1, length):
        if not is_site(data, stops[position]):
            cost += leg_cost(kind, data.legs_from[origin][stops[position]])
            cost, origin = cost + data.nodes[stops[position]].priced_service * kind.per_minute, stops[position]
    return cost


@kernel
def serve_one_more(search: Search) -> None:
    """Try to insert one of the unserved requests."""
    if search.standings[CURRENT].absent:
        recall_absent(search, 1)
        decide(search, put_anywhere(search, search.state.draft.pending[0], NONE, math.inf), GAIN)


@kernel
def refit_some_route(search: Search) -> None:
    """Give one route the cheapest vehicle and end depot that are free."""
    index = some_route(search, NONE) if len(search.data.kinds) > 1 else NONE
    if index != NONE:
        switch_to_cheapest(search.data, search.state, index)
        improves(search, True)
