"""Finding the rules that keep one vehicle from serving some requests, by lifting them and putting each back."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Collection
from dataclasses import replace

from solver.editing.draft import INSERTING, REORDERING, complete_plan
from solver.editing.part import Part
from solver.errors import InputError
from solver.problem import Problem

_BOUNDLESS_KWH = 1e7


def _without_range(problem: Problem) -> Problem:
    vehicles = [
        replace(row, battery_kwh=_BOUNDLESS_KWH, start_soc_pct=100, reserve_soc_pct=0, end_soc_pct=0)
        if row.has_battery
        else row
        for row in problem.vehicles
    ]
    return replace(problem, vehicles=vehicles)


def _without_windows(problem: Problem) -> Problem:
    requests = [
        replace(row, earliest=0.0, latest=math.inf, dropoff_earliest=0.0, dropoff_latest=math.inf)
        for row in problem.requests
    ]
    return replace(problem, requests=requests)


def _without_shifts(problem: Problem) -> Problem:
    """Starts stay, since a stop that cannot be reached in time is a matter of its window."""
    vehicles = [replace(row, shift_end=math.inf, max_duration_min=math.inf) for row in problem.vehicles]
    return replace(problem, vehicles=vehicles, depots=[replace(row, closes=math.inf) for row in problem.depots])


def _without_ride_limits(problem: Problem) -> Problem:
    requests = [replace(row, max_ride_min=math.inf) if row.is_ride else row for row in problem.requests]
    return replace(problem, requests=requests)


def _without_capacity(problem: Problem) -> Problem:
    requests = [replace(row, load={}) for row in problem.requests]
    return replace(problem, requests=requests, vehicles=[replace(row, capacity={}) for row in problem.vehicles])


_LIFTS: dict[str, Callable[[Problem], Problem]] = {
    "range": _without_range,
    "site_visits": lambda problem: problem,
    "window": _without_windows,
    "shift": _without_shifts,
    "ride_limit": _without_ride_limits,
    "capacity": _without_capacity,
}
"""Where lifting either of two rules would do, the later is blamed: it tells the dispatcher more."""


def broken_rules(part: Part, with_all_visits: Part) -> list[str]:
    """Rules that must all be lifted for the part to be served, and no others. The second part has no visit limit."""

    def fits(lifted: Collection[str]) -> bool:
        trial = copy.copy(with_all_visits if "site_visits" in lifted else part)
        for rule in lifted:
            trial.problem = _LIFTS[rule](trial.problem)
        try:
            return complete_plan(trial, INSERTING, REORDERING) is not None
        except InputError:  # with exclusive ends, the vehicle does not even get to its end
            return False

    broken = list(_LIFTS)
    for rule in _LIFTS:
        # The part is known to fail with every rule in force.
        if (others := [other for other in broken if other != rule]) and fits(others):
            broken = others
    return broken[::-1]
