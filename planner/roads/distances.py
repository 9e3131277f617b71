"""What a plan says about the distances that it was made with."""

from __future__ import annotations

from typing import Any

from planner.roads.survey import has_every_leg
from solver._wording import counted
from solver.problem import Problem


def describe_distances(problem: Problem, *, by_road: bool) -> dict[str, Any]:
    """For a problem as its tables give it, without road legs."""
    own = len(problem.travel)
    if by_road:
        source, text = "roads", "Road distances from OSRM"
    elif has_every_leg(problem):
        return {"source": "table", "own_legs": own, "text": "Distances from the travel table"}
    else:
        factor = "" if problem.detour_factor == 1 else f" \N{MULTIPLICATION SIGN} {problem.detour_factor:g}"
        source, text = "straight_lines", f"Straight lines{factor} at {problem.settings.speed_kmh:g} km/h"
    if own:
        text += f", with {counted(own, 'leg')} from the travel table"
    return {"source": source, "own_legs": own, "text": text}
