"""The part of a core that one strand needs. It serves a whole problem and the rest of a running day alike."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solver.jit.records import columns
from solver.routing.data import NEVER
from solver.routing.packing import FAR_FIRST, Packed
from solver.routing.searcher import RoutingSearcher
from solver.routing.state import StateMaker
from solver.search.solution import Solution
from solver.search.temper import Temper


class PackedCore:
    """Arrays to search on. A `matching` gives each vehicle its end, in solutions that come without."""

    temper: Temper

    def __init__(self, packed: Packed, new_state: StateMaker, matching: Sequence[int] = ()) -> None:
        self.packed, self._new_state, self._matching = packed, new_state, matching
        self.requests = packed.data.requests
        self.counts_routes = packed.problem.settings.fewest_vehicles and not packed.data.all_drive

    def searcher(self, seed: int) -> RoutingSearcher:
        """A handle for one more thread."""
        return RoutingSearcher(self.packed, self._new_state, self._matching, seed)

    def first_order(self) -> list[int]:
        """The order in which a first plan takes the requests: those that are hard to fit come first."""
        data = self.packed.data
        remoteness = data.sort_keys[FAR_FIRST]
        order: list[int] = np.lexsort((remoteness, columns(data.nodes).closes[: data.requests] >= NEVER)).tolist()
        return order

    def typical_cost(self, solution: Solution) -> float:
        """The mean cost of driving a leg in the solution: the scale for temperatures and penalties."""
        data, total, legs = self.packed.data, 0.0, 0
        for tour in solution.tours:
            kind, driven = data.kinds[tour.kind], columns(data.legs_from)[tour.stops[:-1], tour.stops[1:]]
            total += driven.km.sum() * kind.per_km + driven.minutes.sum() * kind.per_minute
            legs += len(driven)
        return float(total or solution.cost / 100 or 1.0) / max(legs, 1)
