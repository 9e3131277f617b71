"""Changing the draft's routes, and undoing an iteration's changes."""

from __future__ import annotations

import math

from solver.deliveries.amounts import charging_minutes
from solver.deliveries.data import NONE, Data, Kind, admits, is_site, leg_cost
from solver.deliveries.labels import Prefix, Suffix, after_leg, after_stop, at_end, at_start, before_leg, before_stop
from solver.deliveries.state import Draft, Route, Routes, Span, Splice, Visit
from solver.deliveries.stretches import MAX_CHARGES, Worksheet
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints, Table

PENDING = -2
"""The route of a request that this iteration has yet to insert. That of any other unserved request is NONE."""
ROOM_SLACK = 5e-10
"""Sums of decimal loads are inexact; this much over a capacity still fits."""


@inline
def prefix_of(visit: Visit) -> Prefix:
    """The prefix on leaving the stop."""
    return Prefix(visit.earliest, visit.energy, visit.most_energy)


@inline
def suffix_of(visit: Visit) -> Suffix:
    """The suffix on reaching the stop."""
    return Suffix(visit.latest, visit.need, visit.least_need)


@inline
def request_count(route: Route) -> int:
    """How many requests a route in use serves."""
    return route.length - route.charges - 2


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


@inline
def spell_route(draft: Draft, index: int, stops: Ints) -> int:
    """Write out a route's stops. Returns the length."""
    return spell(draft, Splice(index, 0, NONE, 1), NONE, 0, stops)


@inline
def free_slot(draft: Draft) -> int:
    """The first slot without a route, or NONE."""
    for index in range(len(draft.routes.heads)):
        if draft.routes.heads[index].length == 0:
            return index
    return NONE


@kernel
def assign(data: Data, draft: Draft, sheet: Worksheet, index: int, kind_index: int, stops: Ints, length: int) -> bool:
    """Put the stops into a slot; a length of 0 frees it. If they are infeasible, the route costs infinity."""
    route, visits, kind = draft.routes.heads[index], draft.routes.visits[index], data.kinds[kind_index]
    _save(data, draft, index)
    _book(data, draft, index, -1)
    route.kind, route.length, route.charges, route.cost = kind_index, min(length, len(visits)), 0, 0.0
    if length == 0:
        return True
    for position in range(route.length):
        visits[position].node = stops[position]
    draft.tally[0].slots = max(draft.tally[0].slots, index + 1)
    feasible = _label(data, kind, route, visits) and length == route.length
    feasible = _book(data, draft, index, 1) and feasible and _load(data, draft, index)
    route.charging_cost = 0.0
    if kind.max_duration < math.inf:
        _measure_spans(data, kind, route, visits, draft.routes.spans[index])
    if feasible and not kind.simple:
        minutes = charging_minutes(data, sheet, kind_index, stops, length)
        feasible, route.charging_cost = minutes < math.inf, minutes * kind.per_charging_minute
    route.cost = route.cost + route.charging_cost if feasible else math.inf
    return feasible


@inline
def _label(data: Data, kind: Kind, route: Route, visits: Table[Visit]) -> bool:
    """Fill in the visits, and the route's length in km and its cost but for charging."""
    last, prefix, suffix = route.length - 1, at_start(kind), at_end(kind)
    cost, km, charges = kind.fixed_cost, 0.0, 0
    for position in range(last):  # one loop for both directions, which the processor then overlaps
        visit, onward = visits[position], visits[position + 1].node
        visit.earliest, visit.energy, visit.most_energy = prefix
        leg, node = data.legs_from[visit.node][onward], data.nodes[onward]
        visit.leg_cost = leg_cost(kind, leg)
        cost, km = cost + visit.leg_cost + node.priced_service * kind.per_minute, km + leg.km
        charges += is_site(data, onward)
        prefix = after_stop(after_leg(prefix, kind, leg), kind, node, is_site(data, onward))

        visit, before = visits[last - position], visits[last - position - 1].node
        visit.latest, visit.need, visit.least_need = suffix
        suffix = before_leg(suffix, kind, data.legs_from[before][visit.node])
        suffix = before_stop(suffix, kind, data.nodes[before], is_site(data, before))
    route.cost, route.km, route.charges = cost, km, charges
    start = at_start(kind)
    return charges <= MAX_CHARGES and (
        start.earliest <= suffix.latest
        and start.energy >= max(suffix.least_need, suffix.need - (suffix.latest - start.earliest))
    )


@inline
def _measure_spans(data: Data, kind: Kind, route: Route, visits: Table[Visit], spans: Table[Span]) -> None:
    last = route.length - 1
    spans[0].work, spans[0].latest_start = 0.0, kind.leaves_by
    for position in range(1, last + 1):
        node, before = data.nodes[visits[position].node], spans[position - 1]
        arrival = before.work + data.legs_from[visits[position - 1].node][visits[position].node].minutes
        spans[position].work = arrival + node.service
        spans[position].latest_start = min(before.latest_start, node.closes - arrival)
    earliest_end = 0.0
    for position in range(last, 0, -1):
        node = data.nodes[visits[position].node]
        earliest_end = max(earliest_end, node.opens + node.service + spans[last].work - spans[position].work)
        spans[position].earliest_end = earliest_end


@inline
def _load(data: Data, draft: Draft, index: int) -> bool:
    """Add up the route's load. False if it is too much, or if some stop is another company's."""
    route, visits = draft.routes.heads[index], draft.routes.visits[index]
    for position in range(1, route.length - 1):
        if not admits(data.nodes[visits[position].node], data.kinds[route.kind]):
            return False
    for thing in range(data.loads.shape[1]):
        load = 0.0
        for position in range(1, route.length - 1):
            load += data.loads[visits[position].node, thing]
        draft.routes.loads[index, thing] = load
        if load > data.room[route.kind, thing] + ROOM_SLACK:
            return False
    return True


@inline
def count_site_uses(data: Data, draft: Draft, index: int, sign: int) -> bool:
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
def _book(data: Data, draft: Draft, index: int, sign: int) -> bool:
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
def _copy(data: Data, source: Routes, target: Routes, index: int) -> None:
    target.heads[index] = source.heads[index]
    for position in range(source.heads[index].length):
        target.visits[index][position] = source.visits[index][position]
    if data.kinds[source.heads[index].kind].max_duration < math.inf:
        for position in range(source.heads[index].length):
            target.spans[index][position] = source.spans[index][position]
    for thing in range(source.loads.shape[1]):
        target.loads[index, thing] = source.loads[index, thing]


@inline
def _save(data: Data, draft: Draft, index: int) -> None:
    if not draft.routes.heads[index].touched:
        _copy(data, draft.routes, draft.undo, index)
        draft.routes.heads[index].touched = True
        draft.touched[draft.tally[0].touched] = index
        draft.tally[0].touched += 1


@inline
def cost_change(draft: Draft) -> float:
    """What this iteration has added to the cost of the routes."""
    change = 0.0
    for number in range(draft.tally[0].touched):
        index = draft.touched[number]
        change += draft.routes.heads[index].cost - draft.undo.heads[index].cost
    return change


@inline
def undo(data: Data, draft: Draft) -> None:
    """Go back to the draft as it was before this iteration."""
    tally = draft.tally[0]
    for number in range(tally.pending):
        draft.route_of[draft.pending[number]] = NONE
    for number in range(tally.touched):
        index = draft.touched[number]
        _book(data, draft, index, -1)
        _copy(data, draft.undo, draft.routes, index)
        _book(data, draft, index, 1)
    tally.touched = tally.pending = 0


@kernel
def keep(draft: Draft) -> None:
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
