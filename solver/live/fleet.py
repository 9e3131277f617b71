"""The vehicles of a day: naming them, keeping spare ones at hand, and finding the one that has a ride."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import count

from solver.live.nouns import DayVehicle
from solver.live.state import State
from solver.plan import Stop
from solver.problem import Vehicle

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
