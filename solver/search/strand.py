"""One thread of the search: it builds, shrinks and anneals solutions, in slices that keep it responsive."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Callable
from typing import NamedTuple

from solver.search.budget import Budget
from solver.search.core import Core
from solver.search.solution import Solution

SLICE_SECONDS = 0.05
_HUGE = 1e12
T = dict(
    absent_focus=0.3,
    longest_string=10,
    mean_removed=10,
    split_chance=0.5,
    split_end=0.1,
    move_after_ruin=True,
    move_after_recreate=True,
    anew_gaps=0,
    tails_chance=0.1,
    tails_noise=1,
    polish_slack=0.5,
    abort_slack=1,
    penalty_floor=4,
    penalty_growth=0.02,
    penalty_decay=0.9,
    pool_margin=0.02,
    f_temperature=1.0,
    f_penalty_floor=4,
    f_penalty_growth=0.05,
    f_penalty_decay=1.0,
)
_SCALED = {"tails_noise", "polish_slack", "abort_slack", "penalty_floor", "penalty_growth", "temperature"}


class Spell(NamedTuple):
    """A part of the search. It ends at a share of the budget or after some iterations, whichever comes first."""

    until: float
    iterations: float = math.inf


class Strand:
    """A searcher, with the budget that it spends and a callback for each better solution that it finds."""

    def __init__(self, core: Core, budget: Budget, seed: str, on_solution: Callable[[Solution], None]) -> None:
        self._core, self._budget, self._on_solution = core, budget, on_solution
        self._random = random.Random(seed)
        self.searcher = core.searcher(self._random.getrandbits(64))
        self.iterations = 0
        self._slice = 8

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        return self._budget.spent(self.iterations)

    def build(self) -> Solution:
        """A first solution, by greedy insertion. It is finished whatever the budget."""
        empty = Solution((), self._core.requests)
        self._prepare(empty, 1.0, "")
        regime = self.searcher.regime
        regime.shuns_new_routes, regime.looks_far, regime.thorough_chance = self._core.counts_routes, True, 0.0
        self.searcher.penalties[:] = regime.penalty_floor = _HUGE
        self.searcher.insert(self._core.first_order())
        return self._report()

    def fit_in(self, start: Solution, goal: int, most_routes: int, unit: float, spell: Spell) -> Solution:
        """Search for a solution that leaves out only `goal` requests, steered by how long each has been left out."""
        self._prepare(start, unit, "f_")
        regime = self.searcher.regime
        regime.absent_goal, regime.stops_at_goal, regime.most_routes = goal, True, most_routes
        self._run(spell, regime.temperature, regime.temperature)
        return self._report()

    def without_a_route(self, solution: Solution) -> Solution:
        """The solution less one of its shorter routes."""
        tours = sorted(solution.tours, key=lambda tour: len(tour.stops) * self._random.uniform(1, 1.5))
        return Solution(tours[1:], solution.absent + sum(node < self._core.requests for node in tours[0].stops))

    def anneal(self, start: Solution, unit: float, heat: tuple[float, float], spell: Spell) -> Solution:
        """The best solution met while cooling from one temperature to the other, both in units."""
        self._prepare(start, unit, "")
        regime = self.searcher.regime
        regime.absent_goal, regime.pool_margin = start.absent, T["pool_margin"] * start.cost
        if self._core.counts_routes and all(map(self._core.is_impossible, start.missing(self._core.requests))):
            regime.most_routes = len(start.tours)
        elif start.absent or not self._core.counts_routes:
            self.searcher.penalties[:] = regime.penalty_floor = 10 * (
                unit + max((t.cost for t in start.tours), default=_HUGE)
            )
        self._run(spell, heat[0] * unit, heat[1] * unit)
        return self._report()

    def _prepare(self, start: Solution, unit: float, prefix: str) -> None:
        regime = self.searcher.regime
        for name, value in T.items():
            if not name.startswith("f_"):
                value = T.get(prefix + name, value)
                setattr(regime, name, value * unit if name in _SCALED else value)
        regime.temperature = T["f_temperature"] * unit
        regime.unit, regime.most_routes, regime.counts_routes = unit, self._core.requests, self._core.counts_routes
        regime.shuns_new_routes = regime.stops_at_goal = regime.looks_far = False
        regime.thorough_chance, regime.pool_margin, regime.cooling = self._core.thorough_chance, -math.inf, 1.0
        self.searcher.penalties[:] = regime.penalty_floor
        self.searcher.load(start)

    def _run(self, spell: Spell, hot: float, cold: float) -> None:
        searcher, regime = self.searcher, self.searcher.regime
        first, began, reported, pace = self.iterations, self.spent, searcher.improvements, self._budget.iterations
        length = spell.iterations if pace is None else min(spell.iterations, math.ceil(spell.until * pace) - first)
        regime.temperature, regime.cooling = hot, (cold / hot) ** (1 / max(1, length))
        next_report = 0.0
        while (done := self.iterations - first) < length and (spent := self.spent) < spell.until:
            if regime.stops_at_goal and searcher.least_absent <= regime.absent_goal:
                return
            if pace is None:
                regime.temperature = hot * (cold / hot) ** max(done / length, (spent - began) / (spell.until - began))
            self._run_slice(int(min(self._slice, length - done)), spell.until - began)
            if searcher.improvements != reported and time.monotonic() >= next_report:
                reported, next_report = searcher.improvements, time.monotonic() + 0.2
                self._report()

    def _run_slice(self, iterations: int, share: float) -> None:
        began = time.monotonic()
        done = self.searcher.run(iterations)
        self.iterations += done
        target = min(SLICE_SECONDS, self._budget.seconds_for(share / 30) + 0.001)
        self._slice = max(1, min(2 * self._slice, int(done * target / (time.monotonic() - began + 1e-6))))

    def _report(self) -> Solution:
        best = self.searcher.best()
        self._on_solution(best)
        return best
