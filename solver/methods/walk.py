"""One thread of a published method, as its driver sees it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import cast

import numpy as np

from solver.jit.records import columns
from solver.methods.entry import Entry
from solver.methods.parts.search import MOST_PENDING, new_search
from solver.routing.annealing import enqueue
from solver.routing.core import RoutingCore
from solver.routing.searcher import RoutingSearcher
from solver.search.budget import Budget
from solver.search.solution import Layout, Solution
from solver.search.strand import Aim, Spell, Strand


class Walk:
    """A draft, and the kernel that changes it."""

    def __init__(self, core: RoutingCore, budget: Budget, strand: Strand, entry: Entry, variant: int = 0) -> None:
        self.core, self.budget, self.strand, self.dice = core, budget, strand, strand.dice
        self.start: Solution | None = None
        """A solution to go on from instead of building one."""
        self.searcher = cast(RoutingSearcher, strand.searcher)
        self.search = new_search(core.packed, self.searcher.state, self.searcher.regimes)
        self.gauge, self.unit = self.search.gauges[0], 1.0
        self.gauge.variant = variant
        self.layout: Layout | None = core.limits.candidates.strongest
        """The candidate sites that routes may use, if not those of the solution that is loaded."""
        self._iterate, self._has_built = partial(entry, self.search), False

    def rank(self, solution: Solution) -> tuple[int, int, float]:
        """Lower is better."""
        return solution.rank(self.core.counts_routes)

    def shuffled(self) -> list[int]:
        """The requests in a random order."""
        return self.dice.sample(range(self.core.requests), self.core.requests)

    def by_earliest(self) -> list[int]:
        """The requests in the order in which their windows open."""
        opens = columns(self.search.data.nodes).opens[: self.core.requests]
        order: list[int] = np.argsort(opens, kind="stable").tolist()
        return order

    def build(self, order: Sequence[int], start: Solution | None = None) -> Solution:
        """Have the method insert those of the requests that the start lacks.

        If the time runs out, the walk's first solution is finished by greedy insertion. A later one stays partial.
        """
        strongest = self.core.limits.candidates.strongest
        self._load(start or Solution((), self.core.requests, strongest), math.inf)
        missing = set(self.searcher.best().missing(self.core.requests))
        order = [request for request in order if request in missing]
        for first in range(0, len(order), MOST_PENDING):
            enqueue(self.search.state, np.array(order[first : first + MOST_PENDING], np.int64))
            self._iterate(1)
        is_first, self._has_built = not (self._has_built or self.start), True
        if is_first and self.gauge.is_late:
            aim = Aim(0, self.core.requests, self.unit, layout=strongest)
            return self.strand.adapt(self.searcher.best(), aim, polishes=False)
        return self.strand.report()

    def run(self, start: Solution, spell: Spell, heat: tuple[float, float], *, lax: bool = False) -> Solution:
        """The best solution met from the start on, while cooling. A `lax` search may leave requests out at a price."""
        self.unit = self.core.typical_cost(start)
        self._load(start, 10 * self.unit if lax else math.inf)
        hot, cold = (max(temperature, 1e-12) for temperature in heat)
        return self.strand.run(spell, hot, cold, self._iterate)

    def _load(self, start: Solution, penalty: float) -> None:
        if self.layout is None:
            self.searcher.forget_layout()
        self.strand.load(start, Aim(0, self.core.requests, self.unit, layout=self.layout), penalty)
        self.gauge.is_new = True


def halving_temperature(solution: Solution, share: float) -> float:
    """The temperature at which a solution that is worse by that share is accepted half the time."""
    return share * solution.cost / math.log(2)
