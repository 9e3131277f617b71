"""Which distances a plan's routes use, as far as the problem itself can tell."""

from __future__ import annotations

from itertools import pairwise

from solver._atlas import leg_end
from solver._wording import counted
from solver.plan import Plan
from solver.problem import Problem

FROM_TABLE = "Distances from the travel table"


def distances_used(problem: Problem, plan: Plan) -> str:
    """A phrase such as "Distances from the travel table"."""
    trips = [trip for route in plan.routes for trip in pairwise(map(leg_end, route.stops)) if trip[0] != trip[1]]
    given = sum(problem.given_leg(*trip) is not None for trip in trips)
    return FROM_TABLE if given and given == len(trips) else with_own_legs(straight_lines(problem), given)


def straight_lines(problem: Problem) -> str:
    """How the problem estimates a leg."""
    factor = "" if problem.detour_factor == 1 else f" \N{MULTIPLICATION SIGN} {problem.detour_factor:g}"
    return f"Straight lines{factor} at {problem.settings.speed_kmh:g} km/h"


def with_own_legs(source: str, legs: int) -> str:
    """The source of most distances, and how many the travel table gives."""
    return f"{source}, with {counted(legs, 'leg')} from the travel table" if legs else source
