"""Listing the places in a route where a ride may fit, by tests of constant time. Exact evaluation has the last word."""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.jit.declare import inline, kernel
from solver.jit.records import Table
from solver.jit.references import unsigned
from solver.rides.state import State, Visit
from solver.routing.data import ROOM_SLACK, Data, Kind, admits, last_stop, leg_cost


class _Boarding(NamedTuple):
    """A pickup after a position."""

    position: int
    earliest: float
    latest: float
    """When the vehicle can leave the pickup."""
    cost: float


@kernel
def list_gaps(data: Data, state: State, index: int, request: int, bound: float, count: int) -> int:
    """Add the route's gaps that may cost less than the bound to the `count` listed. Returns how many there are now."""
    route, visits = state.draft.routes.heads[index], state.draft.routes.visits[index]
    kind, pickup, legs_in = data.kinds[route.kind], data.nodes[request], data.legs_to[request]
    if not (0 < route.length < len(visits) - 1 and route.cost < math.inf and _may_take(data, state, index, request)):
        return count
    room = data.room[route.kind, 0] - data.loads[request, 0] + ROOM_SLACK if data.loads.shape[1] else math.inf
    first = 0
    while first < route.length - 1 and visits[unsigned(first + 1)].latest < pickup.opens + pickup.service:
        first += 1
    for position in range(first, route.length - 1):
        before = visits[unsigned(position)]
        if before.earliest > pickup.closes:
            break
        there = legs_in[unsigned(before.node)]
        start = max(before.earliest + there.minutes, pickup.opens)
        if start <= pickup.closes and before.load <= room:
            cost = leg_cost(kind, there) - before.leg_cost + 2 * pickup.priced_service * kind.per_minute
            boarding = _Boarding(position, start + pickup.service, pickup.closes + pickup.service, cost)
            lead = there.minutes + pickup.service - before.minutes
            count = _drop_at_once(data, state, index, request, boarding, lead, bound, count)
            count = _drop_later(data, state, index, request, boarding, lead, room, bound, count)
    return count


@inline
def _may_take(data: Data, state: State, index: int, request: int) -> bool:
    route, node = state.draft.routes.heads[index], data.nodes[request]
    for thing in range(data.loads.shape[1]):
        if data.loads[request, thing] > data.room[route.kind, thing] + ROOM_SLACK:
            return False
    has_time = route.work + 2 * node.service <= data.kinds[route.kind].max_duration or not data.metric
    return has_time and admits(node, data.kinds[route.kind])


@inline
def _drop_at_once(
    data: Data, state: State, index: int, request: int, boarding: _Boarding, lead: float, bound: float, count: int
) -> int:
    """`lead` is what the way to the pickup and its service take, less the leg that they replace."""
    kind, visits = data.kinds[state.draft.routes.heads[index].kind], state.draft.routes.visits[index]
    direct = data.legs_from[request][last_stop(data, request)]
    cost = boarding.cost + leg_cost(kind, direct)
    cost += _alighting(
        data, kind, visits, boarding.position, request, boarding.earliest + direct.minutes, lead + direct.minutes
    )
    if cost < bound and direct.minutes <= data.rides[request].limit:
        return _note(state, count, cost, index, boarding.position, boarding.position)
    return count


@inline
def _drop_later(
    data: Data,
    state: State,
    index: int,
    request: int,
    boarding: _Boarding,
    lead: float,
    room: float,
    bound: float,
    count: int,
) -> int:
    route, visits, ride = state.draft.routes.heads[index], state.draft.routes.visits[index], data.rides[request]
    kind, legs_in = data.kinds[route.kind], data.legs_to[last_stop(data, request)]
    after = visits[unsigned(boarding.position + 1)]
    onward = data.legs_from[request][unsigned(after.node)]
    cost, clock, ridden = boarding.cost + leg_cost(kind, onward), boarding.earliest + onward.minutes, onward.minutes
    if clock > after.latest or lead + onward.minutes > visits[unsigned(boarding.position)].slack or cost >= bound:
        return count
    deadline = min(boarding.latest, after.latest - onward.minutes) + ride.limit
    deadline = min(deadline, data.nodes[last_stop(data, request)].closes)
    for position in range(boarding.position + 1, route.length - 1):
        visit = visits[unsigned(position)]
        clock, ridden = max(clock + visit.service, visit.earliest), ridden + visit.service
        if clock > deadline or ridden > ride.limit or visit.load > room:
            break
        there = legs_in[unsigned(visit.node)]
        if clock + there.minutes <= deadline and ridden + there.minutes <= ride.limit:
            total = cost + leg_cost(kind, there) - visit.leg_cost
            total += (ridden + there.minutes - ride.direct) * data.per_excess_minute
            total += _alighting(
                data, kind, visits, position, request, clock + there.minutes, there.minutes - visit.minutes
            )
            if total < bound:
                count = _note(state, count, total, index, boarding.position, position)
        clock, ridden = clock + visit.minutes, ridden + visit.minutes
    return count


@inline
def _alighting(
    data: Data, kind: Kind, visits: Table[Visit], position: int, request: int, arrival: float, lead: float
) -> float:
    """The cost of the leg from the drop-off to the stop after the position, or infinity if that makes someone late."""
    dropoff, after = data.nodes[last_stop(data, request)], visits[unsigned(position + 1)]
    onward, start = data.legs_from[last_stop(data, request)][unsigned(after.node)], max(arrival, dropoff.opens)
    is_in_time = (start <= dropoff.closes) & (start + dropoff.service + onward.minutes <= after.latest)
    spares_riders = lead + dropoff.service + onward.minutes <= visits[unsigned(position)].slack
    return leg_cost(kind, onward) if is_in_time & spares_riders else math.inf


@inline
def _note(state: State, count: int, cost: float, index: int, pickup: int, dropoff: int) -> int:
    gap = state.own.gaps[unsigned(count)]
    gap.cost, gap.route, gap.pickup, gap.dropoff = cost, index, pickup, dropoff
    return min(count + 1, len(state.own.gaps) - 1)
