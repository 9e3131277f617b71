"""The threads of one search, as whoever watches it sees them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from solver.search.budget import Budget
from solver.search.core import StrandCore
from solver.search.showcase import Showcase
from solver.search.solution import Solution
from solver.search.strand import Strand


class Crew(ABC):
    """A strand for each thread, and the best solution that any has shown."""

    def __init__(self, core: StrandCore, budget: Budget, seed: int, threads: int) -> None:
        self.shown = Showcase(core.counts_routes)
        self._strands = [Strand(core, budget, f"{seed}/{number}", self.shown.offer) for number in range(threads)]

    @property
    def iterations(self) -> int:
        """Over all threads."""
        return sum(strand.iterations for strand in self._strands)

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        return max(strand.spent for strand in self._strands)

    @abstractmethod
    def run(self, starts: Sequence[Solution] = ()) -> Solution:
        """The best solution that the budget allows, and none worse than a start."""
