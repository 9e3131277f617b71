"""Tables of any size, put together from the cache and from pages of OSRM's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from django.utils import timezone
from numpy.typing import NDArray

from planner.roads.models import TableRow
from planner.roads.osrm import Osrm, Page
from planner.roads.points import Point

MOST_CACHED_DESTINATIONS = 5000
"""A depot meets new customers every day, and its row must not grow without end."""

Numbers = NDArray[np.int64]


def paged_table(osrm: Osrm, origins: Sequence[Point], destinations: Sequence[Point]) -> Page:
    """Straight from the server, in as many requests as it takes."""
    size = osrm.config.table_size
    trips, snap_m = np.empty((len(origins), len(destinations), 2), np.float32), np.zeros(len(origins))
    for rows in _slices(len(origins), size):
        for columns in _slices(len(destinations), size):
            trips[rows, columns], snapped = osrm.table(origins[rows], destinations[columns])
            # OSRM passes over an isolated scrap of road unless all points of the request are on it.
            snap_m[rows] = np.maximum(snap_m[rows], snapped)
    return Page(trips, snap_m)


def cached_table(osrm: Osrm, points: Sequence[Point]) -> Page:
    """The trips among the points, which may repeat. Only what the cache lacks is asked for."""
    distinct, positions = np.unique(np.array(points, np.int64), return_inverse=True)
    table = _Table(osrm, distinct)
    for rows in table.strips():
        table.fetch(rows)
    return Page(table.trips[np.ix_(positions, positions)], table.snap_m[positions])


def _slices(count: int, size: int) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, count, size))


class _Table:
    """A square table of sorted points, as far as it is known."""

    def __init__(self, osrm: Osrm, points: Numbers) -> None:
        self._osrm, self._points = osrm, points
        self.trips = np.zeros((len(points), len(points), 2), np.float32)
        self.snap_m = np.zeros(len(points))
        self._missing = np.ones((len(points), len(points)), bool)
        self._cached = {
            row.origin: row for row in TableRow.objects.expire(osrm.config).filter(origin__in=points.tolist())
        }
        for row in self._cached.values():
            number, (destinations, trips) = np.searchsorted(points, row.origin), _unpacked(row)
            _, columns, kept = np.intersect1d(points, destinations, assume_unique=True, return_indices=True)
            self.trips[number, columns], self.snap_m[number] = trips[kept], row.snap_m
            self._missing[number, columns] = False

    def strips(self) -> Iterator[Numbers]:
        """The incomplete rows, a page's height at a time. Those of new points go apart, as they lack every column."""
        lacking = self._missing.mean(axis=1)
        for rows in (np.flatnonzero(lacking == 1), np.flatnonzero((lacking > 0) & (lacking < 1))):
            yield from (rows[part] for part in _slices(len(rows), self._osrm.config.table_size))

    def fetch(self, rows: Numbers) -> None:
        """Complete the rows and cache them at once, so that a fetch that is cut short need not begin again."""
        columns = np.flatnonzero(self._missing[rows].any(axis=0))
        page = paged_table(self._osrm, self._points[rows].tolist(), self._points[columns].tolist())
        self.trips[np.ix_(rows, columns)] = page.trips
        self.snap_m[rows] = np.maximum(self.snap_m[rows], page.snap_m)
        TableRow.objects.bulk_create(
            [self._merged(number) for number in rows.tolist()],
            update_conflicts=True,
            unique_fields=("server", "origin"),
            update_fields=("fetched_at", "snap_m", "destinations", "trips"),
        )

    def _merged(self, number: int) -> TableRow:
        origin, destinations, trips = int(self._points[number]), self._points, self.trips[number]
        if earlier := self._cached.get(origin):
            old_destinations, old_trips = _unpacked(earlier)
            others = np.flatnonzero(~np.isin(old_destinations, destinations))
            others = others[: max(0, MOST_CACHED_DESTINATIONS - len(destinations))]
            destinations = np.concatenate([destinations, old_destinations[others]])
            trips = np.concatenate([trips, old_trips[others]])
        return TableRow(
            server=self._osrm.config.url,
            origin=origin,
            fetched_at=earlier.fetched_at if earlier else timezone.now(),
            snap_m=self.snap_m[number],
            destinations=destinations.astype("<i8").tobytes(),
            trips=trips.astype("<f4").tobytes(),
        )


def _unpacked(row: TableRow) -> tuple[Numbers, NDArray[np.float32]]:
    return np.frombuffer(row.destinations, "<i8"), np.frombuffer(row.trips, "<f4").reshape(-1, 2)
