"""A part of a problem: some requests and vehicles, with what the routes outside it leave of sites and end depots."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, cycle

from solver._leg_ends import leg_ends
from solver._variants import given_between
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.plan import Route, Stop
from solver.problem import Leg, Problem, Site, Vehicle

_AMPLE_VISITS = 10
"""A part is offered at least so many more visits to a site than it makes, if the site has them left."""


def is_refill(stop: Stop) -> bool:
    return stop.kind in ("charge", "swap")


def visits_of(routes: Iterable[Route]) -> Counter[str]:
    """How often the routes visit each site."""
    return Counter(stop.id for route in routes for stop in route.stops if is_refill(stop))


class Part:
    """Whatever routes solve `problem` can be driven beside the `held` ones, once they are `restored`."""

    def __init__(
        self,
        whole: Problem,
        *,
        requests: Collection[str],
        fleet: Mapping[str, float],
        sites: Sequence[Site],
        routes: Sequence[Route],
        held: Sequence[Route],
    ) -> None:
        limit, self._copies = _share_visits(whole.settings.site_visits, sites, routes, held)
        taken = {route.stops[-1].id for route in held} if whole.settings.exclusive_ends else set()
        rows = [request for request in whole.requests if request.id in requests]
        names = {end: end for end in leg_ends(whole.depots, requests=rows)}
        names |= {f"site:{copy}": f"site:{site}" for site, copies in self._copies.items() for copy in copies}
        self.problem = replace(
            whole,
            requests=rows,
            vehicles=[_available(vehicle, fleet.get(vehicle.id, 0), taken) for vehicle in whole.vehicles],
            sites=[replace(site, id=copy) for site in sites for copy in self._copies[site.id]],
            travel=list(_legs(whole, names)) if whole.travel else (),
            settings=replace(whole.settings, site_visits=limit),
        )
        turns = {site: cycle(copies) for site, copies in self._copies.items()}
        self.routes = [_with_sites(route, turns) for route in routes]
        """The given routes, with this problem's ids."""

    def restored(self, routes: Iterable[Route]) -> list[Route]:
        """Routes of this problem, with the ids of the whole one."""
        originals = {copy: cycle([site]) for site, copies in self._copies.items() for copy in copies}
        return [_with_sites(route, originals) for route in routes]


def _share_visits(
    limit: float, sites: Sequence[Site], routes: Sequence[Route], held: Sequence[Route]
) -> tuple[float, dict[str, list[str]]]:
    """The part's limit on visits, and the ids under which it has each site.

    A problem has one limit for all sites. Where they have different numbers left, each visit becomes a site of its own.
    """
    if limit == math.inf:
        return limit, {site.id: [site.id] for site in sites}
    used, own = visits_of(held), visits_of(routes)
    left = {site.id: int(limit) - used[site.id] for site in sites if used[site.id] < limit}
    wanted = {site: min(visits, own[site] + _AMPLE_VISITS) for site, visits in left.items()}
    if (least := min(left.values(), default=limit)) >= max(wanted.values(), default=0):
        return least, {site.id: [site.id] * (site.id in left) for site in sites}
    ids = {site.id for site in sites}
    fresh = (name for number in count() if (name := f"visit {number}") not in ids)
    # A candidate has no copies, or each would be built and paid for.
    more = {site.id: 0 if site.candidates else wanted[site.id] - 1 for site in sites if site.id in left}
    return 1, {site: [site, *(next(fresh) for _ in range(more[site]))] if site in left else [] for site in sorted(ids)}


def _available(vehicle: Vehicle, number: float, taken: Collection[str]) -> Vehicle:
    """A row that is not in the part stays with a count of 0, since other rows may be valid only beside it."""
    ends = [end for end in vehicle.ends if end not in taken]
    if number and not ends:
        message = f"The routes that are kept leave no end depot for {quoted(vehicle.id)}."
        raise InputError([Fault(message=message, remedy="Unlock a route, or allow more end depots.")])
    return replace(vehicle, count=number, end_depots=ends if taken and number else vehicle.end_depots)


def _legs(whole: Problem, names: Mapping[str, str]) -> Iterator[Leg]:
    """`names` gives, for each end in the part, the one in the whole problem."""
    copies: dict[str, list[str]] = {}
    for copy, original in names.items():
        copies.setdefault(original, []).append(copy)
    for leg in given_between(whole, copies):
        for origin in copies[leg.origin]:
            for destination in copies[leg.destination]:
                is_same = origin == leg.origin and destination == leg.destination
                yield leg if is_same else replace(leg, origin=origin, destination=destination)


def _with_sites(route: Route, names: Mapping[str, Iterator[str]]) -> Route:
    stops = [
        replace(stop, id=next(names[stop.id], stop.id)) if is_refill(stop) and stop.id in names else stop
        for stop in route.stops
    ]
    return replace(route, stops=stops)
