"""What a run was planned on, for all that shows, exports or drives its plan. None of it asks the road server."""

from __future__ import annotations

import json
from datetime import datetime
from functools import lru_cache
from itertools import pairwise
from typing import Any

import polyline
from django.http import Http404
from django.shortcuts import get_object_or_404

from planner.roads.distances import describe_distances
from planner.roads.network import Network
from planner.roads.points import tours_of, trips_of
from planner.runs.models import Run, Snapshot
from planner.runs.plan_text import plan_from_text
from solver.formats import problem_from_tables
from solver.options import Options
from solver.plan import Plan
from solver.problem import Place, Problem

Position = tuple[float, float]
"""Latitude and longitude or, on a plane, y and x."""


def run_problem(run: Run) -> Problem:
    """The problem that the run was planned on, with all its road legs. The run's plan passes `check` against it.

    Sites that no road reaches are left out. Such requests are in it, as the plan lists them, with `IMPASSABLE` legs.
    A thousand places take seconds: where the plan is only read, use `plan_problem`.
    """
    problem = _with_all_legs(run.pk, run.created_at) if run.roads else own_problem(run)
    return Options(**run.options).applied_to(problem)


def plan_problem(run: Run, plan: Plan) -> Problem:
    """As `run_problem`, with only the road legs that it takes to check and describe this one plan. It is quick."""
    network = run_network(run)
    problem = network.to_check(own_problem(run), trips_of(plan)) if network else own_problem(run)
    return Options(**run.options).applied_to(problem)


def own_problem(run: Run) -> Problem:
    """The scenario as it was when the run was started, without road legs."""
    return _from_tables(run.pk, run.created_at)


def run_network(run: Run) -> Network | None:
    """The roads that the run was planned on, if it was. Raises `Http404` until the worker has fetched them."""
    return _network(run.pk, run.created_at) if run.roads else None


def run_plan(run: Run) -> Plan:
    """The plan of a run that has one."""
    return plan_from_text(run.plan)


def leg_lines(run: Run) -> list[list[list[Position]]]:
    """By route and leg of the run's plan, the line from the one stop to the next: along its road, or else straight."""
    tours = tours_of(own_problem(run), run_plan(run))
    lines = run.lines or [[None] * (len(tour) - 1) for tour in tours]
    return [
        [
            [_position(origin), *polyline.decode(line or ""), _position(destination)]
            for (origin, destination), line in zip(pairwise(tour), route_lines, strict=True)
        ]
        for tour, route_lines in zip(tours, lines, strict=True)
    ]


def run_distances(run: Run) -> dict[str, Any]:
    """Which distances the run's plan was made with, also where it is older than `Run.distances`."""
    stored: dict[str, Any] | None = run.distances
    return stored or describe_distances(own_problem(run), by_road=run.roads)


def plan_file(run: Run) -> str:
    """The text of the run's plan file."""
    return json.dumps(json.loads(run.plan) | {"distances": run_distances(run)}, allow_nan=False) + "\n"


def _position(place: Place) -> Position:
    if place.lat is None or place.lon is None:
        return place.y or 0.0, place.x or 0.0
    return place.lat, place.lon


# A snapshot never changes, and is wanted for each better plan. The time tells a restored database's runs apart.
@lru_cache(maxsize=4)
def _from_tables(run_id: int, created_at: datetime) -> Problem:
    return problem_from_tables(get_object_or_404(Snapshot.objects.only("tables"), run=run_id).tables)


@lru_cache(maxsize=4)
def _network(run_id: int, created_at: datetime) -> Network:
    packed = Snapshot.objects.filter(run=run_id).values_list("network", flat=True).first()
    if packed is None:
        raise Http404("The run has no road legs.")
    return Network.unpacked(packed)


@lru_cache(maxsize=1)
def _with_all_legs(run_id: int, created_at: datetime) -> Problem:
    return _network(run_id, created_at).to_check(_from_tables(run_id, created_at))
