"""The limits that a vehicle's timetable misses, as alerts."""

from __future__ import annotations

import math
from collections.abc import Iterator

from solver._wording import clock, counted, quoted
from solver.live.anchors import aboard_after, barred_charges, present_index, reserve_kwh
from solver.live.nouns import Alert, DayVehicle
from solver.live.state import TOLERANCE, State


def with_breaches(before: State, state: State, key: str) -> State:
    """With an alert for each breach of the vehicle that is new or has changed, and none for those that are mended."""
    known = {(alert.kind, alert.ride): alert.message for alert in _breaches(before, before.vehicle(key))}
    found = {(alert.kind, alert.ride): alert for alert in _breaches(state, state.vehicle(key))}
    mended = known.keys() - found.keys()
    kept = (a for a in state.alerts if not (a.vehicle == key and (a.kind, a.ride) in mended))
    state = state.but(alerts=tuple(kept))
    for matter, alert in found.items():
        if known.get(matter) != alert.message:
            state = state.with_alert(alert)
    return state


def _breaches(state: State, vehicle: DayVehicle) -> Iterator[Alert]:
    """Of the stops that have not begun. Where there are two on one matter, the later counts."""

    def alert(kind: str, message: str, ride: str | None = None) -> Alert:
        return Alert(id=0, raised_min=state.now, kind=kind, message=message, ride=ride, vehicle=vehicle.id)

    if len(vehicle.stops) < 2 or vehicle.halted_at or vehicle.stops[-1].start_min < state.now:
        return
    for ride, message in _late_rides(state, vehicle):
        yield alert("late", message, ride)
    row, end, name = state.rows[vehicle.row], vehicle.stops[-1], f"Vehicle {quoted(vehicle.id)}"
    due = state.latest_end(row, end.id, vehicle.stops[0].depart_min)
    if end.start_min > due + TOLERANCE:
        yield alert("overtime", f"{name} will end at {_late(end.start_min, due)}.")
    for stop, _ in barred_charges(state, vehicle)[:1]:
        yield alert("charging", f"{name} has to charge at {quoted(stop.id)} with passengers on board.")
    if row.has_battery:
        ahead = vehicle.stops[max(1, present_index(state, vehicle)) :]
        lowest = min(stop.arrive_kwh or 0.0 for stop in ahead if stop.arrive_min >= state.now or stop is end)
        if lowest < reserve_kwh(row) - TOLERANCE:
            level = f"{math.floor(lowest / row.battery_kwh * 100)}%, below its reserve of {row.reserve_soc_pct:g}%"
            yield alert("battery", f"{name} will run down to {level}.")
        elif (last := end.arrive_kwh or 0.0) < row.battery_kwh * row.end_soc_pct / 100 - TOLERANCE:
            level = f"{math.floor(last / row.battery_kwh * 100)}%, and not the {row.end_soc_pct:g}% that it should have"
            yield alert("battery", f"{name} will end with {level}.")


def _late_rides(state: State, vehicle: DayVehicle) -> Iterator[tuple[str, str]]:
    first = present_index(state, vehicle)
    began, phrases = aboard_after(state, vehicle.stops[:first]), dict[str, list[str]]()
    for stop in filter(state.is_for_ride, vehicle.stops[first:]):
        request = state.atlas.requests[stop.id]
        if stop.kind == "pickup":
            began[stop.id], verb, due = stop.start_min + request.service_min, "picked up", request.latest
        else:
            verb, due = "set down", min(request.dropoff_latest, began[stop.id] + state.atlas.ride_limit(request))
        if stop.start_min >= state.now and stop.start_min > due + TOLERANCE:
            phrases.setdefault(stop.id, []).append(f"{verb} at {_late(stop.start_min, due)}")
    for ride, parts in phrases.items():
        yield ride, f"Ride {quoted(ride)} will be {', and '.join(parts)}."


def _late(moment: float, due: float) -> str:
    return f"{clock(math.ceil(moment - TOLERANCE))}, {counted(math.ceil(moment - due - TOLERANCE), 'minute')} late"
