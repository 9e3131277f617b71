"""What lies ahead of some vehicles, written as an ordinary problem.

Each vehicle starts from a depot of its own at its anchor. A passenger on board is a ride that is picked up there in no
time, and a charger that it is plugged into is a site there with no time to plug in. `rest_packing` keeps other vehicles
away from both. Ids that begin with a space cannot be a user's.

Every limit is widened as far as the present timetable needs. So that is always feasible, whatever rounding has done,
and what had to be put before the dispatcher as late or short gets no worse.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver._atlas import leg_end
from solver._variants import varied
from solver.live.anchors import Anchor, reserve_kwh
from solver.live.state import State
from solver.problem import Depot, Problem, Request, Site, Vehicle


class Easing(NamedTuple):
    """What a vehicle in trouble is let off."""

    minutes: float = 0.0
    """On its passengers' deadlines and the end of its shift."""
    reserve_share: float = 1.0
    most_end_pct: float = 100.0
    charges_aboard: bool = False


class Rest(NamedTuple):
    """The problem, whose vehicles are in the order of the anchors."""

    problem: Problem
    anchors: Sequence[Anchor]
    stand_ins: dict[str, str]
    """See `pack`."""
    deadlines: list[float]
    """By vehicle, a time by which it may end even if its depot or shift says otherwise."""


def own_id(number: int) -> str:
    """Of the vehicle with that number, and of its depot and its charger."""
    return f" {number}"


def rest_of(state: State, anchors: Sequence[Anchor], extra: Sequence[Request], easing: Easing) -> Rest:
    """The rides ahead of these vehicles, and after them the extra ones."""
    taken, problem = _ends_of_others(state, anchors), state.problem
    vehicles = [_vehicle(own_id(number), anchor, taken, easing) for number, anchor in enumerate(anchors)]
    ends = {key for vehicle in vehicles for key in vehicle.end_depots}
    depots, sites = [depot for depot in problem.depots if depot.id in ends], list(_open_sites(state))
    stand_ins: dict[str, str] = {}
    for vehicle, anchor in zip(vehicles, anchors, strict=True):
        depots.append(_depot(state, vehicle.id, anchor))
        if anchor.is_plugged:
            sites.append(replace(state.sites[anchor.stop.id], id=vehicle.id, opens=0, closes=math.inf, stop_min=0))
        keys = (f"depot:{vehicle.id}", f"site:{vehicle.id}", *(f"request:{ride}" for ride in anchor.aboard))
        stand_ins |= dict.fromkeys(keys, leg_end(anchor.stop))
    requests = (*(request for anchor in anchors for request in _rides(state, anchor, easing)), *extra)
    problem = varied(problem, depots=tuple(depots), vehicles=tuple(vehicles), sites=tuple(sites), requests=requests)
    if easing.charges_aboard:
        problem = varied(problem, settings=replace(problem.settings, charge_with_passengers=True))
    deadlines = [_deadline(state, anchor, easing) for anchor in anchors]
    return Rest(problem, anchors, stand_ins, deadlines)


def _ends_of_others(state: State, anchors: Sequence[Anchor]) -> set[str]:
    if not state.problem.settings.exclusive_ends:
        return set()
    ours = {anchor.vehicle.id for anchor in anchors}
    return {other.stops[-1].id for other in state.vehicles if other.id not in ours and other.stops[-1].kind == "end"}


def _open_sites(state: State) -> Iterator[Site]:
    for site in state.problem.sites:
        opens = max(site.opens, state.outages.get(site.id, 0.0))
        if opens <= site.closes and opens < math.inf:
            yield site if opens == site.opens else replace(site, opens=opens)


def _depot(state: State, key: str, anchor: Anchor) -> Depot:
    home = state.atlas.depots[anchor.row.depot]
    closes = anchor.ready if anchor.has_left else max(home.closes, anchor.ready)
    return Depot(id=key, place=state.atlas.place(anchor.stop), company=home.company, closes=closes)


def _vehicle(key: str, anchor: Anchor, taken: set[str], easing: Easing) -> Vehicle:
    row, stops = anchor.row, anchor.vehicle.stops
    levels = {}
    if anchor.kwh is not None:
        planned = stops[-1].arrive_kwh if anchor.ahead else None
        end_pct = min(max(row.end_soc_pct, row.reserve_soc_pct), easing.most_end_pct)
        levels = {
            "start_soc_pct": anchor.kwh / row.battery_kwh * 100,
            "reserve_soc_pct": min(reserve_kwh(row), anchor.kwh) * easing.reserve_share / row.battery_kwh * 100,
            "end_soc_pct": end_pct if planned is None else min(end_pct, planned / row.battery_kwh * 100),
        }
    return replace(
        row,
        id=key,
        depot=key,
        count=1,
        end_depots=[end for end in row.ends if end not in taken],
        shift_start=anchor.ready,
        shift_end=min(row.shift_end, anchor.left_min + row.max_duration_min) + easing.minutes,
        max_duration_min=math.inf if anchor.has_left else row.max_duration_min + easing.minutes,
        fixed_cost=0.0 if anchor.has_left else row.fixed_cost,
        **levels,  # type: ignore[arg-type]
    )


def _deadline(state: State, anchor: Anchor, easing: Easing) -> float:
    """Nil unless the vehicle is already due to end late, or is let off."""
    if not anchor.ahead:
        return 0.0
    end = anchor.ahead[-1]
    limit = state.latest_end(anchor.row, end.id, anchor.left_min)
    return max(limit, end.start_min) + easing.minutes if end.start_min > limit or easing.minutes else 0.0


def _rides(state: State, anchor: Anchor, easing: Easing) -> Iterator[Request]:
    pickups: dict[str, float] = {}
    for stop in anchor.ahead:
        if stop.kind == "pickup":
            pickups[stop.id] = stop.start_min
        elif stop.kind == "dropoff":
            request = state.atlas.requests[stop.id]
            if stop.id in anchor.aboard:
                yield _under_way(state, anchor, request, stop.start_min, easing)
            else:
                yield _widened(state, request, pickups[stop.id], stop.start_min)


def _under_way(state: State, anchor: Anchor, request: Request, dropoff_min: float, easing: Easing) -> Request:
    deadline = min(request.dropoff_latest, anchor.aboard[request.id] + state.atlas.ride_limit(request))
    return replace(
        request,
        place=state.atlas.place(anchor.stop),
        earliest=anchor.ready,
        latest=anchor.ready,
        service_min=0.0,
        max_ride_min=math.inf,
        dropoff_latest=max(deadline, dropoff_min) + easing.minutes,
    )


def _widened(state: State, request: Request, pickup_min: float, dropoff_min: float) -> Request:
    ridden, limit = dropoff_min - pickup_min - request.service_min, state.atlas.ride_limit(request)
    if pickup_min <= request.latest and dropoff_min <= request.dropoff_latest and ridden <= limit:
        return request
    return replace(
        request,
        latest=max(request.latest, pickup_min),
        dropoff_latest=max(request.dropoff_latest, dropoff_min),
        max_ride_min=max(limit, ridden),
    )
