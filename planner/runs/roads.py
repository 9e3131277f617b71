"""A worker's part in a run by road: it fetches the legs once, and the lines of each plan."""

from __future__ import annotations

import time
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from django.db.models import QuerySet

from planner.roads.errors import RoadsError
from planner.roads.lines import Lines, fetch_lines
from planner.roads.network import Network
from planner.roads.osrm import Osrm
from planner.roads.points import tours_of
from planner.roads.survey import survey
from solver._atlas import leg_end
from solver.plan import Plan
from solver.problem import Problem

HASTY_S = 2.0
"""How long the lines of a passing plan may take. The heartbeat waits for them."""


def kept_network(snapshot: QuerySet[Any], problem: Problem, should_stop: Callable[[], bool]) -> Network:
    """The roads in this one snapshot, fetched if it has none. The first stay, so that all attempts' plans compare."""
    stored = snapshot.values_list("network", flat=True)
    if (packed := stored.first()) is None:
        network = survey(problem, should_stop)
        if snapshot.filter(network=None).update(network=network.packed()) or (packed := stored.first()) is None:
            return network
    return Network.unpacked(packed)


def lines_of(problem: Problem, plan: Plan, *, hasty: bool = False) -> Lines:
    """The lines of the plan's legs, as far as the road server gives them."""
    tours, deadline = tours_of(problem, plan), time.monotonic() + HASTY_S
    try:
        osrm = Osrm(lambda: time.monotonic() > deadline, HASTY_S) if hasty else Osrm()
    except RoadsError:  # OSRM_URL has been unset since the legs were fetched
        return [[None] * (len(tour) - 1) for tour in tours]
    return fetch_lines(osrm, tours)


def lines_after_edit(problem: Problem, before: Plan, lines: Lines | None, after: Plan) -> Lines:
    """The lines of an edited plan. Those that the earlier plan has need no road server."""
    known = {
        trip: line
        for route, drawn in zip(before.routes, lines or (), strict=False)
        for trip, line in zip(pairwise(map(leg_end, route.stops)), drawn, strict=True)
    }
    return [
        [known.get(trip) or line for trip, line in zip(pairwise(map(leg_end, route.stops)), drawn, strict=True)]
        for route, drawn in zip(after.routes, lines_of(problem, after, hasty=True), strict=True)
    ]


def missing_lines(lines: Lines | None) -> int:
    """How many legs the road server gave no answer for."""
    return sum(route.count(None) for route in lines or ())
