"""Running a published method: each thread on its own, with its own random numbers. The best result counts."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor
from importlib import import_module
from typing import Protocol, cast

from solver.methods.parts.search import Search
from solver.methods.walk import Walk
from solver.options import Options
from solver.routing.core import RoutingCore
from solver.search.budget import Budget
from solver.search.crew import Crew
from solver.search.solution import Solution
from solver.search.strand import Aim, Strand


class Driver(Protocol):
    """What the module of a method offers."""

    def iterate(self, whole: Search, iterations: int) -> int: ...
    def drive(self, walk: Walk) -> Solution: ...


def driver_of(method: str) -> tuple[Driver, int]:
    """The module, which has the method's name, and the number at the end of that name if it has variants."""
    name = method.rstrip("123")
    return cast(Driver, import_module(f"solver.methods.{name.replace('-', '_')}")), int(method[len(name) :] or 0)


class MethodCourse(Crew):
    """One search of one problem."""

    def __init__(self, core: RoutingCore, budget: Budget, options: Options, executor: Executor) -> None:
        super().__init__(core, budget, options.seed, options.threads)
        self._core, self._budget, self._executor = core, budget, executor
        self._driver, self._variant = driver_of(options.method)

    def run(self, starts: Sequence[Solution] = ()) -> Solution:
        """Search until the budget is spent."""
        if not (self._core.requests and len(self._core.packed.data.kinds)):
            return Solution((), self._core.requests)
        first, aim = self._strands[0], Aim(0, self._core.requests, 1.0)
        start = min((first.adapt(start, aim) for start in starts), key=self._rank, default=None)
        first.iterations = 0
        found = list(self._executor.map(lambda strand: self._drive(strand, start), self._strands))
        return min([*found, self.shown.best or found[0]], key=self._rank)

    def _drive(self, strand: Strand, start: Solution | None) -> Solution:
        walk = Walk(self._core, self._budget, strand, self._driver.iterate, start)
        walk.gauge.variant = self._variant
        return self._driver.drive(walk)

    def _rank(self, solution: Solution) -> tuple[int, int, float]:
        return solution.rank(self._core.counts_routes)
