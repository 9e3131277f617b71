"""Exact evaluation of a route of deliveries, whose payload falls at each stop."""

from __future__ import annotations

import math

from solver.deliveries.state import State
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints, Table
from solver.routing.amounts import charging_minutes
from solver.routing.data import Data, Kind, is_charger, leg_cost
from solver.routing.drains import Drain, over_leg, refill, then
from solver.routing.state import Times
from solver.routing.stretches import MAX_CHARGES, Worksheet, begin_charging, begin_route, departure, extend
from solver.routing.timing import fill_levels
from solver.routing.waypoints import mark_end, mark_stop


@inline
def _payload_kg(data: Data, kind: Kind, stops: Ints, length: int) -> float:
    """On leaving the depot, where it matters."""
    total = 0.0
    for position in range(length if kind.is_physical else 0):
        total += data.nodes[stops[position]].weight_kg
    return total


@kernel
def minutes_of_charging(data: Data, sheet: Worksheet, kind_index: int, stops: Ints, length: int) -> float:
    """The least charging time that makes the route feasible, or infinity. Leaves the levels in the stretches."""
    kind, stretches, charges = data.kinds[kind_index], sheet.stretches, 0
    payload = _payload_kg(data, kind, stops, length)
    begin_route(kind, stretches[0])
    for position in range(1, length):
        leg, node = data.legs_from[stops[position - 1]][stops[position]], data.nodes[stops[position]]
        closes, drain = node.closes, over_leg(data, kind, stops[position - 1], stops[position], leg, payload)
        if position == length - 1:
            closes, drain = kind.ends_by, then(drain, Drain(kind.end_kwh, kind.end_kwh, math.inf))
        elif node.swaps:
            drain = then(drain, refill(kind))
        if not extend(stretches[charges], leg.minutes, node, closes, drain):
            return math.inf
        payload -= node.weight_kg
        if is_charger(data, stops[position]):
            if charges == MAX_CHARGES:
                return math.inf
            charges += 1
            begin_charging(stretches[charges], node.charger)
    return charging_minutes(data, sheet, kind_index, charges)


@inline
def price(data: Data, state: State, kind_index: int, stops: Ints, length: int) -> float:
    """See `hooks.price`."""
    kind, minutes = data.kinds[kind_index], minutes_of_charging(data, state.sheet, kind_index, stops, length)
    if minutes == math.inf:
        return math.inf
    cost = kind.fixed_cost + minutes * kind.per_charging_minute
    for position in range(1, length):
        cost += leg_cost(kind, data.legs_from[stops[position - 1]][stops[position]])
        cost += data.nodes[stops[position]].priced_service * kind.per_minute
    return cost


@inline
def outline(data: Data, state: State, kind_index: int, length: int, splits: bool) -> tuple[float, int]:
    """See `hooks.outline`. Each stop is a waypoint."""
    kind, stops, waypoints = data.kinds[kind_index], state.placing.bare, state.placing.waypoints
    if length > len(waypoints):
        return math.inf, 0
    payload = _payload_kg(data, kind, stops, length)
    for position in range(length - 1):
        mark_stop(data, kind, waypoints[position], stops[position], payload)
        payload -= data.nodes[stops[position]].weight_kg
    mark_end(data, kind, waypoints[length - 1])
    return kind.fixed_cost, length


@inline
def schedule(data: Data, state: State, kind_index: int, stops: Ints, times: Table[Times], first: int) -> bool:
    """See `hooks.schedule`."""
    kind, stretches, length = data.kinds[kind_index], state.sheet.stretches, len(stops)
    if minutes_of_charging(data, state.sheet, kind_index, stops, length) == math.inf:
        return False
    charges = fill_levels(data, kind, stretches, stops, _payload_kg(data, kind, stops, length), times, first)
    clock = max(kind.leaves_from, departure(kind, stretches, charges))
    for position in range(length):
        stop, node = times[first + position], data.nodes[stops[position]]
        if position > 0:
            clock += data.legs_from[stops[position - 1]][stops[position]].minutes
        stop.arrive, stop.start = clock, max(clock, node.opens)
        stop.depart = clock = stop.start + node.service + stop.charging
    return True
