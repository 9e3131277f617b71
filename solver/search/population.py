"""A few good solutions that differ from one another, so that the search does not stake all on one."""

from __future__ import annotations

import random
from itertools import pairwise

from solver.search.solution import Solution

_SIZE = 5
_LEAST_DIFFERENCE = 0.12
"""Solutions that differ in a smaller share of their legs count as the same."""


class Population:
    """The best distinct solutions met, best first."""

    def __init__(self, first: Solution, requests: int, counts_routes: bool) -> None:
        self._requests, self._counts_routes = requests, counts_routes
        self._members = [first]

    @property
    def best(self) -> Solution:
        """The best solution met."""
        return self._members[0]

    def add(self, *solutions: Solution) -> bool:
        """Take the solutions in. True if one of them is the new best."""
        before = self._rank(self.best)
        ranked = sorted([*self._members, *solutions], key=self._rank)
        kept: list[tuple[Solution, set[tuple[int, int]]]] = []
        for member in ranked:
            legs = self._legs(member)
            is_distinct = all(len(legs - others) > _LEAST_DIFFERENCE * len(legs) for _, others in kept)
            if is_distinct and self._rank(member)[:2] == self._rank(ranked[0])[:2]:
                kept.append((member, legs))
        self._members = [member for member, _ in kept[:_SIZE]]
        return self._rank(self.best) < before

    def pick(self, dice: random.Random) -> Solution:
        """The better of two members drawn at random."""
        return self._members[min(dice.randrange(len(self._members)) for _ in range(2))]

    def _rank(self, solution: Solution) -> tuple[int, int, float]:
        return solution.rank(self._counts_routes)

    def _legs(self, solution: Solution) -> set[tuple[int, int]]:
        """Which request follows which. A negative number stands for the start of a kind of vehicle."""
        return {
            leg
            for tour in solution.tours
            for leg in pairwise([-1 - tour.kind, *(node for node in tour.stops if node < self._requests)])
        }
