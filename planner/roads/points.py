"""The places of a problem by the names that legs use, and their coordinates as OSRM resolves them."""

from __future__ import annotations

from itertools import pairwise

from solver._atlas import Atlas, leg_end
from solver.plan import Plan
from solver.problem import DROPOFF_SUFFIX, Place, Problem

Point = int
"""Latitude and longitude in millionths of a degree, packed into one number that numpy and the database can look up."""

_MICRO = 1_000_000


def point_of(place: Place) -> Point:
    """The point of a place on the globe."""
    if place.lat is None or place.lon is None:
        raise ValueError("A place on a plane has no roads.")
    return round((place.lat + 90) * _MICRO) << 32 | round((place.lon + 180) * _MICRO)


def lon_lat(point: Point) -> str:
    """As OSRM's URLs have it."""
    lat, lon = divmod(point, 1 << 32)
    return f"{lon / _MICRO - 180:.6f},{lat / _MICRO - 90:.6f}"


def places_of(problem: Problem) -> dict[str, Place]:
    """Every place, under its name as the end of a `Leg`. Depots come first."""
    return {
        **{f"depot:{depot.id}": depot.place for depot in problem.depots},
        **{f"site:{site.id}": site.place for site in problem.sites},
        **{f"request:{request.id}": request.place for request in problem.requests},
        **{f"request:{ride.id}{DROPOFF_SUFFIX}": ride.dropoff for ride in problem.requests if ride.dropoff},
    }


def trips_of(plan: Plan) -> set[tuple[str, str]]:
    """The ends of every leg that the plan's figures rest on: those driven, and the direct trip of each ride."""
    trips = {(leg_end(a), leg_end(b)) for route in plan.routes for a, b in pairwise(route.stops)}
    pickups = (leg_end(stop) for route in plan.routes for stop in route.stops if stop.kind == "pickup")
    return trips | {(pickup, pickup + DROPOFF_SUFFIX) for pickup in pickups}


def tours_of(problem: Problem, plan: Plan) -> list[list[Place]]:
    """For each route, the places of its stops."""
    atlas = Atlas(problem)
    return [[atlas.place(stop) for stop in route.stops] for route in plan.routes]
