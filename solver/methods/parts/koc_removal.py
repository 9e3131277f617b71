"""The seven removals of Koç et al. (2019, section 3.3.1)."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.parts.moves import some_route
from solver.methods.parts.opening import count_rent
from solver.methods.parts.removing import choose, choose_at_random, choose_lowest, choose_route, is_served
from solver.methods.parts.search import Search
from solver.methods.parts.stations import detour
from solver.routing.data import NONE
from solver.search.chance import below

RANDOM, ROUTE, _WORST, _NEIGHBOURHOOD, _SHAW, _PROXIMITY, _PAIRS, REMOVALS = range(8)
_PER_HOUR, _PER_ROUTE = 0.5, 0.15
"""The weights in Shaw's relatedness."""


@kernel
def choose_customers(search: Search, removal: int) -> None:
    """Choose from a tenth to 30% of the requests; of very few, up to five."""
    draft, requests = search.state.draft, search.data.requests
    least, most = requests // 10, max(3 * requests // 10, min(requests, 5))
    count = max(1, least + below(search.state.dice[0], most - least + 1))
    if removal == RANDOM:
        choose_at_random(search, count)
    elif removal == ROUTE and draft.tally[0].routes:
        choose_route(search, some_route(search, NONE))
    elif removal <= _NEIGHBOURHOOD:
        _key_by_saving(search, removal == _NEIGHBOURHOOD)
        choose_lowest(search, count, math.inf)
    else:
        seeds = (count + 1) // 2 if removal == _PAIRS else 1
        choose_at_random(search, seeds)
        for number in range(count - seeds):
            if number < draft.tally[0].pending:
                _choose_most_related(search, draft.pending[number], _PER_ROUTE * (removal == _SHAW))


@inline
def _key_by_saving(search: Search, of_mean: bool) -> None:
    """What a request's legs cost, or what its route's mean leg saves without it; and a site that is only beside it."""
    data, routes = search.data, search.state.draft.routes
    count_rent(search)
    for index in range(search.state.draft.tally[0].slots):
        route, visits = routes.heads[index], routes.visits[index]
        for position in range(1, route.length - 1):
            before, visit, after = visits[position - 1], visits[position], visits[position + 1]
            if visit.node < data.requests:
                saving = before.leg_cost + visit.leg_cost
                if of_mean:
                    rest = route.cost - detour(data, data.kinds[route.kind], before.node, visit.node, after.node)
                    saving = route.cost / (route.length - 1) - rest / (route.length - 2)
                for node in (before.node, after.node):
                    saving += search.rents[node] * (search.uses[node] == 1)
                search.keys[visit.node] = -saving


@inline
def _choose_most_related(search: Search, last: int, per_route: float) -> None:
    data, draft, best, least = search.data, search.state.draft, NONE, math.inf
    home = NONE
    for index in draft.touched[: draft.tally[0].touched if per_route else 0]:
        for position in range(draft.routes.heads[index].length):
            home = index if draft.routes.visits[index][position].node == last else home
    for request in range(data.requests):
        apart = _PER_HOUR * data.legs_from[last][request].minutes / 60
        apart += per_route * (-1 if draft.route_of[request] == home else 1)
        if apart < least and is_served(search, request):
            best, least = request, apart
    if best != NONE:
        choose(search, best)
