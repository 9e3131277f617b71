"""Running a published method: each thread on its own, with its own random numbers. The best result counts."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import Executor, wait
from importlib import import_module
from typing import Protocol, cast

from solver.methods.parts.search import Search
from solver.methods.walk import Walk
from solver.options import DRIVERS, Options
from solver.routing.core import RoutingCore
from solver.search.budget import Budget
from solver.search.crew import Crew
from solver.search.solution import Solution
from solver.search.strand import Aim, Strand

_POLL_SECONDS = 0.05


class Driver(Protocol):
    """What the module of a method offers."""

    def iterate(self, whole: Search, iterations: int) -> int: ...
    def drive(self, walk: Walk) -> Solution: ...


def driver_of(method: str) -> Driver:
    """The method's module. No other is imported."""
    return cast(Driver, import_module(f"solver.methods.{DRIVERS[method].module}"))


class MethodCourse(Crew):
    """One search of one problem."""

    def __init__(self, core: RoutingCore, budget: Budget, options: Options, executor: Executor) -> None:
        super().__init__(core, budget, options.seed, options.threads)
        self._core, self._budget, self._executor = core, budget, executor
        self._driver, self._variant = driver_of(options.method), DRIVERS[options.method].variant

    def run(self, starts: Sequence[Solution] = ()) -> Solution:
        """Search until the budget is spent."""
        if not (self._core.requests and len(self._core.packed.data.kinds)):
            return Solution((), self._core.requests)
        walks = list(self._executor.map(self._new_walk, self._strands))
        first, rank, aim = self._strands[0], walks[0].rank, Aim(0, self._core.requests, 1.0)
        start = min((first.adapt(start, aim) for start in starts), key=rank, default=None)
        first.iterations = 0
        for walk in walks:
            walk.start = start
        found = self._drive(walks)
        return min([*found, self.shown.best or found[0]], key=rank)

    def _new_walk(self, strand: Strand) -> Walk:
        return Walk(self._core, self._budget, strand, self._driver.iterate, self._variant)

    def _drive(self, walks: Sequence[Walk]) -> list[Solution]:
        """Kernels have no clock, so this thread tells them when the time is up."""
        drives = [self._executor.submit(self._driver.drive, walk) for walk in walks]
        while wait(drives, _POLL_SECONDS).not_done:
            for walk in walks:
                walk.gauge.is_late = self._budget.stopped()
        return [drive.result() for drive in drives]
