"""Giving a tour its times and charge levels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.errors import InternalError
from solver.jit.declare import entry, inline
from solver.jit.records import Ints, Table, columns, table
from solver.jit.references import refer
from solver.plan import Route, Stop
from solver.problem import Vehicle
from solver.routing.data import Data, Kind, is_charger
from solver.routing.drains import over_leg
from solver.routing.hooks import schedule
from solver.routing.packing import Packed
from solver.routing.state import AnyState, Times
from solver.routing.stretches import Stretch
from solver.search.solution import Tour


def timed_route(packed: Packed, state: AnyState, tour: Tour, vehicle: Vehicle, end: str = "") -> Route:
    """The tour as the vehicle drives it: at the least cost, leaving as late as does not delay its return."""
    times = times_of(packed.data, state, tour.kind, tour.stops)
    if times is None:
        raise InternalError(f"A route of {vehicle.id} has no schedule.")
    return route_from(packed, tour.stops, times, vehicle, end)


def times_of(data: Data, state: AnyState, kind_index: int, stops: Sequence[int]) -> Table[Times] | None:
    """The schedule of the stops, or None if they are infeasible."""
    times = table(Times, len(stops))
    return times if _schedule(data, state, kind_index, np.array(stops, np.int64), times) else None


def route_from(packed: Packed, nodes: Sequence[int], times: Table[Times], vehicle: Vehicle, end: str = "") -> Route:
    """The nodes with their times, in the words of a plan. `end` picks among the depots that the last stands for."""
    reserve = vehicle.battery_kwh * vehicle.reserve_soc_pct / 100

    def kwh(level: float) -> float | None:
        return round(min(vehicle.battery_kwh, reserve + max(0.0, level)), 6) if vehicle.has_battery else None

    stops = [
        Stop(
            kind=packed.stop_kinds[node],
            id=packed.ids[node],
            arrive_min=round(arrive, 6),
            start_min=round(start, 6),
            depart_min=round(depart, 6),
            arrive_kwh=kwh(before),
            depart_kwh=kwh(after),
        )
        for node, (arrive, start, depart, _, before, after) in zip(nodes, columns(times).tolist(), strict=True)
    ]
    stops[0] = replace(stops[0], kind="start", id=vehicle.depot)
    stops[-1] = replace(stops[-1], id=end or stops[-1].id)
    return Route(vehicle=vehicle.id, stops=stops)


@entry
def _schedule(data: Data, state: AnyState, kind_index: int, stops: Ints, times: Table[Times]) -> bool:
    return schedule(refer(data), refer(state), kind_index, stops, times, 0)


@inline
def fill_levels(
    data: Data, kind: Kind, stretches: Table[Stretch], stops: Ints, payload_kg: float, times: Table[Times], first: int
) -> int:
    """Write each stop's levels and charging time, given the payload at the depot. Returns how many stops charge."""
    level, charges = kind.start_kwh, 0
    for position in range(len(stops)):
        stop, node = times[first + position], data.nodes[stops[position]]
        if position > 0:
            leg = data.legs_from[stops[position - 1]][stops[position]]
            drain = over_leg(data, kind, stops[position - 1], stops[position], leg, payload_kg)
            level = min(level - drain.kwh, drain.cap)
        payload_kg += node.weight_kg if len(data.rides) else -node.weight_kg
        stop.arrive_level, stop.charging = level, 0.0
        if is_charger(data, stops[position]):
            charges += 1
            level, stop.charging = max(level, stretches[charges].level), stretches[charges].charging
        stop.depart_level = level = kind.usable_kwh if node.swaps else level
    return charges
