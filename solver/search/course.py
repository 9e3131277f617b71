"""The course of the default method: build, save vehicles, then anneal and recombine in rounds."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Executor

from solver.search.budget import Budget
from solver.search.core import Core
from solver.search.pool import RoutePool
from solver.search.solution import Solution
from solver.search.strand import Spell, Strand

T = dict(fleet=0.3, rounds=6, hot=3.0, cold=0.05, last_hot=0.5, sp=0.03, round_its=1000, log=None)


class Course:
    """One search of one problem."""

    def __init__(self, core: Core, budget: Budget, seed: int, threads: int) -> None:
        self._core, self._budget = core, budget
        self._strands = [Strand(core, budget, f"{seed}/{number}", self._show) for number in range(threads)]
        self._pool = RoutePool(core.limits, core.counts_routes)
        self._lock = threading.Lock()
        self.shown: Solution | None = None
        """The best solution so far, for watching. Threads race to set it, so the search never reads it."""

    @property
    def iterations(self) -> int:
        """Over all threads."""
        return sum(strand.iterations for strand in self._strands)

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        return max(strand.spent for strand in self._strands)

    def run(self, threads: Executor) -> Solution:
        """Search until the budget is spent or the problem has settled."""
        core = self._core

        def on_each(job: Callable[[Strand], Solution]) -> list[Solution]:
            return list(threads.map(job, self._strands))

        first = self._strands[0].build()
        if not first.tours and all(map(core.is_impossible, range(core.requests))) and not core.thorough_chance:
            return first
        size = T["round_its"] * core.requests
        unit = core.typical_cost(first)
        start = self._best(on_each(lambda s: s.anneal(first, unit, (1.0, 0.1), Spell(0.02, 30 * core.requests))))
        unit = core.typical_cost(start)
        small = self._best(on_each(lambda s: self._shrink(s, start, unit, Spell(T["fleet"], 2 * size))))
        best, calm, number = self._best([start, small]), 0, 0
        self._log("fleet", small)
        while (spent := self.spent) < 1 and not (self._budget.may_settle and calm >= 6):
            left = max(1, T["rounds"] - number)
            spell = Spell(spent + (1 - spent) / left, size)
            origin, hot = (best, T["last_hot"]) if left == 1 and number < T["rounds"] else (best, T["hot"])
            found = on_each(lambda s: s.anneal(origin, unit, (hot, T["cold"]), spell))
            for strand in self._strands:
                self._pool.add(strand.searcher.harvest())
            better = self._best([best, *found])
            self._log("round", found[0])
            if left <= 3 and self.spent < 1:
                better = self._pool.recombine(better, self._budget.seconds_for(T["sp"]), self._budget.stopped)
                self._show(better)
                self._log("sp", better)
            calm = calm + 1 if self._rank(better) == self._rank(best) else 0
            best, number = better, number + 1
        return best

    def _log(self, what, solution):
        if T["log"] is not None:
            T["log"].append((what, round(self._budget.elapsed, 2), len(solution.tours), round(solution.cost, 1)))

    def _shrink(self, strand: Strand, solution: Solution, unit: float, spell: Spell) -> Solution:
        core = self._core
        impossible = sum(map(core.is_impossible, solution.missing(core.requests)))
        if solution.absent > impossible:
            solution = strand.fit_in(solution, impossible, core.requests, unit, spell)
        while core.gains_by_fewer_routes and len(solution.tours) > core.fewest_routes(solution):
            fewer = strand.without_a_route(solution)
            fewer = strand.fit_in(fewer, solution.absent, len(fewer.tours), unit, spell)
            if fewer.absent > solution.absent:
                break
            solution = fewer
            self._log("cut", solution)
        return solution

    def _rank(self, solution: Solution) -> tuple[int, int, float]:
        return solution.rank(self._core.counts_routes)

    def _best(self, solutions: list[Solution]) -> Solution:
        return min(solutions, key=self._rank)

    def _show(self, solution: Solution) -> None:
        with self._lock:
            self.shown = self._best([self.shown or solution, solution])
