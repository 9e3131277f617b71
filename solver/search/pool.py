"""Recombining the routes of good plans by set partitioning (Rochat and Taillard 1995), with HiGHS."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable

import highspy
import numpy as np

from solver.search.candidates import Candidates
from solver.search.partitioning import Limits, Partitioning
from solver.search.solution import Solution, Tour

_POOL_SIZE = 5000
_SITING_COLUMNS = 1500
"""How many tours, from the best plans, the model has when it chooses sites too."""
_INTEGER_COLUMNS = 600
"""How many tours, of those that the relaxation prices lowest, the integer program chooses among."""
_INTEGER_OPTIONS = {"mip_rel_gap": 1e-6, "mip_max_nodes": 200}


class RoutePool:
    """The cheapest tour met for each set of requests and candidate sites, from the best plans that have been met."""

    def __init__(self, limits: Limits, counts_routes: bool) -> None:
        self._limits = limits
        self._counts_routes = counts_routes
        self._tours: dict[int, tuple[float, Tour]] = {}

    def add(self, found: Iterable[tuple[int, float, Tour]]) -> None:
        """Take in tours, each with a key for its requests and the cost of the plan that held it."""
        for key, plan_cost, tour in found:
            known_cost, known = self._tours.get(key, (plan_cost, tour))
            self._tours[key] = min(plan_cost, known_cost), min(known, tour, key=lambda tour: tour.cost)
        if len(self._tours) > 3 * _POOL_SIZE:
            self._trim()

    def recombine(self, best: Solution, seconds: float, stopped: Callable[[], bool]) -> Solution:
        """The best plan that can be put together from the pool and `best`, as far as time allows."""
        began, limits = time.monotonic(), self._limits
        self._trim()
        tours = [tour for _, tour in self._tours.values()]
        if not limits.candidates:
            return self._improve(best, tours, limits, began + seconds, stopped)
        # With the sites settled the model is far smaller, so it can afford more tours and often gives a better start.
        closed = limits.candidates.rents.keys() - best.opened
        fitting = [tour for tour in tours if closed.isdisjoint(tour.stops)]
        best = self._improve(best, fitting, limits._replace(candidates=Candidates()), began + seconds / 2, stopped)
        return self._improve(best, tours[:_SITING_COLUMNS], limits, began + seconds, stopped)

    def _trim(self) -> None:
        self._tours = dict(sorted(self._tours.items(), key=lambda item: item[1][0])[:_POOL_SIZE])

    def _improve(
        self, best: Solution, pooled: list[Tour], limits: Limits, deadline: float, stopped: Callable[[], bool]
    ) -> Solution:
        program = Partitioning(limits, [*best.tours, *pooled], best, self._counts_routes)
        relaxed = _run(program, False, deadline, stopped)
        if relaxed.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return best
        # A tour whose reduced cost exceeds the gap cannot be in a better plan.
        gap = program.best_cost() - relaxed.getInfo().objective_function_value
        if gap < 1e-6:
            return best
        reduced = np.array(relaxed.getSolution().col_dual[len(best.tours) :][: len(pooled)])
        promising = [index for index in np.argsort(reduced, kind="stable")[:_INTEGER_COLUMNS] if reduced[index] < gap]
        tours = [*best.tours, *(pooled[index] for index in promising)]
        answer = _run(Partitioning(limits, tours, best, self._counts_routes), True, deadline, stopped).getSolution()
        if not answer.value_valid:
            return best
        chosen = [tour for tour, share in zip(tours, answer.col_value, strict=False) if share > 0.5]
        served = sum(node < limits.requests for tour in chosen for node in tour.stops)
        found = self._limits.candidates.solution(chosen, limits.requests - served)
        return min(best, found, key=lambda solution: solution.rank(self._counts_routes))


def _run(program: Partitioning, whole: bool, deadline: float, stopped: Callable[[], bool]) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, float | str] = {
        "output_flag": False,
        "threads": 1,
        "time_limit": max(0.0, deadline - time.monotonic()),
    }
    options |= _INTEGER_OPTIONS if whole else {"presolve": "off"}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(program.model(whole=whole))
    if whole:
        start = highspy.HighsSolution()
        start.col_value = program.best_values()
        highs.setSolution(start)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stopped()))
    highs.run()
    return highs
