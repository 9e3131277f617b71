"""Stopping a vehicle for good where it is, because it has broken down or run flat."""

from __future__ import annotations

from dataclasses import replace

from solver._wording import quoted
from solver.live.anchors import aboard_after, present_index
from solver.live.nouns import Alert, DayVehicle
from solver.live.state import STRANDED, State
from solver.live.whereabouts import place_now

BROKEN = "is out of service"
"""The one cause of a halt that is not the battery."""


def halted(state: State, vehicle: DayVehicle, why: str) -> tuple[State, list[str]]:
    """With the vehicle standing where it is and its passengers stranded there, and the rides that it leaves."""
    place, index = place_now(state, vehicle), present_index(state, vehicle)
    stop = vehicle.stops[index]
    made = vehicle.stops[:index]
    if index == 0 or stop.start_min <= state.now:
        times = min(stop.arrive_min, state.now), min(stop.start_min, state.now)
        made += (replace(stop, arrive_min=times[0], start_min=times[1], depart_min=state.now),)
    left = [stop.id for stop in vehicle.stops[len(made) :] if stop.kind == "pickup" and state.is_for_ride(stop)]
    state = state.with_vehicles([replace(vehicle, stops=made, out_min=state.now, halted_at=place)])
    state = state.but(alerts=tuple(alert for alert in state.alerts if alert.vehicle != vehicle.id))
    name = f"Vehicle {quoted(vehicle.id)}"
    if vehicle.out_min is None and why != BROKEN:
        message = f"{name} {why}, and has to stay where it is."
        state = state.with_alert(Alert(id=0, raised_min=state.now, kind="battery", message=message, vehicle=vehicle.id))
    for ride in aboard_after(state, made):
        message = f"Ride {quoted(ride)} is stranded. {name} {why}. Book a new ride from where it stands."
        alert = Alert(id=0, raised_min=state.now, kind=STRANDED, message=message, ride=ride, place=place)
        state = state.with_fate(ride, STRANDED, f"{name} {why}.").with_alert(alert)
    return state, left
