"""Depots, sites and requests as JSON for a map."""

from __future__ import annotations

import math
from typing import Any

from planner.scenarios import storage
from planner.scenarios.models import Scenario
from planner.scenarios.remembering import for_each_revision
from solver.problem import Depot, Place, Problem, Request, Site

Json = dict[str, Any]


@for_each_revision
def places(scenario: Scenario) -> Json:
    """Every point of a scenario, each with the key of its row."""
    problem = storage.load_without_travel(scenario)
    described = {
        "depots": [describe_depot(depot) for depot in problem.depots],
        "sites": [describe_site(problem, site) for site in problem.sites],
        "requests": [describe_request(request) for request in problem.requests],
    }
    for table, points in described.items():
        for point, key in zip(points, storage.keys_of(scenario, table), strict=True):
            point["key"] = str(key)
    return {"on_globe": problem.on_globe, "has_rides": problem.has_rides, **described}


def describe_depot(depot: Depot) -> Json:
    return describe_point(depot) | {
        "company": depot.company,
        "opens_min": depot.opens,
        "closes_min": limit(depot.closes),
    }


def describe_site(problem: Problem, site: Site, built_with: str | None = None) -> Json:
    """A candidate site has no charger and no power, unless a plan builds it with one."""
    is_open = built_with or not site.candidates
    names = {charger.id: charger.name or charger.id for charger in problem.chargers}
    return describe_point(site) | {
        "company": site.company,
        "opens_min": site.opens,
        "closes_min": limit(site.closes),
        "charger": site.charger or built_with,
        "charger_name": names.get(site.charger or built_with or ""),
        "power_kw": max((kw for _, kw in problem.curve_at(site, built_with)), default=None) if is_open else None,
        "swap_min": problem.swap_at(site, built_with) if is_open else None,
        "plugs": site.plugs,
        "candidates": list(site.candidates),
        "candidate_names": [names[charger] for charger in site.candidates],
        "build": site.build,
    }


def describe_request(request: Request) -> Json:
    return describe_point(request) | {
        "company": request.company,
        "earliest_min": request.earliest,
        "latest_min": limit(request.latest),
        "service_min": request.service_min,
        "load": dict(request.carried),
        "dropoff": _describe_dropoff(request),
    }


def _describe_dropoff(request: Request) -> Json | None:
    if request.dropoff is None:
        return None
    window = {"earliest_min": request.dropoff_earliest, "latest_min": limit(request.dropoff_latest)}
    return describe_place(request.dropoff) | window


def describe_point(point: Depot | Site | Request) -> Json:
    return {"id": point.id, "name": point.name, **describe_place(point.place)}


def describe_place(place: Place) -> Json:
    return {"lat": place.lat, "lon": place.lon, "x": place.x, "y": place.y}


def limit(value: float) -> float | None:
    """JSON has no infinity, so "no limit" is null."""
    return None if value == math.inf else value
