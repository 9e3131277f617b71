"""Distances and driving times between all the places of a problem."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from solver.jit.records import Floats
from solver.problem import Place, Problem

EARTH_RADIUS_KM = 6371.0088


def fill_travel(problem: Problem, places: Mapping[str, Place], km: Floats, minutes: Floats) -> None:
    """Write the legs between `places`, which are keyed as in `Leg`: as given, and otherwise estimated."""
    if problem.on_globe:
        points = _on_unit_sphere(np.radians(np.array([(p.lat, p.lon) for p in places.values()], dtype=np.float64)))
    else:
        points = np.array([(place.x, place.y) for place in places.values()], dtype=np.float64).T
    for origin in range(len(places)):  # row by row, so that no temporary is as large as the table
        line = np.sqrt(np.square(points - points[:, origin, None]).sum(axis=0))
        if problem.on_globe:
            line = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(line / 2, 1.0))
        km[origin] = line * problem.detour_factor
        minutes[origin] = km[origin] / problem.settings.speed_kmh * 60

    index = {key: number for number, key in enumerate(places)}
    if problem.travel:
        pairs = [index[leg.origin] for leg in problem.travel], [index[leg.destination] for leg in problem.travel]
        km[pairs] = [leg.km for leg in problem.travel]
        minutes[pairs] = [leg.minutes for leg in problem.travel]


def _on_unit_sphere(radians: Floats) -> Floats:
    lat, lon = radians.T
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
