"""Recombining the routes of good plans by set partitioning (Rochat and Taillard 1995), with HiGHS."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import highspy
import numpy as np

from solver.search.solution import Solution, Tour

_POOL_SIZE = 5000
_INTEGER_COLUMNS = 600
"""How many tours, of those that the relaxation prices lowest, the integer program chooses among."""
_INTEGER_OPTIONS = {"mip_rel_gap": 1e-6, "mip_max_nodes": 200}


class Limits(NamedTuple):
    """What the tours of one plan share."""

    requests: int
    group_of_kind: Sequence[int]
    vehicles: Sequence[int]
    """By group."""
    visits: Mapping[int, int]
    """By node, for the sites that have a limit."""


class RoutePool:
    """The cheapest tour met for each set of requests, from the best plans that have been met."""

    def __init__(self, limits: Limits, counts_routes: bool) -> None:
        self._limits = limits
        self._counts_routes = counts_routes
        self._tours: dict[int, tuple[float, Tour]] = {}
        self._first_group_row = limits.requests + 1
        self._site_rows = {
            node: row for row, node in enumerate(limits.visits, limits.requests + 1 + len(limits.vehicles))
        }

    def add(self, found: Iterable[tuple[int, float, Tour]]) -> None:
        """Take in tours, each with a key for its requests and the cost of the plan that held it."""
        for key, plan_cost, tour in found:
            known_cost, known = self._tours.get(key, (plan_cost, tour))
            self._tours[key] = min(plan_cost, known_cost), min(known, tour, key=lambda tour: tour.cost)
        if len(self._tours) > 3 * _POOL_SIZE:
            self._trim()

    def recombine(self, best: Solution, seconds: float, stopped: Callable[[], bool]) -> Solution:
        """The best plan that can be put together from the pool and `best`, as far as time allows."""
        deadline = time.monotonic() + seconds
        self._trim()
        tours = [*best.tours, *(tour for _, tour in self._tours.values())]
        relaxed = self._run(tours, best, False, deadline, stopped)
        if relaxed.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return best
        # A tour whose reduced cost exceeds the gap cannot be in a better plan.
        gap = best.cost + best.absent * self._penalty(best) - relaxed.getInfo().objective_function_value
        if gap < 1e-6:
            return best
        reduced = np.array(relaxed.getSolution().col_dual[len(best.tours) : len(tours)])
        promising = [index for index in np.argsort(reduced, kind="stable")[:_INTEGER_COLUMNS] if reduced[index] < gap]
        tours = [*best.tours, *(tours[len(best.tours) + index] for index in promising)]
        answer = self._run(tours, best, True, deadline, stopped).getSolution()
        if not answer.value_valid:
            return best
        chosen = [tour for tour, share in zip(tours, answer.col_value, strict=False) if share > 0.5]
        served = sum(node < self._limits.requests for tour in chosen for node in tour.stops)
        found = Solution(chosen, self._limits.requests - served)
        return min(best, found, key=lambda solution: solution.rank(self._counts_routes))

    def _trim(self) -> None:
        self._tours = dict(sorted(self._tours.items(), key=lambda item: item[1][0])[:_POOL_SIZE])

    def _run(
        self, tours: list[Tour], best: Solution, whole: bool, deadline: float, stopped: Callable[[], bool]
    ) -> highspy.Highs:
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        options: dict[str, float | str] = {
            "output_flag": False,
            "threads": 1,
            "time_limit": max(0.0, deadline - time.monotonic()),
        }
        options |= _INTEGER_OPTIONS if whole else {"presolve": "off"}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        model = self._model(tours, best)
        if whole:
            model.integrality_ = [highspy.HighsVarType.kInteger] * model.num_col_
        highs.passModel(model)
        if whole:
            start = highspy.HighsSolution()
            values = np.zeros(model.num_col_)
            values[: len(best.tours)] = 1
            values[[len(tours) + request for request in best.missing(self._limits.requests)]] = 1
            start.col_value = values
            highs.setSolution(start)
            highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stopped()))
        highs.run()
        return highs

    def _model(self, tours: list[Tour], best: Solution) -> highspy.HighsLp:
        """A row for each request, one for the number of routes, one for each group and one for each limited site."""
        limits = self._limits
        entries = [self._column(tour) for tour in tours]
        costs = [tour.cost for tour in tours]
        if best.absent:
            entries += [Counter([request]) for request in range(limits.requests)]
            costs += [self._penalty(best)] * limits.requests
        routes = len(best.tours) if self._counts_routes and not best.absent else limits.requests
        upper = [*[1.0] * limits.requests, routes, *limits.vehicles, *limits.visits.values()]
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(entries), len(upper)
        model.col_cost_, model.col_lower_, model.col_upper_ = costs, [0.0] * len(entries), [1.0] * len(entries)
        model.row_lower_, model.row_upper_ = [1.0] * limits.requests + [0.0] * (len(upper) - limits.requests), upper
        model.a_matrix_.start_ = np.cumsum([0, *map(len, entries)])
        model.a_matrix_.index_ = [row for column in entries for row in column]
        model.a_matrix_.value_ = [times for column in entries for times in column.values()]
        return model

    def _column(self, tour: Tour) -> Counter[int]:
        requests = self._limits.requests
        rows = [node for node in tour.stops if node < requests]
        rows += [requests, self._first_group_row + self._limits.group_of_kind[tour.kind]]
        rows += [self._site_rows[node] for node in tour.stops if node in self._site_rows]
        return Counter(rows)

    @staticmethod
    def _penalty(best: Solution) -> float:
        return 1 + 3 * max((tour.cost for tour in best.tours), default=0.0)
