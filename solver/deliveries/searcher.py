"""One thread's handle on the compiled core."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from solver.deliveries import annealing
from solver.deliveries.packing import Packed
from solver.deliveries.state import new_state
from solver.jit.records import columns, table
from solver.search.regime import Regime
from solver.search.solution import Solution, Tour


class DeliverySearcher:
    """A draft plan, the best that it has been since it was loaded, and the routes met on the way."""

    def __init__(self, packed: Packed, seed: int) -> None:
        self._data = packed.data
        self._state = new_state(packed.data, packed.slots, packed.longest)
        self._state.dice[0].bits = np.uint64(seed)
        self._regimes = table(Regime, 1)
        self._tally = self._state.draft.tally[0]
        self.regime = self._regimes[0]

    def load(self, solution: Solution) -> None:
        """Make the solution both the draft and the best."""
        flat = [number for tour in solution.tours for number in (tour.kind, len(tour.stops), *tour.stops)]
        missing = np.array(solution.missing(self._data.requests), np.int64)
        annealing.load(self._data, self._state, np.array(flat, np.int64), len(solution.tours), missing)

    def insert(self, requests: Sequence[int]) -> None:
        """Insert unserved requests greedily, in this order."""
        annealing.enqueue(self._state, np.array(requests, np.int64))
        self.run(1)

    def run(self, iterations: int) -> int:
        """Ruin and recreate under the regime. Returns how many iterations were run."""
        return annealing.anneal(self._data, self._state, self._regimes, iterations)

    @property
    def improvements(self) -> int:
        """A number that rises whenever `best` changes."""
        return int(self._tally.improvements)

    @property
    def least_absent(self) -> int:
        """How many requests `best` leaves out."""
        return int(self._tally.best_absent)

    def best(self) -> Solution:
        """The best draft since the last `load`."""
        memory, tours, read = self._state.memory, [], 0
        for cost in memory.best_costs[: self._tally.best_routes].tolist():
            kind, length = memory.best_stops[read : read + 2].tolist()
            tours.append(Tour(kind, tuple(memory.best_stops[read + 2 : read + 2 + length].tolist()), cost))
            read += 2 + length
        return Solution(tours, int(self._tally.best_absent))

    def harvest(self) -> Iterator[tuple[int, float, Tour]]:
        """Empty the pool. Each tour comes with a key for its requests and the cost of the best draft that held it."""
        pool = columns(self._state.memory.pool)
        found, stops = pool[pool.length > 0].tolist(), self._state.memory.pool_stops[: self._tally.pooled].tolist()
        pool.length = self._tally.pooled = 0
        return (
            (key, plan_cost, Tour(kind, tuple(stops[start : start + length]), cost))
            for key, kind, cost, plan_cost, start, length in found
        )
