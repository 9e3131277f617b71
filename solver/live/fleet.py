"""The vehicles of a day: naming them, keeping spare ones at hand, and where each one is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import count

from solver._wording import quoted
from solver.live.anchors import aboard_after, present_index
from solver.live.nouns import Alert, DayVehicle
from solver.live.state import STRANDED, State
from solver.plan import Stop
from solver.problem import Place, Vehicle

_MOST_LISTED = 200
"""A row with more vehicles than this has only some spare ones listed at a time."""
_SPARES = 2


def vehicle_id(row: Vehicle, taken: Collection[str], rows: Collection[str]) -> str:
    """For one more vehicle of the row."""
    if row.count == 1:
        return row.id
    return next(key for number in count(1) if (key := f"{row.id}#{number}") not in taken and key not in rows)


def with_spares(state: State) -> State:
    """With the vehicles listed that stand by at their depots."""
    listed = Counter(vehicle.row for vehicle in state.vehicles)
    spare = Counter(v.row for v in state.vehicles if len(v.stops) == 1 and v.out_min is None)
    taken, added = {vehicle.id for vehicle in state.vehicles}, []
    for row in state.problem.vehicles:
        left = row.count - listed[row.id]
        for _ in range(int(left if row.count <= _MOST_LISTED else min(left, _SPARES - spare[row.id]))):
            added.append(DayVehicle(id=vehicle_id(row, taken, state.rows), row=row.id, stops=(_start(state, row),)))
            taken.add(added[-1].id)
    return state.but(vehicles=(*state.vehicles, *added)) if added else state


def _start(state: State, row: Vehicle) -> Stop:
    at = state.earliest_start(row)
    kwh = row.battery_kwh * row.start_soc_pct / 100 if row.has_battery else None
    return Stop(kind="start", id=row.depot, arrive_min=at, start_min=at, depart_min=at, arrive_kwh=kwh, depart_kwh=kwh)


def carrier_of(vehicles: Iterable[DayVehicle], ride: str) -> tuple[DayVehicle, list[Stop]]:
    """The one of the vehicles that serves the ride, with its pickup and drop-off."""
    found = ((v, [s for s in v.stops if s.id == ride and s.kind in ("pickup", "dropoff")]) for v in vehicles)
    return next((vehicle, stops) for vehicle, stops in found if stops)


def share_of_leg(state: State, vehicle: DayVehicle) -> float:
    """How much the vehicle has driven of the way to its present stop."""
    index = present_index(state, vehicle)
    left, arrives = vehicle.stops[index - 1].depart_min, vehicle.stops[index].arrive_min
    if not index or state.now >= arrives:
        return 1.0
    held = state.standstills.get(vehicle.id)
    _, left, share = held if held and held.stop == index else (index, left, 0.0)
    return share if state.now <= left else share + (1 - share) * (state.now - left) / (arrives - left)


def place_now(state: State, vehicle: DayVehicle) -> Place:
    """Where the vehicle is, taking its leg for a straight line."""
    index, share = present_index(state, vehicle), share_of_leg(state, vehicle)
    ahead = state.atlas.place(vehicle.stops[index])
    if vehicle.halted_at or share == 1.0:
        return vehicle.halted_at or ahead
    behind = vars(state.atlas.place(vehicle.stops[index - 1]))
    return Place(
        **{axis: behind[axis] + (to - behind[axis]) * share for axis, to in vars(ahead).items() if to is not None}
    )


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


BROKEN = "is out of service"
