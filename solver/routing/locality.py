"""Numbering requests so that neighbours get numbers that are close.

The legs that one insertion reads are then close in memory. In a large problem, waiting for memory is the main cost.
"""

from __future__ import annotations

import math

import numpy as np

from solver._variants import varied
from solver.jit.records import Floats, Ints
from solver.problem import Problem, Request
from solver.travel import EARTH_RADIUS_KM

_CELL = 4
"""So many legs share a line of the processor's cache."""


def renumbered(problem: Problem) -> Problem:
    """The same problem, with its requests in such an order."""
    points = np.array([_point(problem, request) for request in problem.requests]).reshape(-1, 3)
    order = _halved(points, np.arange(len(points)))
    return varied(problem, requests=tuple(problem.requests[number] for number in order))


def _point(problem: Problem, request: Request) -> tuple[float, float, float]:
    """In km. A ride is also placed in time, as it meets only the stops that vehicles make at about that time."""
    place, moment = request.place, 0.0
    if request.is_ride:
        moment = max(request.earliest, request.dropoff_earliest) * problem.settings.speed_kmh / 60
    if place.lat is None or place.lon is None:
        return place.x or 0.0, place.y or 0.0, moment
    lat, lon = math.radians(place.lat), math.radians(place.lon)
    return EARTH_RADIUS_KM * lon * math.cos(lat), EARTH_RADIUS_KM * lat, moment


def _halved(points: Floats, numbers: Ints) -> Ints:
    """The numbers in the order of a k-d tree: split across the longest side, again and again."""
    if len(numbers) <= _CELL:
        return numbers
    own = points[numbers]
    numbers, half = numbers[own[:, np.ptp(own, axis=0).argmax()].argsort(kind="stable")], len(numbers) // 2
    return np.concatenate([_halved(points, numbers[:half]), _halved(points, numbers[half:])])
