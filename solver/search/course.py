"""The course of the default method: build, save vehicles, anneal in rounds, recombine and cool.

Threads meet after each step, and only there do they learn of one another. That keeps a run repeatable.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial

from solver.search.budget import Budget
from solver.search.core import Core
from solver.search.crew import Crew
from solver.search.pool import RoutePool
from solver.search.population import Population
from solver.search.resiting import resite
from solver.search.shrinking import take_routes_away
from solver.search.solution import Solution
from solver.search.strand import Aim, Spell, Strand

# Shares of the budget: how long some steps take, and when others end.
_WARMING, _SHRINKING, _RECOMBINING, _FIRST_SITING = 0.02, 0.07, 0.03, 0.15
_FOUNDED, _MIDWAY, _ANNEALED = 0.4, 0.55, 0.9
# Temperatures, in typical legs.
_WARM_UP, _FOUNDING, _REHEAT, _LAST = (1.0, 0.1), (1.5, 0.15), (0.8, 0.15), (0.2, 0.02)
_SITING_SHARE = 0.5
"""Of each round."""
_ALTERNATION = ((0.15, 0.35), (0.85, 1.0))
"""Without rounds, when each cooling and each search among layouts ends, as shares of the time for them all."""
_FEWEST_ROUNDS, _FEWEST_SITING_ROUNDS, _MOST_ROUNDS = 4, 16, 24
_SETTLED = 20
"""The number of rounds without a better solution after which a search without a limit ends."""


class Course(Crew):
    """One search of one problem."""

    def __init__(self, core: Core, budget: Budget, seed: int, threads: int, executor: Executor) -> None:
        super().__init__(core, budget, seed, threads)
        self._core, self._budget, self._executor = core, budget, executor
        self._pool = RoutePool(core.limits, core.counts_routes)
        self._population = Population(Solution((), core.requests), core.requests, core.counts_routes)
        self._all_sites = core.limits.candidates.strongest
        self._unit = 1.0
        self._founds = True
        # What one annealing needs. With fewer iterations, going on with one solution beats starting another.
        self._round = max(60 * core.requests, 1.5 * core.requests**2) * core.temper.patience

    def run(self, starts: Sequence[Solution] = ()) -> Solution:
        """Search until the budget is spent or the problem has settled."""
        if self._core.requests:
            self._begin(starts)
            self._open()
            self._anneal()
            self._recombine()
            self._anneal_best(_LAST, self._spell(1.0))
            # A step may have passed through a better solution than it ended with, and the caller has seen that one.
            self._population.add(self.shown.best or self._population.best)
        return self._population.best

    def _begin(self, starts: Sequence[Solution]) -> None:
        strand, aim = self._strands[0], Aim(0, self._core.requests, 1.0)
        for start in starts:
            self._population.add(strand.adapt(start, aim))
        if self._population.best.absent:
            aim = aim._replace(layout=self._all_sites)
            self._population.add(strand.adapt(self._population.best, aim) if starts else strand.build(aim))
        strand.iterations = 0  # a first plan is outside the budget

    def _open(self) -> None:
        """Find a good fleet. No single move turns many small vans into fewer large ones, so each size gets a try."""
        core = self._core
        self._unit = core.typical_cost(self._population.best)
        self._anneal_best(_WARM_UP, self._spell(self.spent + _WARMING, 0.3))
        self._unit = core.typical_cost(self._population.best)
        self._shrink_best(_SHRINKING)
        for price_class in sorted({core.price_classes // 2, core.price_classes - 1} - {0, -1}):
            if self.spent < _MIDWAY:
                self._on_each(partial(self._try_price_class, price_class, self.spent))

    def _try_price_class(self, price_class: int, began: float, strand: Strand) -> list[Solution]:
        aim = Aim(self._population.best.absent, self._core.requests, self._unit, price_class, self._all_sites)
        found = strand.anneal(strand.build(aim), aim, _WARM_UP, self._spell(began + _WARMING, 0.3), lax=False)
        return self._shrink(strand, found, began + _WARMING + _SHRINKING, price_class)

    def _shrink_best(self, share: float) -> None:
        best, until = self._population.best, self.spent + share
        self._on_each(lambda strand: self._shrink(strand, best, until, -1))

    def _shrink(self, strand: Strand, solution: Solution, until: float, price_class: int) -> list[Solution]:
        """Serve as many requests as possible and then, if that pays, take away one route after another."""
        core, start = self._core, solution
        aim = Aim(sum(map(core.is_impossible, start.missing(core.requests))), core.requests, self._unit, price_class)
        # No site is too dear to serve a request or, where routes count, to save one. They are thinned out afterwards.
        if solution.absent > aim.absent or core.counts_routes:
            aim = aim._replace(layout=self._all_sites)
        if solution.absent > aim.absent:
            solution = strand.complete(solution, aim, self._spell((strand.spent + until) / 2))
        aim = aim._replace(absent=solution.absent)
        if core.gains_by_fewer_routes:
            solution = take_routes_away(core, strand, solution, aim, self._spell(until, 3))
        if core.counts_routes and price_class < 0:
            return [solution]
        # Whether fewer routes cost less shows only once they are tidied and have the cheapest vehicles that will do.
        tidying = self._spell(strand.spent + _WARMING, 0.3)
        aim = aim._replace(price_class=-1, routes=len(solution.tours) if core.counts_routes else core.requests)
        return [start, strand.anneal(solution, aim, _WARM_UP, tidying, lax=False)]

    def _anneal(self) -> None:
        """In one go, unless the budget pays for several rounds."""
        began = self.spent
        rounds = (_ANNEALED - began) * self._strands[0].iterations / max(began, 1e-9) / self._round
        if self._all_sites:
            self._resite_best(self._spell(began + _FIRST_SITING, 2))
            began, rounds = self.spent, rounds * (1 - _SITING_SHARE)
        if rounds < (_FEWEST_SITING_ROUNDS if self._all_sites else _FEWEST_ROUNDS):
            self._anneal_long()
            return
        share, number, calm, is_past_midway = (_ANNEALED - began) / min(int(rounds), _MOST_ROUNDS), 0, 0, False
        while (spent := self.spent) < _ANNEALED and not (self._budget.may_settle and calm >= _SETTLED):
            if not is_past_midway and (spent >= _MIDWAY or calm == _SETTLED // 2):
                is_past_midway = True
                self._recombine()
                self._shrink_best(_SHRINKING)
            improved = self._play_round(number, self._spell(min(self.spent + share, _ANNEALED)))
            number, calm = number + 1, 0 if improved else calm + 1

    def _anneal_long(self) -> None:
        """Layouts are compared on cold routes, so with candidate sites there are several coolings."""
        if not self._all_sites:
            self._anneal_best(self._core.temper.one_go, Spell(_ANNEALED), may_be_lax=True)
            return
        began, length = self.spent, _ANNEALED - self.spent
        for annealed, resited in _ALTERNATION:
            self._anneal_best(self._core.temper.one_go, Spell(began + annealed * length), may_be_lax=True)
            self._resite_best(Spell(began + resited * length))
            if resited < 1:
                self._recombine()
                self._shrink_best(_SHRINKING)

    def _resite_best(self, spell: Spell) -> None:
        best, aim = self._population.best, self._aim(0)[0]
        self._on_each(lambda strand: [resite(self._core, strand, best, aim, spell)])

    def _play_round(self, number: int, spell: Spell) -> bool:
        """Early rounds mostly start afresh, for as long as that finds solutions as small as the best."""
        best, is_early = self._population.best, self.spent < _FOUNDED and number < _MOST_ROUNDS // 3
        is_fresh = number % 8 == 7 or (self._founds and number > 0 and (is_early or number % 4 == 3))
        (aim, lax), whole = self._aim(number), spell
        if self._all_sites:
            spell = spell._replace(until=spell.until - _SITING_SHARE * (spell.until - self.spent))

        def play(strand: Strand) -> list[Solution]:
            if is_fresh:
                routes = len(best.tours) + (0 if self._core.counts_routes else strand.dice.randint(0, 1))
                price_class = strand.dice.randrange(-1, self._core.price_classes)
                fresh_aim = aim._replace(routes=routes, price_class=price_class, layout=self._all_sites)
                fresh = strand.build(fresh_aim, at_random=True)
                found = strand.anneal(fresh, aim, _FOUNDING, spell, lax=lax)
                if found.absent > aim.absent:
                    self._founds = False
            else:
                heat = _FOUNDING if is_early else _REHEAT
                found = strand.anneal(self._population.pick(strand.dice), aim, heat, spell, lax=lax)
            return [resite(self._core, strand, found, aim, whole) if self._all_sites else found]

        return self._on_each(play)

    def _anneal_best(self, heat: tuple[float, float], spell: Spell, *, may_be_lax: bool = False) -> None:
        best, (aim, lax) = self._population.best, self._aim(0)
        self._on_each(lambda strand: [strand.anneal(best, aim, heat, spell, lax=lax and may_be_lax)])

    def _aim(self, number: int) -> tuple[Aim, bool]:
        """To match the best solution, laxly; but while it leaves requests out, every other round tries for more."""
        core, best = self._core, self._population.best
        is_greedy = best.absent > 0 and number % 2 == all(map(core.is_impossible, best.missing(core.requests)))
        routes = len(best.tours) if core.counts_routes and not is_greedy else core.requests
        return Aim(best.absent, routes, self._unit), not is_greedy

    def _recombine(self) -> None:
        if self.spent < 1:
            seconds = self._budget.seconds_for(_RECOMBINING)
            self._population.add(self._pool.recombine(self._population.best, seconds, self._budget.stopped))
            self.shown.offer(self._population.best)

    def _spell(self, until: float, rounds: float = 1) -> Spell:
        """Without a limit, a step takes no more iterations than the size of the problem calls for."""
        return Spell(min(until, 1.0), math.ceil(rounds * self._round) if self._budget.may_settle else math.inf)

    def _on_each(self, job: Callable[[Strand], list[Solution]]) -> bool:
        """Run the job on every thread, and take in what they found. True if that is a new best."""
        found = [solution for solutions in self._executor.map(job, self._strands) for solution in solutions]
        for strand in self._strands:
            self._pool.add(strand.searcher.harvest())
        return self._population.add(*found)
