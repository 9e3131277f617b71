"""Where each vehicle's future begins: the stop that it is at or driving to, and the state in which it can leave."""

from __future__ import annotations

import math
from bisect import bisect_left
from operator import attrgetter
from typing import NamedTuple

from solver._limits import fixed_percent
from solver.live.charging import level_at, moment_of, unplugged
from solver.live.nouns import DayVehicle
from solver.live.state import TOLERANCE, State
from solver.plan import Stop
from solver.problem import Vehicle


class Anchor(NamedTuple):
    """The stops up to `position` are fixed, apart from when the vehicle leaves that one and with how much charge."""

    vehicle: DayVehicle
    row: Vehicle
    position: int
    ready: float
    kwh: float | None
    is_plugged: bool
    """Whether it can go on charging from `ready`."""
    aboard: dict[str, float]
    """By ride, the moment at which it began."""

    @property
    def stop(self) -> Stop:
        """The last that is fixed."""
        return self.vehicle.stops[self.position]

    @property
    def ahead(self) -> tuple[Stop, ...]:
        """The stops that may still change."""
        return self.vehicle.stops[self.position + 1 :]

    @property
    def has_left(self) -> bool:
        """Whether it has set off from its depot."""
        return self.position > 0

    @property
    def left_min(self) -> float:
        """When it set off. Until it has, that is `math.inf`, so that its limit on duration says nothing."""
        return self.vehicle.stops[0].depart_min if self.has_left else math.inf


def present_index(state: State, vehicle: DayVehicle) -> int:
    """The index of the stop that the vehicle is at or driving to."""
    return min(bisect_left(vehicle.stops, state.now, key=attrgetter("depart_min")), len(vehicle.stops) - 1)


def present_anchor(state: State, vehicle: DayVehicle) -> Anchor | None:
    """At that stop. None for a vehicle that is on its last leg, has ended or has halted."""
    return _anchor_at(state, vehicle, present_index(state, vehicle))


def free_anchors(state: State) -> list[Anchor]:
    """Of the vehicles that can take rides. One that is let off a rule on charge is left alone for that long."""
    anchors = []
    for vehicle in state.vehicles:
        if vehicle.out_min is None and (anchor := free_anchor(state, vehicle)):
            anchors.append(anchor)
    return anchors


def free_anchor(state: State, vehicle: DayVehicle) -> Anchor | None:
    """The same for one vehicle."""
    row, index = state.rows[vehicle.row], present_index(state, vehicle)
    if (low := reserve_kwh(row) - TOLERANCE) > 0:
        dips = (at for at in range(len(vehicle.stops) - 1, index, -1) if (vehicle.stops[at].arrive_kwh or 0.0) < low)
        index = next(dips, index)
    if row.has_battery and (barred := barred_charges(state, vehicle)):
        index = max(index, *(emptied for _, emptied in barred))
    anchor = _anchor_at(state, vehicle, index)
    return anchor if anchor and (anchor.kwh is None or anchor.kwh >= low) and can_set_off(state, anchor) else None


def barred_charges(state: State, vehicle: DayVehicle) -> list[tuple[Stop, int]]:
    """The charges ahead that have passengers on board against the settings, and where the vehicle is empty again."""
    if state.problem.settings.charge_with_passengers:
        return []
    first = present_index(state, vehicle)
    aboard, sites = set(aboard_after(state, vehicle.stops[: first + 1])), []
    for index, stop in enumerate(vehicle.stops[first:], first):
        if (
            stop.kind in ("charge", "swap")
            and aboard
            and (index > first or work_end(state, vehicle, index) > state.now)
        ):
            sites.append(stop)
        elif stop.kind == "dropoff":
            aboard.discard(stop.id)
        if not aboard:
            return [(site, index) for site in sites]
    return []


def can_set_off(state: State, anchor: Anchor) -> bool:
    """False for a vehicle that is still in a depot which has closed."""
    return anchor.has_left or anchor.ready <= state.atlas.depots[anchor.row.depot].closes + TOLERANCE


def reserve_kwh(row: Vehicle) -> float:
    """What the battery should hold at every stop."""
    return row.battery_kwh * row.reserve_soc_pct / 100 if row.has_battery else 0.0


def work_end(state: State, vehicle: DayVehicle, index: int) -> float:
    """When the vehicle has done what is planned at the stop."""
    stop, row, hold = vehicle.stops[index], state.rows[vehicle.row], state.holds.get(vehicle.id)
    if hold and hold.stop == index:
        return hold.until_min
    if stop.kind == "start":
        return state.earliest_start(row)
    if stop.kind in ("charge", "swap"):
        return unplugged(state, row, stop)
    return stop.start_min + (state.atlas.requests[stop.id].service_min if state.is_for_ride(stop) else 0.0)


def is_plugged(state: State, vehicle: DayVehicle, index: int) -> bool:
    """Whether the vehicle has yet to finish charging at the stop."""
    hold = state.holds.get(vehicle.id)
    if vehicle.stops[index].kind != "charge" or (hold and hold.stop == index):
        return False
    return state.now <= work_end(state, vehicle, index)


def aboard_after(state: State, stops: tuple[Stop, ...]) -> dict[str, float]:
    """The rides under way after these stops, with the moments at which they began."""
    starts: dict[str, float] = {}
    for stop in stops:
        if stop.kind == "pickup":
            starts[stop.id] = stop.start_min
        elif stop.kind == "dropoff":
            starts.pop(stop.id, None)
    requests = state.atlas.requests
    return {key: start + requests[key].service_min for key, start in starts.items() if state.is_accepted(key)}


def _anchor_at(state: State, vehicle: DayVehicle, index: int) -> Anchor | None:
    stop, row = vehicle.stops[index], state.rows[vehicle.row]
    if stop.kind == "end" or vehicle.halted_at:
        return None
    ready, kwh = max(state.now, work_end(state, vehicle, index)), stop.depart_kwh
    policy = state.problem.settings.charging
    may_unplug = policy != "full" and not fixed_percent(policy) and is_plugged(state, vehicle, index)
    if may_unplug:
        ready = max(state.now, moment_of(state, row, stop, reserve_kwh(row)))
        kwh = level_at(state, row, stop, ready)
    return Anchor(vehicle, row, index, ready, kwh, may_unplug, aboard_after(state, vehicle.stops[: index + 1]))
