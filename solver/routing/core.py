"""A compiled core, as the shared search sees it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from solver._variants import varied
from solver.errors import InputError
from solver.jit.records import columns
from solver.options import Options
from solver.plan import Opening, Plan, Route
from solver.problem import Problem, Vehicle
from solver.routing.ends import NO_ENDS, match_ends
from solver.routing.hints import Hints
from solver.routing.locality import renumbered
from solver.routing.outlets import Outlet
from solver.routing.packed_core import PackedCore
from solver.routing.packing import pack
from solver.routing.reasons import Reasons
from solver.routing.state import StateMaker
from solver.routing.timing import timed_route
from solver.search.partitioning import Limits
from solver.search.solution import Solution, Tour
from solver.search.temper import DELIVERIES, RIDES


class RoutingCore(PackedCore):
    """One problem, packed for the kernels."""

    def __init__(self, problem: Problem, new_state: StateMaker) -> None:
        self._problem, problem = problem, renumbered(problem)
        packed = pack(problem)
        self._reasons = Reasons(packed, new_state)
        # The search is spared the requests that no plan can serve.
        self._hopeless = self._reasons.hopeless()
        if self._hopeless:
            del packed, self._reasons  # or there would be two tables of legs at once
            spared = {request.id for request in self._hopeless}
            packed = pack(varied(problem, requests=tuple(r for r in problem.requests if r.id not in spared)))
            self._reasons = Reasons(packed, new_state)
        data = packed.data
        super().__init__(packed, new_state, match_ends(data, self._reasons.drivable()) if data.all_drive else [])
        self._state = new_state(data, 1, self.packed.longest)
        self.temper = RIDES if problem.has_rides else DELIVERIES
        has_fixed_costs = any(row.fixed_cost for row in problem.vehicles) and not data.all_drive
        self.gains_by_fewer_routes = self.counts_routes or has_fixed_costs
        self.price_classes = 1 if data.all_drive else len(set(columns(data.kinds).price_class.tolist()))
        self.company_of_kind: Sequence[int] = columns(data.kinds).company.tolist()
        sites = range(data.first_site, data.first_site + data.sites) if data.site_visits else ()
        groups = columns(data.kinds).group.tolist()
        ends = dict(columns(data.kinds)[["end", "end_room"]].tolist()) if data.all_drive else {}
        visits = dict.fromkeys(sites, data.site_visits)
        self.limits = Limits(data.requests, groups, data.fleet.tolist(), visits, self.packed.candidates, ends)

    def is_impossible(self, request: int) -> bool:
        """Whether no vehicle could serve the request even alone."""
        return not self._reasons.servable[request]

    def sites_near(self, node: int) -> list[int]:
        """The numbers of the candidate sites, the nearest to the node first."""
        return self._by_nearness(node, [nodes[0] for nodes in self.packed.candidates.choices])

    def requests_near(self, node: int) -> list[int]:
        """The requests, the nearest to the node first."""
        return self._by_nearness(node, slice(self.requests))

    def _by_nearness(self, node: int, others: list[int] | slice) -> list[int]:
        order: list[int] = np.argsort(columns(self.packed.data.legs_from).km[node, others], kind="stable").tolist()
        return order

    def hints(self, plans: Sequence[Plan]) -> list[Solution]:
        """The plans as solutions to start from."""
        return list(map(Hints(self.packed).solution, plans)) if plans else []

    def fewest_routes(self, solution: Solution) -> int:
        """A lower bound on the routes that can carry what the solution does."""
        data = self.packed.data
        loads = data.loads[[node for tour in solution.tours for node in tour.stops]].sum(axis=0)
        room = data.room.max(axis=0, initial=0.0)
        return max([1, *(math.ceil(load / most - 1e-9) for load, most in zip(loads, room, strict=True) if load > 0)])

    def plan(self, solution: Solution, options: Options) -> Plan:
        """The solution with its vehicles, times and charge levels, and reasons for what it leaves out."""
        tours = sorted(self._with_idle_tours(solution) if self._matching else solution.tours)
        routes = list(self._routes(tours))
        row = {vehicle.id: number for number, vehicle in enumerate(self.packed.problem.vehicles)}
        routes.sort(key=lambda route: (row[route.vehicle], route.stops[0].depart_min))
        unserved = [self._reasons.explain(request) for request in solution.missing(self.requests)]
        place = {request.id: number for number, request in enumerate(self._problem.requests)}
        unserved = sorted(unserved + self._hopeless, key=lambda request: place[request.id])
        built = self._built(solution)
        return Plan(
            objective=round(sum(tour.cost for tour in tours) + sum(outlet.daily_cost for outlet in built), 6),
            routes=routes,
            opened=[Opening(site=outlet.site.id, charger=outlet.candidate or "") for outlet in built],
            unserved=unserved,
            options=options,
        )

    def _with_idle_tours(self, solution: Solution) -> Sequence[Tour]:
        if not solution.tours:
            searcher = self.searcher(0)
            searcher.load(solution)
            solution = searcher.best()
        if solution.cost == math.inf:
            raise InputError([NO_ENDS])
        return solution.tours

    def _routes(self, tours: Sequence[Tour]) -> Iterator[Route]:
        packed = self.packed
        vehicles, free_ends = [_each_vehicle(rows) for rows in packed.groups], defaultdict(list)
        for key, node in reversed(list(packed.end_of.items())):
            free_ends[node].append(key)
        for tour in tours:
            vehicle = next(vehicles[self.limits.group_of_kind[tour.kind]])
            yield timed_route(
                packed, self._state, tour, vehicle, free_ends[tour.stops[-1]].pop() if self._matching else ""
            )

    def _built(self, solution: Solution) -> list[Outlet]:
        """The candidates that are used, and those that must be built all the same."""
        nodes = sorted(self.packed.candidates.with_free_sites(solution.opened))
        outlets = {node: self.packed.outlets[node - self.packed.data.first_site] for node in nodes}
        return [outlet for node, outlet in outlets.items() if node in solution.opened or outlet.site.build]


def _each_vehicle(rows: list[Vehicle]) -> Iterator[Vehicle]:
    for row in rows:
        for _ in count() if row.count == math.inf else range(int(row.count)):
            yield row
