"""One thread of the search. It builds, completes and anneals solutions, in slices that keep it responsive."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.search.budget import Budget
from solver.search.core import StrandCore
from solver.search.regime import Regime
from solver.search.solution import Layout, Solution

_SLICE_SECONDS = 0.05
_REPORT_SECONDS = 0.2
_PROHIBITIVE = 1e15
_SURCHARGE_GROWTH = 0.05
"""In typical legs, for each iteration that leaves the request out."""


class Spell(NamedTuple):
    """A part of the search. It ends at a share of the budget or after some iterations, whichever comes first."""

    until: float
    iterations: float = math.inf


class Aim(NamedTuple):
    """What a solution must achieve to count, and the scale of its costs."""

    absent: int
    routes: int
    unit: float
    """The cost of a typical leg. Temperatures and penalties are multiples of it."""
    price_class: int = -1
    """See `Regime`."""
    layout: Layout | None = None
    """The candidate sites that routes may use, if not those of the solution that they start from."""


class Strand:
    """A searcher, with the budget that it spends and a callback for the better solutions that it finds."""

    def __init__(self, core: StrandCore, budget: Budget, seed: str, on_solution: Callable[[Solution], None]) -> None:
        self._core, self._budget, self._on_solution = core, budget, on_solution
        self._slice, self._order = 4, core.first_order()
        self.dice = random.Random(seed)
        self.searcher = core.searcher(self.dice.getrandbits(64))
        self.iterations = 0

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        return self._budget.spent(self.iterations)

    def build(self, aim: Aim, *, at_random: bool = False) -> Solution:
        """A solution by greedy insertion, finished whatever the budget."""
        core, order = self._core, list(self._order)
        regime = self.load(Solution((), core.requests), aim, _PROHIBITIVE)
        regime.shuns_new_routes = core.counts_routes and not at_random
        if at_random:
            self.dice.shuffle(order)
        self.searcher.insert(order)
        return self.report()

    def mend(self, start: Solution, aim: Aim) -> Solution:
        """The routes priced. One that is infeasible gets other chargers, or loses requests."""
        self.load(start, aim, _PROHIBITIVE)
        return self.searcher.best()

    def adapt(self, start: Solution, aim: Aim, *, polishes: bool = True) -> Solution:
        """Routes that were made for other sites, or for another problem, mended and completed greedily."""
        regime = self.load(start, aim, _PROHIBITIVE, polishes=polishes)
        regime.shuns_new_routes = self._core.counts_routes
        if self.searcher.least_absent:
            missing = set(self.searcher.best().missing(self._core.requests))
            self.searcher.insert([request for request in self._order if request in missing])
        self.iterations += 1 + len(start.tours)  # about as much work
        return self.report()

    def complete(self, start: Solution, aim: Aim, spell: Spell, *, focus: Sequence[int] = ()) -> Solution:
        """Fit in unserved requests until the aim is met. Their surcharges never fade, so the hard ones prevail."""
        regime = self.load(start, aim, 4 * aim.unit)
        self.searcher.focus_on(focus)
        regime.stops_at_goal, regime.surcharge_growth = True, _SURCHARGE_GROWTH * aim.unit
        return self.run(spell, aim.unit, aim.unit)

    def anneal(
        self,
        start: Solution,
        aim: Aim,
        heat: tuple[float, float],
        spell: Spell,
        *,
        lax: bool,
        focus: Sequence[int] = (),
    ) -> Solution:
        """The best solution met while cooling from one temperature to the other, around the `focus` or everywhere.

        A `lax` search leaves requests out for a while, which lets it pass between solutions of a tight fleet.
        """
        temper, dearest = self._core.temper, max((tour.cost for tour in start.tours), default=_PROHIBITIVE)
        penalty = self.dice.choice(temper.lax_penalties) * aim.unit if lax else 100 * (dearest + aim.unit)
        regime = self.load(start, aim, penalty)
        self.searcher.focus_on(focus)
        regime.pool_margin, regime.childhood = 0.02 * start.cost, temper.childhood
        if lax:
            regime.penalty_rate, regime.surcharge_decay = 0.001, 0.997
            regime.surcharge_growth = _SURCHARGE_GROWTH * aim.unit
        # Long routes have deeper local optima: they take more heat, larger ruins and more exchanges of tails.
        length = min(50.0, max(9.0, (self._core.requests - start.absent) / max(1, len(start.tours)))) / 9
        regime.mean_removed = (6.5 + 1.5 * length) * temper.removed
        regime.tail_exchanges = min(0.5, 0.15 * length) * temper.tails
        hot, cold = (aim.unit * temper.heat * length**0.6 * temperature for temperature in heat)
        return self.run(spell, hot, cold)

    def load(self, start: Solution, aim: Aim, penalty: float, *, polishes: bool = False) -> Regime:
        """Make the solution the draft. Returns the regime, set for the aim and otherwise plain."""
        regime = self.searcher.regime
        regime.absent_goal, regime.most_routes, regime.unit, regime.price_class, layout = aim
        regime.counts_routes = self._core.counts_routes
        regime.shuns_new_routes = regime.stops_at_goal = False
        regime.mean_removed, regime.tail_exchanges, regime.pool_margin = 8, 0.15, -math.inf
        regime.longest_string, regime.foresight = self._core.temper.longest_string, self._core.temper.foresight
        regime.childhood = 0.0
        regime.penalty = regime.least_penalty = penalty
        regime.penalty_rate, regime.surcharge_growth, regime.surcharge_decay = 0.0, 0.0, 1.0
        self.searcher.load(start if layout is None else replace(start, opened=layout), polishes=polishes)
        return regime

    def run(self, spell: Spell, hot: float, cold: float, iterate: Callable[[int], int] | None = None) -> Solution:
        """Iterate, by ruin and recreate unless told how. Returns the best solution since the draft was loaded.

        It cools by the clock or, where the budget is in iterations, so that the size of the slices changes nothing.
        """
        searcher, regime, total = self.searcher, self.searcher.regime, self._budget.iterations
        first, began, reported, next_report = self.iterations, self.spent, searcher.improvements, 0.0
        length = spell.iterations if total is None else min(spell.iterations, math.ceil(spell.until * total) - first)
        until = spell.until if total is None else 1.0  # `length` alone decides, as shares are rounded
        regime.temperature, regime.cooling = hot, (cold / hot) ** (1 / max(1, length))
        while (done := self.iterations - first) < length and (spent := self.spent) < until:
            if regime.stops_at_goal and searcher.least_absent <= regime.absent_goal:
                break
            if total is None:
                regime.temperature = hot * (cold / hot) ** max(done / length, (spent - began) / (spell.until - began))
            seconds = self._budget.seconds_for((spell.until - began) / 12)
            self._run_slice(iterate or searcher.run, int(min(self._slice, length - done)), seconds)
            if searcher.improvements != reported and time.monotonic() >= next_report:
                reported, next_report = searcher.improvements, time.monotonic() + _REPORT_SECONDS
                self.report()
        return self.report()

    def _run_slice(self, iterate: Callable[[int], int], iterations: int, seconds: float) -> None:
        began = time.monotonic()
        done = iterate(iterations)
        self.iterations += done
        pace = done / (time.monotonic() - began + 1e-6)
        self._slice = max(1, min(2 * self._slice, int(pace * min(_SLICE_SECONDS, seconds + 0.002))))

    def report(self) -> Solution:
        """The best solution since the draft was loaded, which the callback is told of."""
        best = self.searcher.best()
        self._on_solution(best)
        return best
