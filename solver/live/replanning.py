"""Searching the future of some vehicles, and writing what was found back into the day."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from solver.live.anchors import Anchor
from solver.live.nouns import DayVehicle
from solver.live.rest import Easing, rest_of
from solver.live.rest_packing import RestCore
from solver.live.state import State
from solver.live.timetable import standing_by, timetabled
from solver.problem import Request
from solver.routing.rerouting import GAIN
from solver.routing.searcher import RoutingSearcher
from solver.search.budget import Budget
from solver.search.solution import Solution, Tour
from solver.search.strand import Aim, Spell, Strand

_FOCUS = 12
"""Around how many of its nearest rides room is made for a new one."""
_HEAT = (1.0, 0.08)
_NO_EASING = Easing()


class Replanner:
    """The vehicles at these anchors, with their rides and some extra ones that are in no tour yet."""

    def __init__(
        self,
        state: State,
        anchors: Sequence[Anchor],
        extra: Sequence[Request] = (),
        *,
        budget: Budget | None = None,
        seed: str = "",
        easing: Easing = _NO_EASING,
    ) -> None:
        self._state, self.anchors = state, anchors
        self.core = RestCore(state, rest_of(state, anchors, extra, easing))
        self._strand = Strand(self.core, budget or Budget.endless(), seed, lambda _: None)
        assert isinstance(self._strand.searcher, RoutingSearcher)
        self._searcher = self._strand.searcher
        self._searcher.reserve_visits(self.core.visits_outside(state))
        tours = (self.core.tour(number, anchor.ahead) for number, anchor in enumerate(anchors))
        self.present = Solution([tour for tour in tours if tour], len(extra))
        self._aim = Aim(0, len(anchors), 1.0)

    def mended(self, tours: Sequence[Tour]) -> Solution:
        """The tours priced. Those that are infeasible get other chargers, or lose rides."""
        return self._strand.mend(Solution(tours, 0), self._aim)

    @cached_property
    def _priced(self) -> Solution:
        return self.mended(self.present.tours)

    def misfits(self) -> set[str]:
        """The ids of the vehicles whose present timetables the kernels do not accept."""
        loaded = {self._number(tour): tour for tour in self._priced.tours if tour.cost < math.inf}
        kept = {self._number(tour) for tour in self.present.tours if self._is_kept(tour, loaded)}
        return {anchor.vehicle.id for number, anchor in enumerate(self.anchors) if anchor.ahead and number not in kept}

    def _is_kept(self, tour: Tour, loaded: dict[int, Tour]) -> bool:
        found = loaded.get(self._number(tour))
        return found is not None and all(node in found.stops for node in tour.stops if node < self.core.requests)

    def inserted(self) -> Solution | None:
        """With each extra ride where it costs least, and no other moved."""
        return self._if_whole(self._strand.adapt(self.present, self._aim, polishes=False))

    def inserted_as(self, request: Request) -> Solution | None:
        """The same, with other windows for that extra ride."""
        self.core.set_windows(request)
        self._searcher.forget_solo_costs()
        return self.inserted()

    def inserted_without_batteries(self, request: Request) -> Solution | None:
        """The same, were no vehicle to use energy. Nothing else can be searched afterwards."""
        self.core.lift_batteries()
        data = self.core.packed.data
        bare = [(tour, [n for n in tour.stops[1:-1] if n < data.first_site]) for tour in self.present.tours]
        tours = [tour._replace(stops=(tour.stops[0], *nodes, tour.stops[-1])) for tour, nodes in bare]
        self.present = Solution(tours, self.present.absent)
        return self.inserted_as(request)

    def rearranged(self, ride: str) -> Solution | None:
        """With the extra ride fitted in by moving those near it, for as long as the budget lasts."""
        focus = self.core.packed.data.neighbours[self.core.node_of["pickup", ride], :_FOCUS].tolist()
        aim = self._aim._replace(unit=self.core.typical_cost(self.present))
        return self._if_whole(self._strand.complete(self.present, aim, Spell(1.0), focus=focus))

    def improved(self) -> tuple[Solution, float] | None:
        """A better solution than the present one, and the cost that it saves."""
        start, counts = self._priced, self.core.counts_routes
        aim = Aim(0, len(start.tours) if counts else len(self.anchors), self.core.typical_cost(start))
        found = self._if_whole(self._strand.anneal(start, aim, _HEAT, Spell(1.0), lax=True))
        if found and (len(found.tours) * counts, found.cost + 10 * GAIN) < (len(start.tours) * counts, start.cost):
            return found, start.cost - found.cost
        return None

    def _if_whole(self, solution: Solution) -> Solution | None:
        """The solution, if it serves every ride and sends no vehicle home that has come out for nothing."""
        if solution.absent or solution.cost == math.inf:
            return None
        had_rides = {self._number(tour) for tour in self.present.tours if self._serves(tour)}
        idle = (self._number(tour) for tour in solution.tours if not self._serves(tour))
        is_wasteful = any(number in had_rides and is_unproven(self._state, self.anchors[number]) for number in idle)
        return None if is_wasteful else solution

    def _serves(self, tour: Tour) -> bool:
        return min(tour.stops) < self.core.requests

    def _number(self, tour: Tour) -> int:
        return self.core.vehicle_of[tour.kind]

    def changes(self, solution: Solution, *, retimes: bool = False) -> list[DayVehicle] | None:
        """The vehicles that the solution gives other stops, or all. None if rounding leaves one without a schedule."""
        before = {self._number(tour): self.core.with_plug(tour) for tour in self.present.tours}
        after = {self._number(tour): tour for tour in solution.tours}
        ends, changed = self._ends(after), []
        for number, anchor in enumerate(self.anchors):
            if number not in after:
                changed += [standing_by(anchor)] * bool(anchor.ahead)
            elif retimes or before.get(number) != self.core.with_plug(after[number]):
                vehicle = timetabled(self._state, self.core, self._searcher.state, after[number], ends[number])
                if vehicle is None:
                    return None
                changed.append(vehicle)
        return changed

    def _ends(self, tours: dict[int, Tour]) -> dict[int, str]:
        """One node stands for all depots that are alike. Each vehicle keeps its own where it can."""
        end_of, ends = self.core.packed.end_of, {}
        for number, tour in tours.items():
            if (ahead := self.anchors[number].ahead) and end_of[ahead[-1].id] == tour.stops[-1]:
                ends[number] = ahead[-1].id
        is_exclusive = self._state.problem.settings.exclusive_ends
        for number in sorted(tours.keys() - ends.keys()):
            allowed = (
                key for key in self.core.rest.problem.vehicles[number].ends if end_of[key] == tours[number].stops[-1]
            )
            ends[number] = next(key for key in allowed if not (is_exclusive and key in ends.values()))
        return ends


def is_unproven(state: State, anchor: Anchor) -> bool:
    """Whether the vehicle has set off without having come to a passenger yet, where a route must serve one."""
    fixed = anchor.vehicle.stops[: anchor.position + 1]
    is_bound = anchor.has_left and not state.problem.settings.exclusive_ends
    return is_bound and not any(stop.kind == "pickup" for stop in fixed)


def sound_replanner(
    state: State, anchors: Sequence[Anchor], extra: Sequence[Request], budget: Budget, seed: str
) -> Replanner | None:
    """A replanner of those of the vehicles that the kernels accept as they are. One odd one must not stall the rest."""
    while anchors:
        replanner = Replanner(state, anchors, extra, budget=budget, seed=seed)
        if not (misfits := replanner.misfits()):
            return replanner
        anchors = [anchor for anchor in anchors if anchor.vehicle.id not in misfits]
    return None
