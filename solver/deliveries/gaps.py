"""Finding the cheapest place for one request in the routes that are in use."""

from __future__ import annotations

import math

from solver.deliveries.labels import after_leg, after_stop, joins
from solver.deliveries.offers import propose, propose_with_charger
from solver.deliveries.state import Draft, Splice, State
from solver.deliveries.visits import prefix_of, suffix_of
from solver.jit.declare import inline, kernel
from solver.routing.data import NONE, ROOM_SLACK, Data, Kind, Leg, Node, admits, least_charging
from solver.routing.slots import cheapest
from solver.routing.stretches import SLACK
from solver.search.chance import uniform


@kernel
def propose_insertions(data: Data, state: State, request: int, routes: int) -> Splice:
    """Offer the request to the first so many routes of `draft.near`, cheapest gap first.

    Returns the cheapest insertion that fits in time but lacks the energy. Its route is NONE if there is none.
    """
    gaps, short = state.own.gaps, Splice(NONE, 0, request, 0)
    for count in range(_find_gaps(data, state, request, routes), 0, -1):
        best = cheapest(gaps, count)
        gap = gaps[best]
        cost, splice = gap.cost, Splice(gap.route, gap.left, request, gap.left + 1)
        if cost >= state.own.offer[0].cost:
            break
        gaps[best] = gaps[count - 1]
        if uniform(state.dice[0]) >= state.draft.tally[0].blink and _lacks_energy(data, state, splice, cost):
            propose_with_charger(data, state, splice, cost, _added_km(data, state.draft, splice))
            short = splice if short.route == NONE else short
    return short


@inline
def has_room(data: Data, draft: Draft, index: int, request: int) -> bool:
    """Whether the slot holds a route that may serve the request and can carry it."""
    route = draft.routes.heads[index]
    if not 0 < route.length < len(draft.routes.visits[index]):
        return False
    for thing in range(data.loads.shape[1]):
        if draft.routes.loads[index, thing] + data.loads[request, thing] > data.room[route.kind, thing] + ROOM_SLACK:
            return False
    return admits(data.nodes[request], data.kinds[route.kind])


@inline
def _find_gaps(data: Data, state: State, request: int, routes: int) -> int:
    count = 0
    for number in range(routes):
        if has_room(data, state.draft, state.draft.near[number], request):
            count = _scan(data, state, state.draft.near[number], request, count)
    return count


@inline
def _scan(data: Data, state: State, index: int, request: int, count: int) -> int:
    """Add the route's gaps to the list. This is the hottest loop, so it asks about time alone."""
    route, visits, gaps = state.draft.routes.heads[index], state.draft.routes.visits[index], state.own.gaps
    kind, node = data.kinds[route.kind], data.nodes[request]
    legs_in, legs_out = data.legs_to[request], data.legs_from[request]
    per_km, per_minute = kind.per_km, kind.per_minute
    opens, closes, service, service_cost = node.opens, node.closes, node.service, node.priced_service * kind.per_minute
    spare = _spare_minutes(data, state.draft, index) - service
    if count + route.length > len(gaps) or (spare < 0.0 and data.metric):
        return count
    dearest = state.own.offer[0].cost
    if data.metric and spare < math.inf:  # km and minutes are in proportion, so time to spare bounds the cost
        dearest = min(dearest, service_cost + SLACK + spare * (per_minute + per_km * data.km_per_minute))
    first = 0
    while first < route.length - 1 and visits[first + 1].latest < opens + service:
        first += 1
    for left in range(first, route.length - 1):
        before, after = visits[left], visits[left + 1]
        if before.earliest > closes:
            break
        there, onward = legs_in[before.node], legs_out[after.node]
        if max(before.earliest + there.minutes, opens) <= min(closes, after.latest - onward.minutes - service):
            cost = (there.km + onward.km) * per_km + (there.minutes + onward.minutes) * per_minute
            gap = gaps[count]
            gap.cost, gap.route, gap.left = cost + (service_cost - before.leg_cost), index, left
            count += gap.cost < dearest
    return count


@inline
def _spare_minutes(data: Data, draft: Draft, index: int) -> float:
    """The most work that the limit on duration lets the route take on, if its way gets no shorter."""
    route = draft.routes.heads[index]
    kind = data.kinds[route.kind]
    if kind.max_duration == math.inf:
        return math.inf
    return kind.max_duration + SLACK - draft.routes.spans[index][route.length - 1].work - least_charging(kind, route.km)


@inline
def _added_km(data: Data, draft: Draft, splice: Splice) -> float:
    visits = draft.routes.visits[splice.route]
    before, after = visits[splice.left].node, visits[splice.right].node
    by_request = data.legs_to[splice.middle][before].km + data.legs_from[splice.middle][after].km
    return by_request - data.legs_from[before][after].km


@inline
def _lacks_energy(data: Data, state: State, splice: Splice, cost: float) -> bool:
    """Propose the insertion if it passes the quick tests. True if it might pass them with another charger."""
    draft, request = state.draft, splice.middle
    kind, node = data.kinds[draft.routes.heads[splice.route].kind], data.nodes[request]
    before, after = draft.routes.visits[splice.route][splice.left], draft.routes.visits[splice.route][splice.right]
    there, onward = data.legs_to[request][before.node], data.legs_from[request][after.node]
    if kind.max_duration < math.inf and _outlasts(data, draft, splice, kind, node, there, onward):
        return False
    served = after_stop(after_leg(prefix_of(before), kind, there), kind, node, False)
    if not joins(after_leg(served, kind, onward), suffix_of(after)):
        return kind.charges
    return (
        not propose(data, state, splice, NONE, 0, cost) and (kind.is_physical or kind.portion_kwh > 0) and kind.charges
    )


@inline
def _outlasts(data: Data, draft: Draft, splice: Splice, kind: Kind, node: Node, there: Leg, onward: Leg) -> bool:
    """Whether the insertion must break the limit on duration. Exact for a route that does not charge."""
    route, spans = draft.routes.heads[splice.route], draft.routes.spans[splice.route]
    before, after = draft.routes.visits[splice.route][splice.left], draft.routes.visits[splice.route][splice.right]
    work_before = spans[splice.left].work + there.minutes
    work_after = spans[route.length - 1].work - spans[splice.right].work + data.nodes[after.node].service
    to_next = node.service + onward.minutes
    latest_start = min(spans[splice.left].latest_start, min(node.closes, after.latest - to_next) - work_before)
    start = max(before.earliest + there.minutes, node.opens)
    earliest_end = max(spans[splice.right].earliest_end, start + to_next + work_after)
    work = work_before + to_next + work_after + least_charging(kind, route.km + _added_km(data, draft, splice))
    return max(work, earliest_end - latest_start) > kind.max_duration + SLACK / 2
