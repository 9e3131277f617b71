"""Taking a route of an earlier plan over into a changed problem, with its stops and times as they are."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise

from solver._physical import physical_kwh
from solver._replay import Replayer
from solver._site_check import open_sites
from solver._wording import quoted
from solver.editing.draft import Draft
from solver.editing.moving import require_routes
from solver.editing.part import is_refill, visits_of
from solver.errors import Fault, InputError
from solver.plan import Opening, Plan, Route, Stop
from solver.problem import Problem


def locked_draft(problem: Problem, plan: Plan, locked: Collection[int]) -> Draft:
    """A draft of the locked routes alone. Raises `InputError` with the rules that they break."""
    require_routes(plan, locked)
    choices = {site.id: site.candidates for site in problem.sites if site.build is not False}
    opened = {one.site: one.charger for one in plan.opened if one.charger in choices.get(one.site, ())}
    draft = Draft(problem, {}, opened, len(plan.routes))
    keeper = Keeper(draft)
    faults: list[Fault] = []
    for key in sorted(set(locked)):
        route, broken = keeper.kept(key, plan.routes[key])
        if broken := broken or list(clashes(draft, key, route)):
            remedy = "Unlock the route, or undo that change."
            faults += [Fault(message=f"A locked route is no longer possible. {one}", remedy=remedy) for one in broken]
        else:
            draft = draft.with_route(key, route)
    if faults:
        raise InputError(faults)
    return draft


def clashes(draft: Draft, key: int, route: Route) -> Iterator[str]:
    """The rules that a sound route would break together with those of the draft."""
    name, settings = f"Route {key + 1} ({route.vehicle})", draft.problem.settings
    if route.vehicle not in draft.spares:
        yield f"{name}: the count of {quoted(route.vehicle)} leaves no vehicle for it."
    if settings.site_visits < math.inf:
        visits = visits_of([route, *draft.routes.values()])
        for site in (site for site in visits if visits[site] > settings.site_visits):
            yield f"{name}: site {quoted(site)} has {visits[site]} visits, but the limit is {settings.site_visits:g}."
    if settings.exclusive_ends and any(other.stops[-1].id == route.stops[-1].id for other in draft.routes.values()):
        yield f"{name}: another route ends at {quoted(route.stops[-1].id)}, but each needs an end depot of its own."


class Keeper:
    """Holds single routes against a draft's problem and open sites."""

    def __init__(self, draft: Draft) -> None:
        opened = [Opening(site=site, charger=charger) for site, charger in draft.opened.items()]
        self._replayer = Replayer(draft.problem, draft.problem.settings, open_sites(draft.problem, opened))

    def kept(self, key: int, route: Route) -> tuple[Route, list[str]]:
        """The route and the rules that it breaks. Its battery levels are worked out again if they no longer hold."""
        route = self._with_levels(route)
        is_followed, faults = self._replay(key, route)
        if faults and is_followed:
            for keeps_levels in (False, True):
                restated = replace(route, stops=list(self._restated(route, keeps_levels=keeps_levels)))
                if not (faults := self._replay(key, restated)[1]):
                    return restated, []
        return route, faults

    def _with_levels(self, route: Route) -> Route:
        """A vehicle that has gained a battery gets levels of nil, without which its route cannot even be followed."""
        vehicle = self._replayer.vehicles.get(route.vehicle)
        if vehicle and vehicle.has_battery and all(stop.depart_kwh is None for stop in route.stops):
            return replace(route, stops=[replace(stop, arrive_kwh=0.0, depart_kwh=0.0) for stop in route.stops])
        return route

    def _replay(self, key: int, route: Route) -> tuple[bool, list[str]]:
        self._replayer.faults = []
        return bool(self._replayer.replay(key + 1, route).leg_km), self._replayer.faults

    def _restated(self, route: Route, *, keeps_levels: bool) -> Iterator[Stop]:
        """Each charge adds as much as it did, or ends at the level that it did."""
        vehicle = self._replayer.vehicles[route.vehicle]
        if not vehicle.has_battery:
            yield from (replace(stop, arrive_kwh=None, depart_kwh=None) for stop in route.stops)
            return
        full, level = vehicle.battery_kwh, vehicle.battery_kwh * vehicle.start_soc_pct / 100
        for stop, used in zip(route.stops, self._energies(route), strict=True):
            arrival = level = min(full, level - used)
            if is_refill(stop):
                came, left = stop.arrive_kwh or 0.0, stop.depart_kwh or 0.0
                fills = stop.kind == "swap" or self._replayer.settings.charging == "full"
                level = full if fills else min(full, max(arrival, left) if keeps_levels else arrival + left - came)
            yield replace(stop, arrive_kwh=arrival, depart_kwh=level)

    def _energies(self, route: Route) -> Iterator[float]:
        """What it takes to get to each stop."""
        vehicle, atlas = self._replayer.vehicles[route.vehicle], self._replayer.atlas
        payload = sum(atlas.requests[stop.id].weight_kg for stop in route.stops if stop.kind == "delivery")
        yield 0.0
        for origin, stop in pairwise(route.stops):
            km, minutes = atlas.leg(origin, stop)
            if vehicle.is_physical:
                rise_m = atlas.place(stop).elevation_m - atlas.place(origin).elevation_m
                yield physical_kwh(vehicle, km, minutes, rise_m, payload)
            else:
                yield km * (vehicle.consumption_kwh_per_km or 0.0)
            if stop.kind in ("delivery", "pickup", "dropoff"):
                payload += atlas.requests[stop.id].weight_kg * (1 if stop.kind == "pickup" else -1)
