"""Exact evaluation of a route of rides: the least excess ride time together with feasible charging."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints, Table
from solver.rides.blocks import AS_GIVEN, PAUSED, SPLIT, survey
from solver.rides.onboard import least_cost_aboard
from solver.rides.state import State
from solver.routing.amounts import charging_minutes
from solver.routing.data import NONE, Data, Kind, is_charger, leg_cost
from solver.routing.state import Times, Waypoint
from solver.routing.stretches import MAX_CHARGES, Stretch, begin_charging, begin_route, departure, extend
from solver.routing.timing import fill_levels
from solver.routing.waypoints import up_to


@kernel
def price(data: Data, state: State, kind_index: int, stops: Ints, length: int) -> float:
    """See `hooks.price`."""
    kind, findings = data.kinds[kind_index], state.own.findings[0]
    cost, count = survey(data, state, kind_index, stops, length, AS_GIVEN)
    if count == 0:
        return math.inf
    findings.blames_charging = True
    between, charges = _cut(data, kind, state.placing.waypoints, count, state.sheet.stretches)
    if charges == NONE:
        return math.inf
    if findings.charges_aboard:
        return cost + between + least_cost_aboard(data, state, kind_index, count, charges)
    minutes = charging_minutes(data, state.sheet, kind_index, charges)
    return cost + between + minutes * kind.per_charging_minute if minutes < math.inf else math.inf


@inline
def _cut(
    data: Data, kind: Kind, waypoints: Table[Waypoint], count: int, stretches: Table[Stretch]
) -> tuple[float, int]:
    """Fill the stretches. Returns the cost of the legs and stays, and the number of chargers or NONE if too late."""
    cost, charges = 0.0, 0
    begin_route(kind, stretches[0])
    for index in range(1, count):
        origin, waypoint = waypoints[index - 1].exit, waypoints[index]
        leg = data.legs_from[origin][waypoint.node]
        cost += leg_cost(kind, leg) + waypoint.priced_service * kind.per_minute
        if not extend(stretches[charges], leg.minutes, waypoint, waypoint.closes, up_to(data, kind, origin, waypoint)):
            return cost, NONE
        if is_charger(data, waypoint.node):
            if charges == MAX_CHARGES:
                return cost, NONE
            charges += 1
            begin_charging(stretches[charges], data.nodes[waypoint.node].charger)
    return cost, charges


@inline
def outline(data: Data, state: State, kind_index: int, length: int, splits: bool) -> tuple[float, int]:
    """See `hooks.outline`."""
    return survey(data, state, kind_index, state.placing.bare, length, SPLIT if splits else AS_GIVEN)


@inline
def schedule(data: Data, state: State, kind_index: int, stops: Ints, times: Table[Times], first: int) -> bool:
    """See `hooks.schedule`. Once the amounts are decided, a charger is one more stop of fixed length."""
    kind, moments, waypoints = data.kinds[kind_index], state.own.moments, state.placing.waypoints
    if price(data, state, kind_index, stops, len(stops)) == math.inf:
        return False
    charges = fill_levels(data, kind, state.sheet.stretches, stops, 0.0, times, first)
    is_aboard = state.own.findings[0].charges_aboard
    for position in range(len(stops)):
        moments[position].pause = times[first + position].charging
    count = survey(data, state, kind_index, stops, len(stops), PAUSED)[1]
    clock = _departure(data, kind, waypoints, count) if is_aboard else departure(kind, state.sheet.stretches, charges)
    clock = max(kind.leaves_from, clock)
    times[first].arrive = times[first].start = times[first].depart = clock
    for index in range(1, count):
        begins, ends = waypoints[index].position, waypoints[index + 1].position if index < count - 1 else len(stops)
        for position in range(begins, ends):
            stop, moment = times[first + position], moments[position]
            stop.arrive = clock + data.legs_from[stops[position - 1]][stops[position]].minutes
            stop.start = max(stop.arrive, waypoints[index].opens)
            if position > begins:
                stop.start = max(
                    stop.start, times[first + begins].start + moment.work + moment.shift - moments[begins].shift
                )
            stop.depart = clock = stop.start + data.nodes[stops[position]].service + stop.charging
    return True


@inline
def _departure(data: Data, kind: Kind, waypoints: Table[Waypoint], count: int) -> float:
    """As `departure`, for a route whose waits were chosen with its amounts, and so are not in its stretches."""
    clock, busy, latest = kind.leaves_from, 0.0, kind.leaves_by
    for index in range(1, count):
        waypoint = waypoints[index]
        minutes = data.legs_from[waypoints[index - 1].exit][waypoint.node].minutes
        latest = min(latest, waypoint.closes - busy - minutes)
        clock, busy = max(clock + minutes, waypoint.opens) + waypoint.service, busy + minutes + waypoint.service
    return min(latest, clock - busy)
