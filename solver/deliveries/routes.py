"""Reading and changing the draft's routes."""

from __future__ import annotations

import math

from solver.deliveries.pricing import minutes_of_charging
from solver.deliveries.state import Draft, Splice, State
from solver.deliveries.visits import label, measure_spans
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.routing.data import NONE, ROOM_SLACK, Data, admits, is_site, leg_cost
from solver.routing.ledger import book
from solver.routing.slots import clear_slot, spell_route
from solver.routing.stretches import MAX_CHARGES, Worksheet


@inline
def spell(draft: Draft, splice: Splice, site: int, after: int, stops: Ints) -> int:
    """Write out the splice, with the site after its position `after` unless it is NONE. Returns the length."""
    visits, length = draft.routes.visits[splice.route], splice.left + 1
    for position in range(length):
        stops[position] = visits[position].node
    if splice.middle != NONE:
        stops[length] = splice.middle
        length += 1
    for position in range(splice.right, draft.routes.heads[splice.route].length):
        stops[length] = visits[position].node
        length += 1
    if site == NONE:
        return length
    for position in range(length, after + 1, -1):
        stops[position] = stops[position - 1]
    stops[after + 1] = site
    return length + 1


@kernel
def assign(data: Data, state: State, index: int, kind_index: int, stops: Ints, length: int) -> bool:
    """Put the stops into a slot; a length of 0 frees it. If they are infeasible, the route costs infinity."""
    draft, kind = state.draft, data.kinds[kind_index]
    route, visits = draft.routes.heads[index], draft.routes.visits[index]
    clear_slot(data, draft, index, kind_index, length)
    if length == 0:
        return True
    cost, km, charges, is_admitted = kind.fixed_cost, 0.0, 0, True
    visits[0].node = stops[0]
    for position in range(1, length):
        leg, node = data.legs_from[stops[position - 1]][stops[position]], data.nodes[stops[position]]
        visits[position].node, visits[position - 1].leg_cost = stops[position], leg_cost(kind, leg)
        cost, km = cost + (leg_cost(kind, leg) + node.priced_service * kind.per_minute), km + leg.km
        charges, is_admitted = charges + is_site(data, stops[position]), is_admitted & admits(node, kind)
    route.cost, route.charging_cost, route.km, route.charges = cost, 0.0, km, charges
    is_admitted = is_admitted and (kind.charges or charges == 0)
    if book(data, draft, index, 1) and is_admitted and _load(data, draft, index, stops):
        return revise(data, draft, state.sheet, index, 0, length - 1, stops)
    route.cost = math.inf
    return False


@inline
def _load(data: Data, draft: Draft, index: int, stops: Ints) -> bool:
    """Add up the route's load. False if it is too much."""
    route = draft.routes.heads[index]
    for thing in range(data.loads.shape[1]):
        load = 0.0
        for position in range(1, route.length - 1):
            load += data.loads[stops[position], thing]
        draft.routes.loads[index, thing] = load
        if load > data.room[route.kind, thing] + ROOM_SLACK:
            return False
    return True


@kernel
def add_stop(data: Data, draft: Draft, index: int, position: int, node: int) -> None:
    """Put a stop at the position of a touched route, which must then be revised."""
    route, visits = draft.routes.heads[index], draft.routes.visits[index]
    for moved in range(route.length, position, -1):
        visits[moved] = visits[moved - 1]
    visits[position].node, draft.route_of[node] = node, index
    _count_stop(data, draft, index, position, 1)
    kind = data.kinds[route.kind]
    visits[position - 1].leg_cost = leg_cost(kind, data.legs_to[node][visits[position - 1].node])
    visits[position].leg_cost = leg_cost(kind, data.legs_from[node][visits[position + 1].node])


@inline
def drop_stop(data: Data, draft: Draft, index: int, position: int) -> None:
    """Take the stop at the position out of a touched route, which must then be revised."""
    route, visits = draft.routes.heads[index], draft.routes.visits[index]
    _count_stop(data, draft, index, position, -1)
    for moved in range(position, route.length):
        visits[moved] = visits[moved + 1]
    direct = data.legs_from[visits[position - 1].node][visits[position].node]
    visits[position - 1].leg_cost = leg_cost(data.kinds[route.kind], direct)


@inline
def _count_stop(data: Data, draft: Draft, index: int, position: int, sign: int) -> None:
    route, visits = draft.routes.heads[index], draft.routes.visits[index]
    kind, node = data.kinds[route.kind], visits[position].node
    before, after = visits[position - 1].node, visits[position + 1].node
    there, onward, direct = data.legs_to[node][before], data.legs_from[node][after], data.legs_from[before][after]
    detour = leg_cost(kind, there) + leg_cost(kind, onward) - leg_cost(kind, direct)
    route.cost += sign * (detour + data.nodes[node].priced_service * kind.per_minute)
    route.km += sign * (there.km + onward.km - direct.km)
    route.length += sign
    if is_site(data, node):
        route.charges += sign
        draft.site_uses[node] += sign * (data.site_visits > 0)
    for thing in range(data.loads.shape[1]):
        draft.routes.loads[index, thing] += sign * data.loads[node, thing]


@kernel
def revise(data: Data, draft: Draft, sheet: Worksheet, index: int, first: int, last: int, stops: Ints) -> bool:
    """Catch up with changes between two positions, with `stops` as scratch. An infeasible route costs infinity."""
    route, visits = draft.routes.heads[index], draft.routes.visits[index]
    kind, minutes = data.kinds[route.kind], math.inf
    if label(data, kind, visits, route.length, first, last) and route.charges <= MAX_CHARGES:
        if kind.simple:
            return True
        spans = draft.routes.spans[index]
        if kind.max_duration == math.inf or measure_spans(data, kind, visits, route.length, spans):
            minutes = 0.0
            if route.charges or kind.is_physical:
                minutes = minutes_of_charging(data, sheet, route.kind, stops, spell_route(draft, index, stops))
    if minutes == math.inf:
        route.cost = math.inf
        return False
    route.cost += minutes * kind.per_charging_minute - route.charging_cost
    route.charging_cost = minutes * kind.per_charging_minute
    return True
