"""Why a ride cannot be taken, and the nearest times at which it could."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from solver._atlas import naming
from solver._wording import clock, quoted
from solver.live.anchors import Anchor
from solver.live.nouns import DayVehicle, Offer
from solver.live.replanning import Replanner
from solver.live.state import State
from solver.problem import Request
from solver.routing.reasons import clash, overloads, too_big
from solver.search.solution import Solution

_SHIFTS = range(5, 645, 5)
"""The minutes by which a refused ride is tried earlier and later."""


def impossibility(state: State, anchors: Sequence[Anchor], request: Request) -> Offer | None:
    """The refusal of a ride that no other time would help."""
    if not anchors:
        return _refusal(request, "fleet", "No vehicle is in service any more.")
    rows = {anchor.row.id: anchor.row for anchor in _of_company(state, anchors, request)}
    if not rows:
        return _refusal(request, "company", f"The company {quoted(request.company)} has no vehicle in service.")
    if all(overloads(request, row) for row in rows.values()):
        return _refusal(request, "capacity", f"No vehicle in service has room: {too_big(request, [*rows.values()])}.")
    if trouble := clash(request, state.atlas.direct_min(request), state.atlas.ride_limit(request) + 1e-7):
        return _refusal(request, "window", f"The ride is impossible as asked: {trouble}.")
    return None


def why_not(state: State, anchors: Sequence[Anchor], replanner: Replanner | None, request: Request) -> Offer:
    """The refusal of a ride that did not fit. It spoils the replanner."""
    latest = min(request.latest, request.dropoff_latest - state.atlas.direct_min(request) - request.service_min)
    if latest < state.now:
        return _refusal(request, "window", f"It is too late: the pickup had to be by {clock(math.floor(latest))}.")
    able = [anchor for anchor in _of_company(state, anchors, request) if not overloads(request, anchor.row)]
    soonest = min(anchor.ready + state.atlas.leg(anchor.stop, naming("pickup", request.id))[1] for anchor in able)
    if soonest > latest:
        times = f"before {clock(math.ceil(soonest))}, and it has to be by {clock(math.floor(latest))}"
        return _refusal(request, "window", f"No suitable vehicle can be at the pickup {times}.")
    has_batteries = any(anchor.row.has_battery for anchor in able)
    if replanner and has_batteries and replanner.inserted_without_batteries(request):
        return _refusal(request, "range", "A vehicle has the time for it, but none has the charge or time to get it.")
    return _refusal(request, "fleet", "Every suitable vehicle is taken up by other rides, or is off its shift by then.")


def alternatives(state: State, replanner: Replanner, request: Request) -> Iterator[tuple[Request, list[DayVehicle]]]:
    """The ride moved to the nearest earlier and later time at which it fits, each with the vehicles that change.

    A wider window never fits worse, so the least widening on each side is found by bisection.
    """

    @cache
    def widened(minutes: int) -> Solution | None:
        return replanner.inserted_as(_moved(request, min(0, minutes), max(0, minutes)))

    has_past = max(request.earliest, request.dropoff_earliest) > state.now
    for sign in (-1, 1) if has_past else (1,):
        if widened(sign * _SHIFTS[-1]):
            least = bisect_left(_SHIFTS[:-1], True, key=lambda minutes: bool(widened(sign * minutes)))
            shift = sign * _SHIFTS[least]
            # Its other end may rest on the old window, so the moved one is only narrowed if that fits too.
            for moved in (_moved(request, shift, shift), _moved(request, min(0, shift), max(0, shift))):
                if (found := replanner.inserted_as(moved)) and (vehicles := replanner.changes(found)):
                    yield moved, vehicles
                    break


def _moved(request: Request, opening: float, closing: float) -> Request:
    """With the times that were given moved by so many minutes."""

    def move(opens: float, closes: float) -> tuple[float, float]:
        opens = max(0.0, opens + opening) if opens else 0.0
        return opens, max(opens, closes + closing)

    earliest, latest = move(request.earliest, request.latest)
    first, last = move(request.dropoff_earliest, request.dropoff_latest)
    return replace(request, earliest=earliest, latest=latest, dropoff_earliest=first, dropoff_latest=last)


def _of_company(state: State, anchors: Sequence[Anchor], request: Request) -> list[Anchor]:
    return [anchor for anchor in anchors if request.company in ("", state.atlas.depots[anchor.row.depot].company)]


def _refusal(request: Request, cause: str, reason: str) -> Offer:
    return Offer(request=request, cause=cause, reason=reason)
