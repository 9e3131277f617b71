"""Putting one request into the draft: at its cheapest place, or with all of a route's chargers placed anew."""

from __future__ import annotations

import math

from solver.deliveries.gaps import has_room, propose_insertions
from solver.deliveries.offers import record, take_offer
from solver.deliveries.routes import spell
from solver.deliveries.state import Splice, State
from solver.jit.declare import inline, kernel
from solver.routing.data import NONE, Data, is_site
from solver.routing.placing_sites import CHAINS, SINGLE, THOROUGH, Job
from solver.routing.recreate import looks_far
from solver.routing.rerouting import place_for_slot, reroute
from solver.routing.slots import overlooks_routes, routes_near
from solver.search.chance import uniform

_ANEW = -2
"""The site of an offer for which all of the route's chargers are placed anew. Its `after` is then the reach."""
_OVERDRAFT = 200_000
"""The labels after which an iteration stops being thorough, so that none holds up the clock."""


@inline
def insert(data: Data, state: State, request: int, bound: float) -> None:
    """See `hooks.insert`."""
    offer = state.own.offer[0]
    offer.cost, offer.route = bound, NONE
    short = propose_insertions(data, state, request, routes_near(data, state.draft, request, False))
    if state.draft.tally[0].thorough:
        _propose_anew_everywhere(data, state, request)
    elif offer.route == NONE:
        is_far = looks_far(state.draft, state.dice[0])
        if is_far and overlooks_routes(data):
            short = propose_insertions(data, state, request, routes_near(data, state.draft, request, True))
        # Where a stop cannot take less than it does, its place decides how long it takes, so new places get a try.
        is_rigid = data.kinds[0].fills_up or data.kinds[0].portion_kwh > 0
        if offer.route == NONE and short.route != NONE and (is_far or is_rigid):
            _propose_anew(data, state, short, CHAINS if is_far else SINGLE)
    if offer.route != NONE and offer.site == _ANEW:
        _take_anew(data, state)
    elif offer.route != NONE:
        take_offer(data, state)


@inline
def quote(data: Data, state: State, request: int, routes: int, bound: float) -> float:
    """See `hooks.quote`. The route keeps its chargers, and may gain one."""
    offer = state.own.offer[0]
    offer.cost, offer.route = bound, NONE
    propose_insertions(data, state, request, routes)
    return math.inf if offer.route == NONE else offer.cost


@inline
def spell_quote(data: Data, state: State) -> tuple[int, int]:
    """See `hooks.spell_quote`."""
    offer = state.own.offer[0]
    splice = Splice(offer.route, offer.left, offer.middle, offer.right)
    return offer.route, spell(state.draft, splice, offer.site, offer.after, state.other_stops)


@inline
def _propose_anew_everywhere(data: Data, state: State, request: int) -> None:
    draft = state.draft
    for index in range(draft.tally[0].slots):
        if has_room(data, draft, index, request):
            for left in range(draft.routes.heads[index].length - 1):
                if draft.tally[0].credit < -_OVERDRAFT:
                    draft.tally[0].thorough = False
                    return
                if not is_site(data, draft.routes.visits[index][left].node) and uniform(state.dice[0]) > 0.1:
                    _propose_anew(data, state, Splice(index, left, request, left + 1), THOROUGH)


@kernel
def _propose_anew(data: Data, state: State, splice: Splice, reach: int) -> None:
    route, offer = state.draft.routes.heads[splice.route], state.own.offer[0]
    job = Job(route.kind, route.cost + offer.cost, reach)
    length = spell(state.draft, splice, NONE, 0, state.stops)
    cost = place_for_slot(data, state, splice.route, job, state.stops, length)[0] - route.cost
    if cost < offer.cost:
        record(offer, splice, _ANEW, reach, cost)


@inline
def _take_anew(data: Data, state: State) -> bool:
    offer = state.own.offer[0]
    route = state.draft.routes.heads[offer.route]
    job = Job(route.kind, route.cost + offer.cost + 1e-6, offer.after)
    length = spell(state.draft, Splice(offer.route, offer.left, offer.middle, offer.right), NONE, 0, state.stops)
    return reroute(data, state, offer.route, job, state.stops, length)
