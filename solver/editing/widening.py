"""Making room for a request that fits nowhere as the routes are, by disturbing ever more of those near it."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import product

from solver._atlas import straight_km
from solver.editing.changes import requests_of
from solver.editing.draft import INSERTING, REORDERING, Draft
from solver.options import Options
from solver.problem import Problem

_NEAR_ROUTES = 3
_MOST_TRADED = 12
"""How many requests of a route are tried as the one that makes way."""
_SEARCHES = ((2, Options(iterations=1000)), (3, Options(iterations=2000)), (6, Options(iterations=4000)))
"""How many routes are searched together, and for how long."""


class Widening:
    """`homes` gives the key of the route that each request had in the earlier plan."""

    def __init__(
        self, problem: Problem, locked: Collection[int], homes: Mapping[str, int], should_stop: Callable[[], bool]
    ) -> None:
        self._locked, self._homes, self._should_stop = locked, homes, should_stop
        self._requests = {request.id: request for request in problem.requests}
        companies = {depot.id: depot.company for depot in problem.depots}
        self._owners = {vehicle.id: companies[vehicle.depot] for vehicle in problem.vehicles}

    def steps(self, draft: Draft, requests: Sequence[str]) -> Iterator[tuple[float, Draft]]:
        """The share that is done and the draft so far, after each try.

        Every request gets the gentle ways before any gets a search, so a hopeless one cannot use up the others' time.
        """
        searches = (partial(self._searched, width=width, options=options) for width, options in _SEARCHES)
        ways: list[Callable[[Draft, str], Iterator[Draft | None]]] = [self._reordered, self._with_trades, *searches]
        turns = list(product(ways, requests))
        for done, (way, request) in enumerate(turns):
            for found in () if request in draft.key_of else way(draft, request):
                if found:
                    draft = self._sent_home(found.untouched_as_in(draft), since=draft)
                yield done / len(turns), draft
                if found:
                    break

    def _sent_home(self, draft: Draft, since: Draft) -> Draft:
        """With each request that has left its earlier route since then back on it, where it fits."""
        while True:
            before = draft
            for request, key in before.key_of.items():
                home = self._homes.get(request, key)
                if home != key and since.key_of.get(request) == home and not self._should_stop():
                    draft = _handed(draft, request, home) or draft
            if draft is before:
                return draft

    def _reordered(self, draft: Draft, request: str) -> Iterator[Draft | None]:
        for key in self._routes_near(draft, request)[:_NEAR_ROUTES]:
            yield draft.fitted([key], draft.part([key], add=[request]), REORDERING)

    def _with_trades(self, draft: Draft, request: str) -> Iterator[Draft | None]:
        for key in self._routes_near(draft, request)[:_NEAR_ROUTES]:
            others = sorted(requests_of(draft.routes[key]), key=partial(self._apart, request))
            for other in others[:_MOST_TRADED]:
                yield self._traded(draft, key, request, other)

    def _searched(self, draft: Draft, request: str, *, width: int, options: Options) -> Iterator[Draft | None]:
        if keys := self._routes_near(draft, request)[:width]:
            yield draft.fitted(keys, draft.part(keys, add=[request], spares=draft.spares, builds=True), options)

    def _traded(self, draft: Draft, key: int, request: str, other: str) -> Draft | None:
        """The request takes the other's place, and that one goes to a route near it or to a spare vehicle."""
        traded = draft.fitted([key], draft.part([key], add=[request], drop=[other]), INSERTING)
        if traded is None:
            return None
        keys = [near for near in self._routes_near(traded, other) if near != key][: 2 * _NEAR_ROUTES]
        return traded.fitted(keys, traded.part(keys, add=[other], spares=traded.spares), INSERTING)

    def _routes_near(self, draft: Draft, request: str) -> list[int]:
        """The keys of the routes that may take the request, the nearest first."""
        company = self._requests[request].company
        distances = {
            key: min((self._apart(request, other) for other in requests_of(route)), default=math.inf)
            for key, route in draft.routes.items()
            if key not in self._locked and company in ("", self._owners[route.vehicle])
        }
        return sorted(distances, key=distances.__getitem__)

    def _apart(self, request: str, other: str) -> float:
        return straight_km(self._requests[request].place, self._requests[other].place)


def _handed(draft: Draft, request: str, target: int) -> Draft | None:
    if target not in draft.routes:
        return None
    source = draft.key_of[request]
    taken = draft.fitted([target], draft.part([target], add=[request]), INSERTING)
    return taken and taken.fitted([source], taken.part([source], drop=[request]), INSERTING)
