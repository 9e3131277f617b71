"""The lines that routes take along the roads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby, pairwise

from django.utils import timezone

from planner.roads.errors import Abandoned, RoadsError
from planner.roads.models import Line
from planner.roads.osrm import Osrm
from planner.roads.points import Point, point_of
from solver.problem import Place

Lines = list[list[str | None]]
"""By route and leg, an encoded polyline. It is blank where there is no road, and None where the server did not say."""

_Trip = tuple[Point, Point]


def fetch_lines(osrm: Osrm, tours: Sequence[Sequence[Place]]) -> Lines:
    """The lines from each place of a tour to the next. A plan is good without them, so a failure only leaves gaps."""
    routes = [list(pairwise(map(point_of, tour))) for tour in tours]
    known = _cached(osrm, {trip for trips in routes for trip in trips})
    fetched: dict[_Trip, str] = {}
    with suppress(RoadsError, Abandoned):
        for trips in routes:
            for chain in _unknown_chains(trips, known, osrm.config.table_size - 1):
                fetched.update(zip(chain, _fetch(osrm, chain), strict=True))
    now = timezone.now()
    Line.objects.bulk_create(
        [
            Line(server=osrm.config.url, origin=origin, destination=destination, polyline=line, fetched_at=now)
            for (origin, destination), line in sorted(fetched.items())  # in one order, so that no two writers deadlock
        ],
        ignore_conflicts=True,
    )
    known |= fetched
    return [[known.get(trip) for trip in trips] for trips in routes]


def _cached(osrm: Osrm, trips: set[_Trip]) -> dict[_Trip, str]:
    rows = Line.objects.expire(osrm.config).filter(origin__in={origin for origin, _ in trips})
    wanted = [row[0] for row in rows.values_list("pk", "origin", "destination") if row[1:] in trips]
    found = {(row.origin, row.destination): row.polyline for row in Line.objects.filter(pk__in=wanted)}
    return found | {trip: "" for trip in trips if trip[0] == trip[1]}


def _unknown_chains(trips: list[_Trip], known: dict[_Trip, str], longest: int) -> Iterator[list[_Trip]]:
    for is_known, group in groupby(trips, known.__contains__):
        chain = [] if is_known else list(group)
        yield from (chain[start : start + longest] for start in range(0, len(chain), longest))


def _fetch(osrm: Osrm, chain: list[_Trip]) -> list[str]:
    """One leg without a road, such as a ferry from the user's own table, fails the whole request: halve to find it."""
    if (lines := osrm.lines([chain[0][0], *(destination for _, destination in chain)])) is not None:
        return lines
    half = len(chain) // 2
    return _fetch(osrm, chain[:half]) + _fetch(osrm, chain[half:]) if half else [""]
