"""Variants of a sound problem, made without checking every row again."""

from __future__ import annotations

import copy

from solver.problem import Problem


def varied(problem: Problem, **fields: object) -> Problem:
    """The problem with other fields, which keep it sound. One of rides stays so, even with no request left."""
    twin = copy.copy(problem)
    if "travel" in fields:
        vars(twin).pop("_legs", None)
    vars(twin).update({"has_rides": problem.has_rides} | fields)
    return twin
