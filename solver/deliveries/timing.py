"""Giving a tour its times and charge levels."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from solver.deliveries.amounts import charging_minutes
from solver.deliveries.data import Data, is_site
from solver.deliveries.packing import Packed
from solver.deliveries.stretches import Worksheet, departure
from solver.errors import InternalError
from solver.jit.declare import entry, inline
from solver.jit.records import Ints, Record, Table, columns, table
from solver.jit.references import refer
from solver.plan import Route, Stop
from solver.problem import Vehicle
from solver.search.solution import Tour


class Times(Record):
    """A stop's moments, and its levels above the reserve."""

    arrive: float
    start: float
    depart: float
    arrive_level: float
    depart_level: float


def timed_route(packed: Packed, sheet: Worksheet, tour: Tour, vehicle: Vehicle) -> Route:
    """The tour as the vehicle drives it: with the least charging, leaving as late as does not delay its return."""
    times = table(Times, len(tour.stops))
    if not _schedule(packed.data, sheet, tour.kind, np.array(tour.stops, np.int64), times):
        raise InternalError(f"A route of {vehicle.id} has no schedule.")
    return route_from(packed, tour.stops, times, vehicle)


def route_from(packed: Packed, nodes: Sequence[int], times: Table[Times], vehicle: Vehicle) -> Route:
    """The nodes with their times, in the words of a plan."""
    reserve = vehicle.battery_kwh * vehicle.reserve_soc_pct / 100

    def kwh(level: float) -> float | None:
        return round(min(vehicle.battery_kwh, reserve + max(0.0, level)), 6) if vehicle.has_battery else None

    kinds = ["start", *("delivery" if node < packed.data.requests else "charge" for node in nodes[1:-1]), "end"]
    stops = [
        Stop(
            kind=kind,
            id=packed.ids[node],
            arrive_min=round(arrive, 6),
            start_min=round(start, 6),
            depart_min=round(depart, 6),
            arrive_kwh=kwh(before),
            depart_kwh=kwh(after),
        )
        for kind, node, (arrive, start, depart, before, after) in zip(
            kinds, nodes, columns(times).tolist(), strict=True
        )
    ]
    return Route(vehicle=vehicle.id, stops=tuple(stops))


@entry
def _schedule(data: Data, sheet: Worksheet, kind_index: int, stops: Ints, times: Table[Times]) -> bool:
    return schedule(refer(data), refer(sheet), kind_index, stops, times, 0)


@inline
def schedule(data: Data, sheet: Worksheet, kind_index: int, stops: Ints, times: Table[Times], first: int) -> bool:
    """Write the times of the stops, from `first` on. False if they are infeasible."""
    if charging_minutes(data, sheet, kind_index, stops, len(stops)) == math.inf:
        return False
    kind, charges = data.kinds[kind_index], 0
    for node in stops:
        charges += is_site(data, node)
    clock, level, charged = max(kind.leaves_from, departure(kind, sheet.stretches, charges)), kind.start_kwh, 0
    for position in range(len(stops)):
        stop, node = times[first + position], data.nodes[stops[position]]
        if position > 0:
            leg = data.legs_from[stops[position - 1]][stops[position]]
            clock, level = clock + leg.minutes, level - leg.km * kind.kwh_per_km
        stop.arrive, stop.start, stop.arrive_level = clock, max(clock, node.opens), level
        clock = stop.start + node.service
        if is_site(data, stops[position]):
            charged += 1
            clock, level = clock + sheet.stretches[charged].charging, max(level, sheet.stretches[charged].level)
        stop.depart, stop.depart_level = clock, level
    return True
