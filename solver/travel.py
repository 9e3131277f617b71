"""Distances and driving times between all the places of a problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from solver._variants import given_between
from solver.jit.records import Floats
from solver.problem import Place, Problem

EARTH_RADIUS_KM = 6371.0088
_BLOCK_CELLS = 1 << 14


def row_blocks(size: int) -> Iterator[slice]:
    """The rows of a square table in blocks, so that temporaries stay small enough for the processor's cache."""
    step = max(1, _BLOCK_CELLS // max(1, size))
    return (slice(first, min(first + step, size)) for first in range(0, size, step))


def fill_travel(problem: Problem, places: Sequence[tuple[str, Place]], km: Floats, minutes: Floats) -> None:
    """Write the legs between `places`, as given and otherwise estimated. They are keyed as in `Leg`, and may repeat."""
    if problem.on_globe:
        points = _on_unit_sphere(np.radians(np.array([(p.lat, p.lon) for _, p in places], dtype=np.float64)))
    else:
        points = np.array([(place.x, place.y) for _, place in places], dtype=np.float64).T
    for rows in row_blocks(len(places)):
        line = np.sqrt(sum(np.square(axis - axis[rows, None]) for axis in points))
        if problem.on_globe:
            line = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(line / 2, 1.0))
        km[rows] = line = line * problem.detour_factor
        minutes[rows] = line / problem.settings.speed_kmh * 60

    index = {key: number for number, (key, _) in enumerate(places)}
    if given := given_between(problem, index.keys()):
        pairs = [index[leg.origin] for leg in given], [index[leg.destination] for leg in given]
        km[pairs] = [leg.km for leg in given]
        minutes[pairs] = [leg.minutes for leg in given]
        repeats = [number for number, (key, _) in enumerate(places) if index[key] != number]
        originals = [index[places[number][0]] for number in repeats]
        for table in (km, minutes):
            table[repeats] = table[originals]
            table[:, repeats] = table[:, originals]


def _on_unit_sphere(radians: Floats) -> Floats:
    lat, lon = radians.T
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
