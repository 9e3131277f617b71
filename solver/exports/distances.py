"""Which distances a plan's routes use, as far as the problem itself can tell."""

from __future__ import annotations

from itertools import pairwise

from solver._atlas import leg_end
from solver._wording import counted
from solver.plan import Plan
from solver.problem import Problem


def distances_used(problem: Problem, plan: Plan) -> str:
    """A phrase such as "Distances from the travel table"."""
    trips = [trip for route in plan.routes for trip in pairwise(map(leg_end, route.stops)) if trip[0] != trip[1]]
    given = sum(problem.given_leg(*trip) is not None for trip in trips)
    if given and given == len(trips):
        return "Distances from the travel table"
    factor = "" if problem.detour_factor == 1 else f" times {problem.detour_factor:g}"
    lines = f"Straight lines{factor} at {problem.settings.speed_kmh:g} km/h"
    return f"{lines}, with {counted(given, 'leg')} from the travel table" if given else lines
