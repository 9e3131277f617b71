"""Distances and driving times between all the places of a problem."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solver.jit.records import Floats
from solver.problem import Place, Problem

EARTH_RADIUS_KM = 6371.0088


def fill_travel(problem: Problem, places: Sequence[tuple[str, Place]], km: Floats, minutes: Floats) -> None:
    """Write the legs between `places`, as given and otherwise estimated. They are keyed as in `Leg`, and may repeat."""
    if problem.on_globe:
        points = _on_unit_sphere(np.radians(np.array([(p.lat, p.lon) for _, p in places], dtype=np.float64)))
    else:
        points = np.array([(place.x, place.y) for _, place in places], dtype=np.float64).T
    for origin in range(len(places)):  # row by row, so that no temporary is as large as the table
        line = np.sqrt(np.square(points - points[:, origin, None]).sum(axis=0))
        if problem.on_globe:
            line = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(line / 2, 1.0))
        km[origin] = line * problem.detour_factor
        minutes[origin] = km[origin] / problem.settings.speed_kmh * 60

    index = {key: number for number, (key, _) in enumerate(places)}
    if given := [leg for leg in problem.travel if leg.origin in index and leg.destination in index]:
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
