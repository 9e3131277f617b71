"""One thread's handle on the compiled core."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solver.jit.records import columns, table
from solver.routing import annealing, loading
from solver.routing.ends import with_every_vehicle
from solver.routing.packing import Packed
from solver.routing.state import StateMaker
from solver.search.regime import Regime
from solver.search.solution import Layout, Solution, Tour, read_tours


class RoutingSearcher:
    """A draft plan, the best that it has been since it was loaded, and the routes met on the way."""

    def __init__(self, packed: Packed, new_state: StateMaker, matching: Sequence[int], seed: int) -> None:
        self._data, self._candidates, self._matching = packed.data, packed.candidates, matching
        self._layout: Layout | None = None
        self._stand_ins: dict[int, int] = {}
        self.state = new_state(packed.data, packed.slots, packed.longest)
        self.state.dice[0].bits = np.uint64(seed)
        self.regimes = table(Regime, 1)
        self._tally = self.state.draft.tally[0]
        self._tally.first_seed = seed % max(1, packed.data.requests)
        self.regime = self.regimes[0]

    def load(self, solution: Solution, *, polishes: bool = False) -> None:
        """Make the solution both the draft and the best, with its opened sites as the only candidates in use.

        A tour that is infeasible with them gets other chargers, or loses requests. To polish is to give every tour the
        best chargers.
        """
        self._set_layout(self._candidates.with_free_sites(solution.opened))
        flat: list[int] = []
        tours = with_every_vehicle(self._data, self._matching, solution.tours) if self._matching else solution.tours
        for kind, stops, _ in tours:
            flat += kind, len(stops), *(map(self._stand_ins.get, stops, stops) if self._stand_ins else stops)
        loading.load(self._data, self.state, np.array(flat, np.int64), len(tours), polishes)
        self._tally.focused = 0

    def _set_layout(self, layout: Layout) -> None:
        if layout == self._layout:
            return
        network, first = self.state.network, self._data.first_site
        self._layout, self._stand_ins = layout, self._candidates.stand_ins(layout)
        network.is_open[list(self._candidates.rents)] = False
        network.is_open[list(layout)] = True
        sites = first + np.flatnonzero(network.is_open[first : first + self._data.sites])
        network.sites[: len(sites)] = sites
        edition = network.edition[0]
        edition.version, edition.count, edition.rent = edition.version + 1, len(sites), self._candidates.rent(layout)
        self.forget_solo_costs()

    def forget_layout(self) -> None:
        """Call after a kernel has opened or closed sites."""
        self._layout = None

    def forget_solo_costs(self) -> None:
        """Call after a change to what a request would cost in a route of its own."""
        self.state.memory.solo_costs.fill(np.nan)

    def reserve_visits(self, visits: Mapping[int, int]) -> None:
        """Count visits to these nodes against the limit that are made outside the draft."""
        for node, count in visits.items():
            self.state.draft.site_uses[node] += count

    def focus_on(self, requests: Sequence[int]) -> None:
        """Ruin only around these requests until the next `load`. None means all."""
        self.state.draft.focus[: len(requests)] = requests
        self._tally.focused = len(requests)

    def count_stranded(self) -> int:
        """How many of the draft's unserved requests were tried alone with these sites, and always in vain."""
        costs = self.state.memory.solo_costs[self.state.draft.absent[: self._tally.absent]]
        return int((np.isinf(costs).any(axis=1) & ~np.isfinite(costs).any(axis=1)).sum())

    def insert(self, requests: Sequence[int]) -> None:
        """Insert unserved requests greedily, in this order."""
        annealing.enqueue(self.state, np.array(requests, np.int64))
        self.run(1)

    def run(self, iterations: int) -> int:
        """Ruin and recreate under the regime. Returns how many iterations were run."""
        return annealing.anneal(self._data, self.state, self.regimes, iterations)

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
        memory, tally = self.state.memory, self._tally
        tours = read_tours(
            memory.best_stops[: tally.best_size].tolist(), memory.best_costs[: tally.best_routes].tolist()
        )
        return self._candidates.solution(tours, int(tally.best_absent))

    def harvest(self) -> Iterator[tuple[int, float, Tour]]:
        """Empty the pool. Each tour comes with a key for what it visits and the cost of the best draft that held it."""
        pool = columns(self.state.memory.pool)
        found, stops = pool[pool.length > 0].tolist(), self.state.memory.pool_stops[: self._tally.pooled].tolist()
        pool.length = self._tally.pooled = 0
        return (
            (key, plan_cost, Tour(kind, tuple(stops[start : start + length]), cost))
            for key, kind, cost, plan_cost, start, length in found
        )
