"""The stops between which chargers are placed, and lower bounds on what the route needs from each of them on."""

from __future__ import annotations

import math

from solver.jit.declare import inline
from solver.jit.records import Table
from solver.routing.bypasses import bypass_between, least_detour
from solver.routing.data import Data, Kind, leg_cost
from solver.routing.drains import Drain, no_drain, over_leg, refill, then
from solver.routing.state import Label, Network, Waypoint


@inline
def own_drain(waypoint: Waypoint) -> Drain:
    """What happens to the battery between arriving and leaving, charging aside."""
    return Drain(waypoint.need, waypoint.kwh, waypoint.cap)


@inline
def mark_stop(data: Data, kind: Kind, waypoint: Waypoint, node: int, payload_kg: float) -> None:
    """Make the waypoint a single stop."""
    stay = data.nodes[node]
    waypoint.node, waypoint.exit, waypoint.payload_kg, waypoint.riders = node, node, payload_kg, 0
    waypoint.opens, waypoint.closes = stay.opens, stay.closes
    waypoint.service, waypoint.priced_service = stay.service, stay.priced_service
    waypoint.need, waypoint.kwh, waypoint.cap = refill(kind) if stay.swaps else no_drain()


@inline
def mark_end(data: Data, kind: Kind, waypoint: Waypoint) -> None:
    """Make the waypoint the end depot. The charge that must be left counts as used there."""
    mark_stop(data, kind, waypoint, kind.end, 0.0)
    waypoint.closes, waypoint.need, waypoint.kwh = kind.ends_by, kind.end_kwh, kind.end_kwh


@inline
def up_to(data: Data, kind: Kind, origin: int, waypoint: Waypoint) -> Drain:
    """From leaving the origin to leaving the waypoint."""
    leg = data.legs_to[waypoint.node][origin]
    return then(over_leg(data, kind, origin, waypoint.node, leg, waypoint.payload_kg), own_drain(waypoint))


@inline
def bound(data: Data, network: Network, kind: Kind, waypoints: Table[Waypoint], count: int, is_open: bool) -> None:
    """Fill in the bounds. They assume that no site is a short cut, so where one may be they are left open."""
    last = waypoints[count - 1]
    last.latest, last.cost_ahead, last.kwh_ahead, last.minutes_ahead = last.closes, 0.0, 0.0, 0.0
    last.detour_ahead = last.detours = math.inf
    for position in range(count - 2, -1, -1):
        here, ahead = waypoints[position], waypoints[position + 1]
        leg, drain = data.legs_from[here.exit][ahead.node], up_to(data, kind, here.exit, ahead)
        here.latest = min(here.closes, ahead.latest - leg.minutes - here.service)
        here.cost_ahead = ahead.cost_ahead + leg_cost(kind, leg) + ahead.priced_service * kind.per_minute
        here.minutes_ahead = ahead.minutes_ahead + leg.minutes + ahead.service
        here.kwh_ahead = max(drain.need, drain.kwh + ahead.kwh_ahead)
        here.detour_ahead, here.detours = ahead.detour_ahead, math.inf
        if is_open:
            here.latest, here.cost_ahead, here.kwh_ahead, here.minutes_ahead = here.closes, 0.0, 0.0, 0.0
        elif kind.charges:
            detour = least_detour(kind, bypass_between(data, network, kind, here.exit, ahead.node))
            here.detour_ahead = min(here.detour_ahead, detour)
            here.detours = detour + least_detours(waypoints, position + 1, kind.usable_kwh)


@inline
def least_detours(waypoints: Table[Waypoint], position: int, level: float) -> float:
    """A bound on what charging stops add to the driving from the waypoint on, for a vehicle there with the level."""
    short, least = waypoints[position].kwh_ahead - level, math.inf
    if short <= 0.0:
        return 0.0
    while waypoints[position].kwh_ahead >= short and waypoints[position].detour_ahead < least:
        least, position = min(least, waypoints[position].detours), position + 1
    return least


@inline
def least_cost(label: Label, kind: Kind, ahead: Waypoint, cost: float, kwh: float) -> float:
    """A bound on the route's cost, the label being `cost` and `kwh` short of leaving the waypoint. Infinite if late."""
    kwh += ahead.kwh_ahead
    charging = max(0.0, kwh - label.paid) * kind.least_pace
    if label.work + ahead.minutes_ahead + charging > kind.max_duration:
        return math.inf
    if label.earliest + ahead.minutes_ahead + max(0.0, kwh - label.energy) * kind.least_pace > kind.ends_by:
        return math.inf
    return cost + label.cost + ahead.cost_ahead + charging * kind.per_charging_minute
