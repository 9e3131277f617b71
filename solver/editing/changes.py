"""Which route of one plan is which of another, and so which requests have changed vehicle."""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from solver.plan import Plan, Route


def requests_of(route: Route) -> list[str]:
    """The ids of the requests that the route serves, in order."""
    return [stop.id for stop in route.stops if stop.kind in ("delivery", "pickup")]


def routes_by_request(routes: Iterable[Route]) -> dict[str, int]:
    """For each request that is served, the index of its route."""
    return {request: index for index, route in enumerate(routes) for request in requests_of(route)}


def pair_routes(
    before: Sequence[Route], after: Sequence[Route], kind: Callable[[str], Hashable] = str
) -> dict[int, int]:
    """By the index of a later route, that of the earlier route which it continues.

    The vehicles of one row have no names, so routes of one `kind` of vehicle are paired to keep the most requests.
    """
    was, now = ([kind(route.vehicle) for route in routes] for routes in (before, after))
    later = routes_by_request(after)
    shared = [
        Counter(later[request] for request in requests_of(route) if request in later and now[later[request]] == own)
        for route, own in zip(before, was, strict=True)
    ]
    pairs: dict[int, int] = {}
    for earlier in range(len(before)):
        pairs.update(_best_chain(earlier, shared, pairs))
    unpaired = sorted(set(range(len(before))) - set(pairs.values()))
    for index in sorted(set(range(len(after))) - set(pairs)):
        if (twin := next((earlier for earlier in unpaired if was[earlier] == now[index]), None)) is not None:
            pairs[index] = twin
            unpaired.remove(twin)
    return pairs


def changed_requests(before: Plan, after: Plan) -> list[str]:
    """The requests that both plans serve, but with different vehicles."""
    pairs, earlier = pair_routes(before.routes, after.routes), routes_by_request(before.routes)
    return [
        request
        for request, index in routes_by_request(after.routes).items()
        if request in earlier and earlier[request] != pairs.get(index)
    ]


def _best_chain(newcomer: int, shared: Sequence[Mapping[int, int]], pairs: Mapping[int, int]) -> dict[int, int]:
    """The new pairs that gain most by letting one more earlier route in: an augmenting path, by Bellman and Ford."""
    gains: dict[int, float] = {newcomer: 0}
    chains: dict[int, dict[int, int]] = {newcomer: {}}
    most, best, waiting = 0.0, chains[newcomer], deque([newcomer])
    while waiting:
        earlier = waiting.popleft()
        for later, requests in shared[earlier].items():
            rival, gain = pairs.get(later), gains[earlier] + requests
            if gain <= most:  # a displaced route never wins back more than it loses, as the pairs so far are the best
                continue
            chain = chains[earlier] | {later: earlier}
            gain -= 0 if rival is None else shared[rival][later]
            if gain > most:
                most, best = gain, chain
            if rival is not None and gain > gains.get(rival, -math.inf):
                gains[rival], chains[rival] = gain, chain
                waiting.append(rival)
    return best
