"""Choosing operators by a roulette wheel whose weights follow their success (Ropke and Pisinger 2006)."""

from __future__ import annotations

from solver.jit.declare import inline, kernel
from solver.methods.parts.judging import REJECTED
from solver.methods.parts.search import SPOKES, Search
from solver.search.chance import uniform

_LEAST_WEIGHT = 0.01
"""So that no operator is lost for good."""


@kernel
def spin(search: Search, wheel: int, first: int, end: int) -> int:
    """One of the operators from `first` up to `end`."""
    spokes, total = search.wheels[wheel], 0.0
    for number in range(first, end):
        total += spokes[number].weight
    mark = total * uniform(search.state.dice[0])
    for number in range(first, end - 1):
        mark -= spokes[number].weight
        if mark < 0.0:
            return number
    return end - 1


@inline
def reward(search: Search, wheel: int, operator: int, verdict: int, scores: tuple[int, int, int]) -> None:
    """Count a use. The scores are for a new best, a better solution and another that was kept."""
    spoke = search.wheels[wheel][operator]
    spoke.uses += 1
    if verdict != REJECTED:
        spoke.score += scores[verdict]


@kernel
def reweigh(search: Search, wheel: int, reaction: float) -> None:
    """End a segment: move each weight by that share towards its operator's mean score."""
    for number in range(SPOKES):
        spoke = search.wheels[wheel][number]
        if spoke.uses:
            spoke.weight = max(_LEAST_WEIGHT, spoke.weight + reaction * (spoke.score / spoke.uses - spoke.weight))
        spoke.score, spoke.uses = 0.0, 0
