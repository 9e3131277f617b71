"""The set partitioning model behind the route pool. It also chooses among candidate sites and their chargers."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import highspy
import numpy as np

from solver.jit.records import Floats
from solver.search.candidates import Candidates
from solver.search.solution import Solution, Tour


class Limits(NamedTuple):
    """What the tours of one plan share."""

    requests: int
    group_of_kind: Sequence[int]
    vehicles: Sequence[int]
    """By group."""
    visits: Mapping[int, int]
    """By node, for the sites that have a limit."""
    candidates: Candidates = Candidates()
    ends: Mapping[int, int] = MappingProxyType({})
    """Where every vehicle must drive: by node, how many may end there."""


class Partitioning:
    """Columns for the tours, then for leaving out each request if `best` leaves any out, then for candidate nodes."""

    def __init__(self, limits: Limits, tours: Sequence[Tour], best: Solution, counts_routes: bool) -> None:
        self._limits, self._tours, self._best = limits, tours, best
        self._routes = len(best.tours) if counts_routes and not best.absent else math.inf
        self._rows: dict[Hashable, int] = {request: request for request in range(limits.requests)}
        self._upper = [1.0] * limits.requests
        self._exact = set(range(limits.requests))
        """The rows that must equal their bound."""
        self._links: dict[int, list[int]] = {}
        """For each candidate node, the rows that tie tours to it."""
        self._entries = [self._tour_column(tour) for tour in tours]
        self._costs = [tour.cost for tour in tours]
        if best.absent:
            dearest = max((tour.cost for tour in best.tours), default=0.0)
            penalty = 1 + 3 * (dearest + max(limits.candidates.rents.values(), default=0.0))
            self._entries += [Counter([request]) for request in range(limits.requests)]
            self._costs += [penalty] * limits.requests
        self._entries += [self._node_column(node) for node in self._links]
        self._costs += [limits.candidates.rents[node] for node in self._links]

    def model(self, *, whole: bool) -> highspy.HighsLp:
        """The program, in whole numbers or relaxed."""
        entries, model = self._entries, highspy.HighsLp()
        model.num_col_, model.num_row_ = len(entries), len(self._upper)
        model.col_cost_, model.col_lower_, model.col_upper_ = self._costs, [0.0] * len(entries), [1.0] * len(entries)
        model.row_lower_ = [upper if row in self._exact else -math.inf for row, upper in enumerate(self._upper)]
        model.row_upper_ = self._upper
        model.a_matrix_.start_ = np.cumsum([0, *map(len, entries)])
        model.a_matrix_.index_ = [row for column in entries for row in column]
        model.a_matrix_.value_ = [times for column in entries for times in column.values()]
        if whole:
            model.integrality_ = [highspy.HighsVarType.kInteger] * len(entries)
        return model

    def best_values(self) -> Floats:
        """The columns' values in `best`, whose tours must be the first."""
        best, values = self._best, np.zeros(len(self._entries))
        values[: len(best.tours)] = 1
        values[[len(self._tours) + request for request in best.missing(self._limits.requests)]] = 1
        values[len(values) - len(self._links) :] = [node in best.opened for node in self._links]
        return values

    def best_cost(self) -> float:
        """The objective's value in `best`."""
        return float(self.best_values() @ self._costs)

    def _row(self, name: Hashable, upper: float) -> int:
        if name not in self._rows:
            self._rows[name] = len(self._upper)
            self._upper.append(upper)
        return self._rows[name]

    def _tour_column(self, tour: Tour) -> Counter[int]:
        limits, group = self._limits, self._limits.group_of_kind[tour.kind]
        requests = [node for node in tour.stops if node < limits.requests]
        rows = [*requests, self._row("routes", self._routes), self._row(("group", group), limits.vehicles[group])]
        rows += [self._row(("visits", node), limits.visits[node]) for node in tour.stops if node in limits.visits]
        if limits.ends:
            rows.append(self._row(("end", tour.stops[-1]), limits.ends[tour.stops[-1]]))
            self._exact.add(self._rows["group", group])
        for node in dict.fromkeys(node for node in tour.stops if node in limits.candidates.rents):
            rows += [self._link(node, request) for request in requests]
        return Counter(rows)

    def _link(self, node: int, request: int) -> int:
        """The tours that serve one request exclude one another, so all that use the node share a row. That is tight."""
        if (node, request) not in self._rows:
            self._links.setdefault(node, []).append(len(self._upper))
        return self._row((node, request), 0.0)

    def _node_column(self, node: int) -> Counter[int]:
        one_charger = self._row(("site", self._limits.candidates.site_of[node]), 1.0)
        return Counter(dict.fromkeys(self._links[node], -1) | {one_charger: 1})
