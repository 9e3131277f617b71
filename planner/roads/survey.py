"""Asking the road server about a problem, or about a few places that are new to one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from django.conf import settings

from planner.roads.network import Network, legs_from
from planner.roads.osrm import Osrm, Trips
from planner.roads.points import places_of, point_of
from planner.roads.reach import bridge_gaps, main_part
from planner.roads.tables import cached_table, paged_table
from solver.errors import Fault, InputError
from solver.problem import Leg, Place, Problem

_UNREACHABLE = "not connected by road, there and back, to the other places"


class NewLegs(NamedTuple):
    """What `legs_between` finds."""

    legs: list[Leg]
    """Both ways between each new place and every other. Where no road leads, a leg is `IMPASSABLE`."""
    cut_off: dict[str, str]
    """For each new place that cannot be driven to and from, why: words that follow "is"."""


def goes_by_road(problem: Problem, *, wanted: bool | None = None) -> bool:
    """Whether there is a road server, and the problem is on the globe and has legs that its own table lacks.

    Roads that are expressly `wanted` and cannot be had raise `InputError`.
    """
    is_possible = bool(settings.OSRM_URL) and problem.on_globe
    if wanted and not is_possible:
        message = "No road server is set up." if problem.on_globe else "A scenario on a plane has no roads."
        raise InputError([Fault(column="roads", message=message, remedy="Leave this option out.")])
    return is_possible and wanted is not False and not has_every_leg(problem)


def has_every_leg(problem: Problem) -> bool:
    """Whether the problem's own travel table is complete."""
    places = len(places_of(problem))
    given = {(leg.origin, leg.destination) for leg in problem.travel if leg.origin != leg.destination}
    return bool(given) and len(given) == places * (places - 1)


def survey(problem: Problem, should_stop: Callable[[], bool] | None = None) -> Network:
    """The roads of a problem on the globe.

    Raises `InputError` if it is too large or a depot is cut off, `RoadsError` in an outage, and `Abandoned`.
    """
    osrm, places = Osrm(should_stop), places_of(problem)
    _refuse_too_many(len(places), osrm.config.max_places)
    ends = list(places)
    trips, snap_m = cached_table(osrm, [point_of(place) for place in places.values()])
    is_far = snap_m > osrm.config.snap_m
    trips[is_far] = trips[:, is_far] = np.nan
    trips[np.diag_indices(len(ends))] = 0
    _lay_over(trips, ends, problem.travel)

    part = main_part(trips, len(problem.depots))
    bridge_gaps(trips, part)
    trips[~part] = trips[:, ~part] = np.nan
    # A far place that nothing joins makes a part of its own, which must not pass for the main one.
    is_out = ~part | (is_far & (part.sum() == 1))
    cut_off = {ends[n]: _too_far(snap_m[n]) if is_far[n] else _UNREACHABLE for n in np.flatnonzero(is_out)}
    _refuse_depots(problem, cut_off)
    return Network(ends, trips, cut_off)


def legs_between(new: Mapping[str, Place], known: Mapping[str, Place], timeout_s: float | None = None) -> NewLegs:
    """The road legs that a few new places add to the known ones. Both go by their names as ends of a `Leg`.

    `places_of` gives those of a problem. The database is not touched. Raises `RoadsError` in an outage.
    """
    osrm = Osrm(timeout_s=timeout_s)
    known = {end: place for end, place in known.items() if end not in new}
    if not new:
        return NewLegs([], {})
    ends, count = [*new, *known], len(new)
    points = [point_of(place) for place in (*new.values(), *known.values())]
    outward, inward = paged_table(osrm, points[:count], points), paged_table(osrm, points[count:], points[:count])
    snap_m = np.concatenate([outward.snap_m, inward.snap_m])
    is_far = snap_m > osrm.config.snap_m
    out, back = outward.trips, inward.trips
    out[is_far[:count]] = out[:, is_far] = back[is_far[count:]] = back[:, is_far[:count]] = np.nan

    round_trips = out[:, count:, 0] + back[..., 0].T
    is_out = is_far[:count] | (np.isnan(round_trips).all(axis=1) & bool(known))
    cut_off = {ends[n]: _too_far(snap_m[n]) if is_far[n] else _UNREACHABLE for n in np.flatnonzero(is_out)}
    legs = [leg for end, row in zip(new, out, strict=True) for leg in legs_from(end, ends, row)]
    legs += [leg for end, row in zip(known, back, strict=True) for leg in legs_from(end, ends[:count], row)]
    return NewLegs(legs, cut_off)


def _lay_over(trips: Trips, ends: Sequence[str], legs: Iterable[Leg]) -> None:
    numbers = {end: number for number, end in enumerate(ends)}
    for leg in legs:
        trips[numbers[leg.origin], numbers[leg.destination]] = round(leg.km * 1000), round(leg.minutes * 600)


def _too_far(metres: float) -> str:
    distance = f"{metres:,.0f} m" if metres < 1000 else f"{metres / 1000:,.{1 if metres < 10_000 else 0}f} km"
    return f"{distance} from the nearest road on the map"


def _refuse_too_many(places: int, most: int) -> None:
    if places > most:
        message = (
            f"The scenario has {places:,} places (depots, sites, stops and both ends of rides), "
            f"but road distances are limited to {most:,}."
        )
        raise InputError([Fault(message=message, remedy="Split it, drop needless sites, or plan with straight lines.")])


def _refuse_depots(problem: Problem, cut_off: Mapping[str, str]) -> None:
    remedy = "Check its coordinates, and that the road server's map covers it."
    faults = [
        Fault(table="depots", id=depot.id, message=f"The depot is {why}.", remedy=remedy)
        for depot in problem.depots
        if (why := cut_off.get(f"depot:{depot.id}"))
    ]
    if faults:
        raise InputError(faults)
