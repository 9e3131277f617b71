"""A route cut into blocks, each from one empty moment to the next (the fragments of Su et al. 2023).

If a block needs no waiting, it has a window for its start and every ride is as short as it can be. If it does, starting
as late and ending as early as its windows allow shortens every ride. Either way it acts as a single stop with a window,
a length and a cost of its own, whatever the rest of the route does.
"""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.rides.state import State
from solver.rides.waits import least_waiting
from solver.routing.data import NEVER, NONE, ROOM_SLACK, Data, Kind, admits, is_charger, is_site, leg_cost
from solver.routing.drains import no_drain, over_leg, refill, then
from solver.routing.state import Waypoint
from solver.routing.stretches import SLACK
from solver.routing.waypoints import mark_end, mark_stop

AS_GIVEN, SPLIT, PAUSED = range(3)
"""How to make waypoints: one for each stop only in a block with a charger; one for each stop everywhere; or one for
each block, with the charging times in `Moment.pause` and every wait worked out."""


@kernel
def survey(data: Data, state: State, kind_index: int, stops: Ints, length: int, mode: int) -> tuple[float, int]:
    """Make the route's waypoints. Returns the cost that they leave out and their number, 0 if a block is infeasible."""
    kind, waypoints, findings = data.kinds[kind_index], state.placing.waypoints, state.own.findings[0]
    findings.charges_aboard = findings.blames_charging = False
    if length > len(waypoints):
        return math.inf, 0
    mark_stop(data, kind, waypoints[0], kind.start, 0.0)
    cost, count, position = kind.fixed_cost, 1, 1
    while position < length - 1:
        last, has_charger, excess = _walk(data, state, kind_index, stops, position, mode)
        if last == NONE:
            return math.inf, 0
        cost += excess * data.per_excess_minute
        if mode == SPLIT or (has_charger and mode == AS_GIVEN):
            findings.charges_aboard |= last > position
            count = _mark_each(data, state, kind, stops, position, last, count)
        else:
            cost += _mark_block(data, state, kind, stops, position, last, waypoints[count], mode)
            count += 1
        position = last + 1
    mark_end(data, kind, waypoints[count])
    waypoints[count].position = length - 1
    return cost, (count + 1) * (cost < math.inf)


@inline
def _walk(data: Data, state: State, kind_index: int, stops: Ints, first: int, mode: int) -> tuple[int, bool, float]:
    """Fill the block's moments. Returns its last position or NONE, whether it has a charger, and its least excess."""
    moments, kind, position = state.own.moments, data.kinds[kind_index], first
    work, opens, riders, excess, has_charger = 0.0, -NEVER, 0, 0.0, False
    leeway = math.inf if mode == PAUSED else SLACK / 4
    for thing in range(len(state.own.aboard)):
        state.own.aboard[thing] = 0.0
    while True:
        stop, moment = stops[position], moments[position]
        node = data.nodes[stop]
        moment.work, moment.low, moment.high, moment.pickup = work, node.opens - work, node.closes - work, NONE
        opens = max(opens, moment.low)
        if stop < data.requests:
            state.own.boarded[stop], riders = position, riders + 1
        elif stop < data.first_site:
            ride, moment.pickup = data.rides[stop - data.requests], state.own.boarded[stop - data.requests]
            minutes = work - moments[moment.pickup].work - node.service
            moment.slack, riders, excess = ride.limit - minutes, riders - 1, excess + minutes - ride.direct
            if moment.slack < -leeway:
                return NONE, False, 0.0
        else:
            has_charger |= is_charger(data, stop)
            if (riders and not data.charges_aboard) or not kind.charges:
                state.own.findings[0].blames_charging = True
                return NONE, False, 0.0
        if opens > moment.high + leeway or not (admits(node, kind) and _has_room(data, state, kind_index, stop)):
            return NONE, False, 0.0
        moment.riders = riders
        if riders == 0:
            return position, has_charger, excess
        position += 1
        work += node.service + data.legs_from[stop][stops[position]].minutes
        work += moment.pause if mode == PAUSED else 0.0


@inline
def _has_room(data: Data, state: State, kind_index: int, stop: int) -> bool:
    aboard, fits = state.own.aboard, True
    for thing in range(len(aboard)):
        aboard[thing] += data.loads[stop, thing]
        fits &= aboard[thing] <= data.room[kind_index, thing] + ROOM_SLACK
    return fits


@inline
def _mark_each(data: Data, state: State, kind: Kind, stops: Ints, first: int, last: int, count: int) -> int:
    payload = 0.0
    for position in range(first, last + 1):
        waypoint = state.placing.waypoints[count + position - first]
        mark_stop(data, kind, waypoint, stops[position], payload)
        waypoint.riders = state.own.moments[position - 1].riders if position > first else 0
        waypoint.position, payload = position, payload + data.nodes[stops[position]].weight_kg
    return count + last - first + 1


@inline
def _mark_block(
    data: Data, state: State, kind: Kind, stops: Ints, first: int, last: int, waypoint: Waypoint, mode: int
) -> float:
    """Make the block one waypoint. Returns what its legs, services and waits cost, or infinity."""
    moments, drain, cost, payload = state.own.moments, no_drain(), 0.0, 0.0
    opens, closes = -NEVER, NEVER
    for position in range(first, last + 1):
        stop, moment = stops[position], moments[position]
        node = data.nodes[stop]
        opens, closes = max(opens, moment.low), min(closes, moment.high)
        cost, payload = cost + node.priced_service * kind.per_minute, payload + node.weight_kg
        if is_site(data, stop) and node.swaps:
            drain = then(drain, refill(kind))
        if position < last:
            ahead = stops[position + 1]
            leg = data.legs_from[stop][ahead]
            cost, drain = cost + leg_cost(kind, leg), then(drain, over_leg(data, kind, stop, ahead, leg, payload))
    waypoint.node, waypoint.exit, waypoint.position, waypoint.payload_kg = stops[first], stops[last], first, 0.0
    waypoint.riders, (waypoint.need, waypoint.kwh, waypoint.cap) = 0, drain
    waypoint.opens, waypoint.closes, waypoint.priced_service = min(opens, closes), closes, 0.0
    waypoint.service = moments[last].work + data.nodes[stops[last]].service + max(0.0, opens - closes)
    if mode == PAUSED:
        waypoint.service += moments[last].pause
    if opens > closes or mode == PAUSED:
        waiting = least_waiting(data, state, stops, first, last, min(opens, closes), mode == PAUSED)
        return cost + waiting * data.per_excess_minute if waiting < math.inf else math.inf
    return cost
