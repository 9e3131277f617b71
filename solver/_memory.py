"""Refuses a problem whose arrays would not fit in memory, before any of them is made."""

from __future__ import annotations

import os
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from solver._sizes import MB, SEARCH_MB
from solver.errors import Fault, InputError
from solver.problem import Problem

_FLOAT = 8
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def refuse_oversized(problem: Problem, threads: int = 1, *, elsewhere: bool = False) -> None:
    """Raises `InputError` if a search on that many threads needs more than the limit or the machine allows.

    For a search that will run `elsewhere`, only the limit counts.
    """
    needed_mb = least_bytes(problem, threads) // MB
    smaller = "Split the scenario by area or day, or leave out far sites"
    is_set = elsewhere or SEARCH_MB.value <= machine_mb()
    if needed_mb > (SEARCH_MB.value if is_set else machine_mb()):
        most = f"the limit is {SEARCH_MB.value:,}" if is_set else f"this machine has {machine_mb():,.0f}"
        message = f"Planning {_nodes(problem):,} places needs at least {needed_mb:,} MB of memory, but {most}."
        raise InputError([Fault(message=message, remedy=SEARCH_MB.remedy(smaller) if is_set else f"{smaller}.")])


def least_bytes(problem: Problem, threads: int = 1) -> int:
    """The arrays that grow with a product of two sizes. It errs low, so that nothing is refused that would fit."""
    nodes, kinds = _nodes(problem), _kinds(problem)
    legs = nodes**2 * 2 * _FLOAT * (2 if problem.travel else 1)  # km and minutes; given ones in both orders
    loads = nodes * len({thing for request in problem.requests for thing in request.carried}) * _FLOAT
    costs_alone = threads * len(problem.requests) * kinds * _FLOAT
    used = {key for site in problem.sites for key in (site.charger, *site.candidates)}
    curves = {charger.curve for charger in problem.chargers if charger.id in used}
    powers = len(curves) + len({site.power_kw for site in problem.sites if site.power_kw})
    steps = kinds * powers * max([1, *map(len, curves)]) * 2 * _FLOAT
    return legs + loads + costs_alone + steps


def _nodes(problem: Problem) -> int:
    outlets = sum(len(site.candidates) or 1 for site in problem.sites if site.build is not False)
    return len(problem.requests) * (2 if problem.has_rides else 1) + outlets + len(problem.depots)


def _kinds(problem: Problem) -> int:
    """Vehicles that differ in more than their names, once for each place at which they may end."""
    places = {depot.id: depot.place for depot in problem.depots}
    alike = {
        (places[row.depot], repr(replace(row, id="", name="", count=1, depot="", end_depots=()))): row
        for row in problem.vehicles
        if row.count
    }
    return sum(len({places[end] for end in row.ends}) for row in alike.values())


@cache
def machine_mb() -> float:
    """The memory of this machine or container, or infinity where the system does not tell."""
    sizes = [float("inf")]
    with suppress(AttributeError, ValueError, OSError):
        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no limit is written "max"
            sizes.append(int(Path(path).read_text(encoding="ascii")))
    return min(size for size in sizes if size > 0) / MB
