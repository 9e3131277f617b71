"""A plan in the making. Each step solves some of its routes again, and gives a new draft."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from solver.check import check
from solver.editing.changes import pair_routes, requests_of
from solver.editing.part import Part, is_refill, visits_of
from solver.errors import InternalError
from solver.options import Options
from solver.plan import Opening, Plan, Route, Unserved
from solver.problem import Problem, Site, Vehicle
from solver.solving import solve

INSERTING = Options(iterations=0)
"""Keeps the orders of stops, places chargers anew, and inserts what is missing where it costs least."""
REORDERING = Options(iterations=400)
"""Enough for one route, and counted in iterations so that the same edit always gives the same plan."""


@dataclass(frozen=True)
class Draft:
    """A route keeps its key, at first its index in the earlier plan, for as long as its vehicle drives."""

    problem: Problem
    """With the options applied."""
    routes: Mapping[int, Route]
    opened: Mapping[str, str]
    """The charger of each candidate site that counts as built."""
    first_new_key: int = 0

    @cached_property
    def key_of(self) -> dict[str, int]:
        """By each request that is served, the key of its route."""
        return {request: key for key, route in self.routes.items() for request in requests_of(route)}

    @property
    def missing(self) -> list[str]:
        """The requests that are not served."""
        return [request.id for request in self.problem.requests if request.id not in self.key_of]

    @cached_property
    def spares(self) -> dict[str, float]:
        """How many vehicles of each row have no route, where any have none."""
        driven = Counter(route.vehicle for route in self.routes.values())
        return {row.id: row.count - driven[row.id] for row in self.problem.vehicles if row.count > driven[row.id]}

    def with_route(self, key: int, route: Route) -> Draft:
        return replace(self, routes={**self.routes, key: route})

    def part(
        self,
        keys: Collection[int],
        *,
        add: Collection[str] = (),
        drop: Collection[str] = (),
        spares: Mapping[str, float] | None = None,
        builds: bool = False,
    ) -> Part:
        """These routes and spare vehicles as a problem. Unless it `builds`, it has only the sites that are open."""
        routes = [self.routes[key] for key in keys]
        fleet = dict(spares or {})
        for route in routes:
            fleet[route.vehicle] = fleet.get(route.vehicle, 0) + 1
        return Part(
            self.problem,
            requests={request for route in routes for request in requests_of(route)}.union(add).difference(drop),
            fleet=fleet,
            sites=[site for site in map(self._as_built, self.problem.sites) if builds or not site.candidates],
            routes=routes,
            held=[route for key, route in self.routes.items() if key not in keys],
        )

    def solved(self, keys: Collection[int], part: Part, options: Options = INSERTING) -> Draft:
        """With the routes of that part solved again. Requests that did not fit are `missing`."""
        return self.taking(keys, part, solve_part(part, options))

    def fitted(self, keys: Collection[int], part: Part, *tries: Options) -> Draft | None:
        """As `solved`, by the first of the searches that serves all of the part's requests, if any does."""
        plan = complete_plan(part, *tries)
        return None if plan is None else self.taking(keys, part, plan)

    def taking(self, keys: Collection[int], part: Part, plan: Plan) -> Draft:
        """With the part's plan in the place of these routes."""
        keys, found = list(keys), part.restored(plan.routes)
        kinds = {row.id: _kind(row) for row in part.problem.vehicles if row.count}
        pairs = pair_routes([self.routes[key] for key in keys], found, kinds.get)
        routes = {key: route for key, route in self.routes.items() if key not in keys}
        # The search takes like vehicles for one another, so each route is given back to the vehicle that had it.
        for index, earlier in pairs.items():
            routes[keys[earlier]] = replace(found[index], vehicle=self.routes[keys[earlier]].vehicle)
        fresh = count(max(self.first_new_key, max(self.routes, default=-1) + 1))
        draft = replace(self, routes=routes, opened={**self.opened, **{o.site: o.charger for o in plan.opened}})
        for route in (route for index, route in enumerate(found) if index not in pairs):
            alike = (row for row in (route.vehicle, *kinds) if kinds[row] == kinds[route.vehicle])
            vehicle = next(row for row in alike if row in draft.spares)
            draft = draft.with_route(next(fresh), replace(route, vehicle=vehicle))
        return draft

    def untouched_as_in(self, earlier: Draft) -> Draft:
        """With the earlier times and charging stops of each route that has the same work as before."""
        counts_visits = self.problem.settings.site_visits < math.inf

        def work(route: Route) -> list[tuple[str, str]]:
            return [(stop.kind, stop.id) for stop in route.stops if counts_visits or not is_refill(stop)]

        same = {k: old for k, old in earlier.routes.items() if k in self.routes and work(old) == work(self.routes[k])}
        return replace(self, routes={**self.routes, **same})

    def plan(self, unserved: Sequence[Unserved], options: Options) -> Plan:
        """The draft as a checked plan."""
        routes = [self.routes[key] for key in sorted(self.routes)]
        plan = Plan(objective=0.0, routes=routes, unserved=unserved, opened=list(self._openings()), options=options)
        plan = replace(plan, objective=round(check(self.problem, plan).cost, 6))
        if faults := check(self.problem, plan).faults:
            raise InternalError(f"An edit made a plan that breaks a rule: {faults[0]}")
        return plan

    def _as_built(self, site: Site) -> Site:
        charger = self.opened.get(site.id)
        return site if charger is None else replace(site, charger=charger, candidates=(), build=None)

    def _openings(self) -> Iterator[Opening]:
        """The candidates that are used, and those that must be built all the same."""
        visits, prices = visits_of(self.routes.values()), {row.id: row.daily_cost for row in self.problem.chargers}
        for site in self.problem.sites:
            if site.candidates and (visits[site.id] or site.build):
                charger = self.opened.get(site.id) or min(site.candidates, key=prices.__getitem__)
                yield Opening(site=site.id, charger=charger)


def start_of(part: Part, opened: Sequence[Opening] = ()) -> Plan:
    """The part's routes as a plan to start from."""
    return Plan(objective=0.0, routes=part.routes, opened=opened)


def solve_part(part: Part, options: Options) -> Plan:
    return solve(part.problem, options, starts=[start_of(part)])


def complete_plan(part: Part, *tries: Options) -> Plan | None:
    """The plan of the first of these searches that serves all of the part's requests."""
    plans = (solve_part(part, options) for options in tries)
    return next((plan for plan in plans if not plan.unserved), None)


def _kind(vehicle: Vehicle) -> Vehicle:
    """All that tells one vehicle from another on the road."""
    priced = replace(vehicle, cost_per_km=vehicle.km_price, cost_per_hour=vehicle.cost_per_hour or 0.0)
    return replace(priced, id="", name="", count=1, end_depots=sorted(vehicle.ends))
