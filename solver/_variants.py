"""Variants and parts of a sound problem, made without checking every row again."""

from __future__ import annotations

import copy
from collections.abc import Collection

from solver.problem import Leg, Problem


def varied(problem: Problem, **fields: object) -> Problem:
    """The problem with other fields, which keep it sound. One of rides stays so, even with no request left."""
    twin = copy.copy(problem)
    if "travel" in fields:
        vars(twin).pop("_legs", None)
    vars(twin).update({"has_rides": problem.has_rides} | fields)
    return twin


def given_between(problem: Problem, keys: Collection[str]) -> list[Leg]:
    """The rows of the travel table that have both ends among the keys."""
    if len(keys) ** 2 < len(problem.travel):
        return [leg for origin in keys for end in keys if (leg := problem.given_leg(origin, end))]
    return [leg for leg in problem.travel if leg.origin in keys and leg.destination in keys]
