"""Ways of choosing requests to remove, and closing their routes up."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.parts.search import MOST_PENDING, Search
from solver.methods.parts.stations import settle
from solver.routing.data import NONE, is_site
from solver.routing.ledger import PENDING, make_pending, touch
from solver.search.chance import below, uniform

ALONE, WITH_SITE_BEFORE, WITH_SITE_AFTER, COMPANIES = range(4)
"""What goes with a request that is removed."""
PICKED = -math.inf
MOST_RECALLED = 10
"""How many unserved requests join those that a large neighbourhood search has removed."""


@inline
def choose(search: Search, request: int) -> None:
    """Make the request pending, if it is served and there is room. It stays in its route until `take_out`."""
    draft, index = search.state.draft, search.state.draft.route_of[request]
    if index >= 0 and draft.tally[0].pending < MOST_PENDING:
        touch(search.data, draft, index)
        make_pending(draft, request)


@inline
def is_served(search: Search, request: int) -> bool:
    """Whether it is in a route, and has not been chosen."""
    return bool(search.state.draft.route_of[request] >= 0)


@kernel
def rank_lowest(search: Search, items: int, count: int) -> int:
    """List in `ranked` up to `count` of the first so many finite `keys`, the lowest first. Returns how many."""
    keys, ranked, listed = search.keys, search.ranked, 0
    for item in range(items):
        if keys[item] < (keys[ranked[listed - 1]] if listed == count else math.inf):
            rank, listed = min(listed, count - 1), min(listed + 1, count)
            while rank > 0 and keys[ranked[rank - 1]] > keys[item]:
                ranked[rank], rank = ranked[rank - 1], rank - 1
            ranked[rank] = item
    return listed


@kernel
def pick_lowest(search: Search, items: int, count: int, determinism: float) -> None:
    """Set `count` of those keys to `PICKED`. The higher the determinism, the more surely they are the lowest."""
    keys, ranked, listed = search.keys, search.ranked, rank_lowest(search, items, 2 * count)
    for left in range(listed, max(0, listed - count), -1):
        rank = int(min(count, left) * uniform(search.state.dice[0]) ** determinism)
        keys[ranked[rank]] = PICKED
        for later in range(rank + 1, left):
            ranked[later - 1] = ranked[later]


@kernel
def choose_lowest(search: Search, count: int, determinism: float) -> None:
    """Choose served requests by their `keys`, as in `pick_lowest`."""
    for request in range(search.data.requests):
        if not is_served(search, request):
            search.keys[request] = math.inf
    pick_lowest(search, search.data.requests, count, determinism)
    for request in range(search.data.requests):
        if search.keys[request] == PICKED:
            choose(search, request)


@kernel
def choose_at_random(search: Search, count: int) -> None:
    """Choose so many requests, or all that are served."""
    for request in range(search.data.requests):
        search.keys[request] = uniform(search.state.dice[0])
    choose_lowest(search, count, math.inf)


@kernel
def choose_string(search: Search, index: int, first: int, count: int) -> None:
    """Choose so many of the route's requests in a row, from a position on."""
    routes, end = search.state.draft.routes, search.state.draft.tally[0].pending + count
    for position in range(first, routes.heads[index].length):
        if routes.visits[index][position].node < search.data.requests and search.state.draft.tally[0].pending < end:
            choose(search, routes.visits[index][position].node)


@inline
def choose_route(search: Search, index: int) -> None:
    """Choose all of the route's requests."""
    choose_string(search, index, 0, MOST_PENDING)


@kernel
def recall_absent(search: Search, most: int) -> None:
    """Make some of the unserved requests pending too."""
    draft, tally = search.state.draft, search.state.draft.tally[0]
    first = below(search.state.dice[0], tally.absent)
    for number in range(min(most, tally.absent, MOST_PENDING - tally.pending)):
        make_pending(draft, draft.absent[(first + number) % tally.absent])


@kernel
def take_out(search: Search, company: int, rule: int) -> bool:
    """Take the chosen requests out of their routes, with the `company` of a site or alone. See `settle`."""
    draft, stops, is_made = search.state.draft, search.state.stops, True
    for number in range(draft.tally[0].touched):
        index = draft.touched[number]
        length = _spell_rest(search, index, company)
        is_made = is_made and settle(search, index, draft.routes.heads[index].kind, stops, length, rule)
    return is_made


@inline
def _spell_rest(search: Search, index: int, company: int) -> int:
    routes, kept = search.state.draft.routes, 0
    visits, step = routes.visits[index], 1 if company == WITH_SITE_BEFORE else -1
    for position in range(routes.heads[index].length):
        goes_along = company != ALONE and is_site(search.data, visits[position].node)
        search.state.stops[kept] = visits[position].node
        kept += not _is_chosen(search, visits[position + step * goes_along].node)
    return kept


@inline
def _is_chosen(search: Search, node: int) -> bool:
    request = request_of(search, node)
    return request != NONE and search.state.draft.route_of[request] == PENDING


@inline
def request_of(search: Search, node: int) -> int:
    """The request that the node is a stop of, or NONE."""
    data = search.data
    return node if node < data.requests else node - data.requests if node < data.first_site else NONE
