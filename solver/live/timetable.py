"""Writing a tour into its vehicle's day.

The vehicle leaves each stop only when it has to, so that it stays free to be sent elsewhere (Gilbert 2021, section
4.5.2), and it goes to its end depot only for the recall or the end of its shift.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from solver.jit.records import columns
from solver.live.anchors import Anchor
from solver.live.charging import level_at
from solver.live.nouns import DayVehicle
from solver.live.rest_packing import RestCore
from solver.live.state import TOLERANCE, State
from solver.plan import Stop
from solver.routing.data import LENIENCE, Data
from solver.routing.state import AnyState
from solver.routing.timing import times_of
from solver.search.solution import Tour


class _Schedule(NamedTuple):
    nodes: tuple[int, ...]
    times: list[tuple[float, ...]]
    """As in `Times`."""


_Scheduler = Callable[[tuple[int, ...]], _Schedule | None]


def timetabled(state: State, core: RestCore, scratch: AnyState, tour: Tour, end: str) -> DayVehicle | None:
    """The tour's vehicle with its new future, which ends at that depot. None if the tour is infeasible."""
    number = core.vehicle_of[tour.kind]
    anchor, tops_up = core.rest.anchors[number], state.problem.settings.charging == "conservative"
    schedule = partial(_schedule, core.packed.data, scratch, tour.kind)
    found = (tops_up and schedule(core.with_plug(tour))) or schedule(tour.stops)
    if not found:
        return None
    found = _without_idle_charges(core, schedule, found, number)
    if not anchor.has_left:
        found = _with_margin(core, schedule, found, tour.kind, state.problem.settings.promise_min)
    stops = _stops(state, core, number, *found)
    stops[-1] = replace(stops[-1], id=end)
    if anchor.vehicle.out_min is None:
        _stay_out(state, anchor, stops)
    if tops_up and stops[-2].kind == "charge" and (len(stops) > 2 or anchor.is_plugged):
        _top_up(state, anchor, stops)
    return replace(anchor.vehicle, stops=(*anchor.vehicle.stops[: anchor.position], *stops))


def _schedule(data: Data, scratch: AnyState, kind: int, nodes: tuple[int, ...]) -> _Schedule | None:
    times = times_of(data, scratch, kind, nodes)
    return None if times is None else _Schedule(nodes, columns(times).tolist())


def _without_idle_charges(core: RestCore, schedule: _Scheduler, found: _Schedule, number: int) -> _Schedule:
    """A site right on the way costs nothing to call at, so a search may leave a stop there that takes no charge."""
    kinds, plug = core.packed.stop_kinds, core.plug(number)
    gains = (after - before for *_, before, after in found.times)
    kept = tuple(
        node
        for node, gain in zip(found.nodes, gains, strict=True)
        if kinds[node] != "charge" or gain > TOLERANCE or node in plug
    )
    return (core.packed.data.metric and kept != found.nodes and schedule(kept)) or found


def _with_margin(core: RestCore, schedule: _Scheduler, found: _Schedule, kind_index: int, minutes: float) -> _Schedule:
    """A plan leaves the depot as late as it can, where the least delay would break a promise. A day leaves sooner."""
    kind = core.packed.data.kinds[kind_index]
    usual, kind.leaves_by = kind.leaves_by, max(kind.leaves_from, found.times[0][2] - minutes - LENIENCE)
    sooner, kind.leaves_by = schedule(found.nodes), usual
    return sooner or found


def standing_by(anchor: Anchor) -> DayVehicle:
    """A vehicle that has not left, with nothing to do."""
    return replace(anchor.vehicle, stops=(_leaving(anchor.stop, anchor.ready),))


def _stops(
    state: State, core: RestCore, number: int, nodes: tuple[int, ...], times: list[tuple[float, ...]]
) -> list[Stop]:
    """From the anchor on."""
    anchor, packed, row = core.rest.anchors[number], core.packed, core.rest.problem.vehicles[number]
    reserve = row.battery_kwh * row.reserve_soc_pct / 100

    def kwh(level: float) -> float | None:
        return min(row.battery_kwh, reserve + max(0.0, level)) if row.has_battery else None

    first = 1 + len(anchor.aboard)
    first += nodes[first] in core.plug(number)
    minutes = columns(packed.data.legs_from).minutes[nodes[first - 1 : -1], nodes[first:]].tolist()
    starts = [start for _, start, *_ in times[first:]]
    leaves = [start - leg for start, leg in zip(starts, minutes, strict=True)]
    stops = [
        Stop(
            kind=packed.stop_kinds[node],
            id=packed.ids[node],
            arrive_min=start,
            start_min=start,
            depart_min=max(start, depart),
            arrive_kwh=kwh(before),
            depart_kwh=kwh(after),
        )
        for node, start, depart, (*_, before, after) in zip(
            nodes[first:], starts, [*leaves[1:], starts[-1]], times[first:], strict=True
        )
    ]
    here = replace(anchor.stop, depart_kwh=kwh(times[first - 1][-1])) if anchor.is_plugged else anchor.stop
    departure = max(anchor.ready, leaves[0])
    if not anchor.has_left:
        departure = min(departure, max(anchor.ready, state.atlas.depots[anchor.row.depot].closes))
        stops[0] = replace(stops[0], arrive_min=min(starts[0], departure + minutes[0]))
    return [_leaving(here, departure), *stops]


def _leaving(stop: Stop, moment: float) -> Stop:
    if stop.kind == "start":
        return replace(stop, arrive_min=moment, start_min=moment, depart_min=moment)
    return replace(stop, depart_min=moment)


def _stay_out(state: State, anchor: Anchor, stops: list[Stop]) -> None:
    """Put off the last leg."""
    last, end = stops[-2:]
    wait = min(state.recall, state.latest_end(anchor.row, end.id, anchor.left_min)) - end.start_min
    if last.kind == "start":
        wait = min(wait, state.atlas.depots[anchor.row.depot].closes - last.depart_min)
    elif not anchor.has_left:
        wait = min(wait, stops[0].depart_min + anchor.row.max_duration_min - end.start_min)
    if wait > TOLERANCE:
        ended = end.start_min + wait
        stops[-2] = _leaving(last, last.depart_min + wait)
        stops[-1] = replace(end, arrive_min=end.arrive_min + wait, start_min=ended, depart_min=ended)


def _top_up(state: State, anchor: Anchor, stops: list[Stop]) -> None:
    """The wait for the last leg is idle time too."""
    last, end = stops[-2:]
    gain = level_at(state, anchor.row, last, last.depart_min) - (last.depart_kwh or 0.0)
    if gain > 0:
        level = min(anchor.row.battery_kwh, (end.arrive_kwh or 0.0) + gain)
        stops[-2] = replace(last, depart_kwh=(last.depart_kwh or 0.0) + gain)
        stops[-1] = replace(end, arrive_kwh=level, depart_kwh=level)
