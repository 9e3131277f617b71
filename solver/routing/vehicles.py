"""Choosing vehicles: opening a route, and handing a route to another kind of vehicle."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.routing.data import NONE, ROOM_SLACK, Data, admits, is_site, last_stop, stops_per_request
from solver.routing.hooks import assign
from solver.routing.placing import place_chargers
from solver.routing.placing_sites import THOROUGH, Job, usual_reach
from solver.routing.rerouting import GAIN, affordable, reroute
from solver.routing.slots import free_slot, spell_route
from solver.routing.state import AnyState
from solver.search.chance import below


@inline
def is_spare(data: Data, state: AnyState, kind_index: int) -> bool:
    """Whether a vehicle of the kind is still at its depot."""
    group = data.kinds[kind_index].group
    return bool(state.draft.in_use[group] < data.fleet[group])


@kernel
def can_carry(data: Data, kind_index: int, stops: Ints, length: int) -> bool:
    """Whether the kind may serve the requests among the stops and has room for them. Sets the depots to its own."""
    kind = data.kinds[kind_index]
    stops[0], stops[length - 1] = kind.start, kind.end
    for thing in range(data.loads.shape[1]):
        load = 0.0
        for position in range(1, length - 1):
            load += data.loads[stops[position], thing]
        if load > data.room[kind_index, thing] + ROOM_SLACK:
            return False
    for position in range(1, length - 1):
        if not is_site(data, stops[position]) and not admits(data.nodes[stops[position]], kind):
            return False
    return True


@inline
def add_request(data: Data, stops: Ints, length: int, request: int) -> int:
    """Append the request's one or two stops, or none for NONE. Returns the new length."""
    stops[length], stops[length + 1] = request, last_stop(data, request)
    return length + (request != NONE) * stops_per_request(data)


@kernel
def place_alone(data: Data, state: AnyState, request: int, kind_index: int, most_reach: int) -> tuple[float, int]:
    """Write the route for one request or NONE into `state.stops`. Returns its cost and length, or infinity and 0."""
    for reach in range(most_reach + 1):
        length = add_request(data, state.stops, 1, request) + 1
        if can_carry(data, kind_index, state.stops, length) and _within_range(data, state, request, kind_index):
            cost, length = place_chargers(data, state, Job(kind_index, math.inf, reach), state.stops, length)
            if length:
                return cost, length
    return math.inf, 0


@inline
def _within_range(data: Data, state: AnyState, request: int, kind_index: int) -> bool:
    """Whether one battery covers the shortest ways in and out, which spares a long search for a remote request."""
    kind = data.kinds[kind_index]
    if request == NONE:
        return True
    legs_in, legs_out = data.legs_to[request], data.legs_from[last_stop(data, request)]
    km_in, km_out = legs_in[kind.start].km, legs_out[kind.end].km
    for number in range(state.network.edition[0].count):
        site = state.network.sites[number]
        km_in, km_out = min(km_in, legs_in[site].km), min(km_out, legs_out[site].km)
    return (max(km_in, km_out) if data.charges_aboard else km_in + km_out) * kind.kwh_per_km <= kind.usable_kwh


@inline
def cheapest_alone(data: Data, state: AnyState, request: int, bound: float, price_class: int) -> tuple[float, int]:
    """The cost and kind of the cheapest new route for the request; the bound and NONE if none is below it.

    Given a price class, only the kinds nearest to it that can serve the request compete.
    """
    best, least, nearest = NONE, bound, len(data.kinds)
    for kind_index in range(len(data.kinds)):
        kind = data.kinds[kind_index]
        apart = 0 if price_class == NONE else abs(kind.price_class - price_class)
        limit = bound if apart < nearest else least
        if apart <= nearest and kind.fixed_cost < limit and is_spare(data, state, kind_index):
            cost = _solo_cost(data, state, request, kind_index)
            if cost < limit:
                best, least, nearest = kind_index, cost, apart
    return least, best


@inline
def _solo_cost(data: Data, state: AnyState, request: int, kind_index: int) -> float:
    cost = float(state.memory.solo_costs[request, kind_index])
    if math.isnan(cost):
        cost, length = place_alone(data, state, request, kind_index, THOROUGH)
        if (
            length == 2 + stops_per_request(data) or not data.site_visits
        ):  # otherwise it depends on which sites have visits left
            state.memory.solo_costs[request, kind_index] = cost
    return cost


@inline
def open_alone(data: Data, state: AnyState, request: int, kind_index: int) -> bool:
    """Open a route for the request. False if the sites that it needs have no visits left."""
    index, length = free_slot(state.draft), place_alone(data, state, request, kind_index, THOROUGH)[1]
    return index != NONE and length > 0 and assign(data, state, index, kind_index, state.stops, length)


@inline
def open_at_random(data: Data, state: AnyState) -> None:
    """Send some spare vehicle to the first pending request, even if a cheaper choice exists.

    A travel table may make a request feasible only by way of others, so there it may take the first few.
    """
    draft, dice = state.draft, state.dice[0]
    kind_index, index = below(dice, len(data.kinds)), free_slot(draft)
    count = min(1 if data.metric else 1 + below(dice, 5), draft.tally[0].pending)
    if index != NONE and count > 0 and is_spare(data, state, kind_index):
        length = 1
        for number in range(count):
            length = add_request(data, state.stops, length, draft.pending[number])
        if can_carry(data, kind_index, state.stops, length + 1):
            reroute(data, state, index, affordable(draft, index, kind_index), state.stops, length + 1)


@inline
def _may_switch(data: Data, state: AnyState, index: int, kind_index: int) -> bool:
    current = state.draft.routes.heads[index].kind
    same_group = data.kinds[kind_index].group == data.kinds[current].group
    may_stay_home = not data.kinds[current].must_drive
    if kind_index == current or not (same_group or (may_stay_home and is_spare(data, state, kind_index))):
        return False
    holders = 0
    for other in range(state.draft.tally[0].slots * data.all_drive):
        holders += data.kinds[state.draft.routes.heads[other].kind].end == data.kinds[kind_index].end
    return holders < data.kinds[kind_index].end_room


@inline
def switch_at_random(data: Data, state: AnyState, index: int) -> None:
    """Hand the route to some other kind that can drive it, even a dearer one."""
    kind_index = below(state.dice[0], len(data.kinds))
    if state.draft.routes.heads[index].length and _may_switch(data, state, index, kind_index):
        length = spell_route(state.draft, index, state.stops)
        if can_carry(data, kind_index, state.stops, length):
            reroute(data, state, index, affordable(state.draft, index, kind_index), state.stops, length)


@inline
def switch_to_cheapest(data: Data, state: AnyState, index: int) -> None:
    """Hand the route to the kind that drives it for the least."""
    route = state.draft.routes.heads[index]
    for kind_index in range(len(data.kinds) if route.length else 0):
        if _may_switch(data, state, index, kind_index):
            length = spell_route(state.draft, index, state.stops)
            if can_carry(data, kind_index, state.stops, length):
                job = Job(kind_index, route.cost - GAIN, usual_reach(state.draft))
                reroute(data, state, index, job, state.stops, length)
