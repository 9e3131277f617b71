"""What a plan says about the distances that it was made with."""

from __future__ import annotations

from typing import Any

from planner.roads.survey import has_every_leg
from solver.exports.distances import FROM_TABLE, straight_lines, with_own_legs
from solver.problem import Problem


def describe_distances(problem: Problem, *, by_road: bool) -> dict[str, Any]:
    """For a problem as its tables give it, without road legs."""
    own = len(problem.travel)
    if by_road:
        source, text = "roads", "Road distances from OSRM"
    elif has_every_leg(problem):
        return {"source": "table", "own_legs": own, "text": FROM_TABLE}
    else:
        source, text = "straight_lines", straight_lines(problem)
    return {"source": source, "own_legs": own, "text": with_own_legs(text, own)}
