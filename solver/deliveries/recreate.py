"""Inserting the pending requests greedily, with blinks (Christiaens and Vanden Berghe 2020)."""

from __future__ import annotations

import math

from solver.deliveries.data import NONE, Data, is_site
from solver.deliveries.insertion import has_room, propose_insertions
from solver.deliveries.ledger import PENDING, cost_change
from solver.deliveries.offers import record, take_offer
from solver.deliveries.placing import CHAINS, SINGLE, THOROUGH, Job
from solver.deliveries.rerouting import place_for_slot, reroute
from solver.deliveries.routes import spell
from solver.deliveries.state import Draft, Splice, State
from solver.deliveries.vehicles import cheapest_alone, open_alone
from solver.jit.declare import inline, kernel
from solver.search.chance import Dice, below, uniform
from solver.search.regime import Regime

_ANEW = -2
"""The site of an offer for which all of the route's chargers are placed anew. Its `after` is then the reach."""
_OVERDRAFT = 200_000
"""The labels after which an iteration stops being thorough, so that none holds up the clock."""
_FAR_LOOK_CHANCE = 0.1
"""Of trying distant routes and all-new chargers for a request that fits nowhere else. A first plan always does."""


@inline
def order_pending(data: Data, draft: Draft, dice: Dice) -> None:
    """Shuffle the pending requests, and more often than not sort them by one of the keys."""
    pending, count = draft.pending, draft.tally[0].pending
    for number in range(1, count):
        other = below(dice, number + 1)
        pending[number], pending[other] = pending[other], pending[number]
    if uniform(dice) < 0.3:
        return
    keys = data.sort_keys[below(dice, len(data.sort_keys))]
    for number in range(1, count):
        request, rank = pending[number], number
        while rank > 0 and keys[pending[rank - 1]] > keys[request]:
            pending[rank], rank = pending[rank - 1], rank - 1
        pending[rank] = request


@kernel
def recreate(data: Data, state: State, regime: Regime) -> float:
    """Insert what is pending. Returns the penalties of the requests that stay out.

    Gives up, and returns infinity, as soon as the change in cost with those penalties must exceed the allowance.
    """
    draft, penalties = state.draft, 0.0
    for number in range(draft.tally[0].pending):
        request = draft.pending[number]
        if draft.route_of[request] == PENDING:
            left = draft.tally[0].allowance - cost_change(draft) - penalties
            penalty = regime.penalty + state.memory.surcharges[request]
            if not left > -math.inf:  # a route is infeasible
                return math.inf
            if not _insert(data, state, regime, request, min(left, penalty)):
                if penalty > left:
                    return math.inf
                penalties += penalty
    return penalties


@inline
def _insert(data: Data, state: State, regime: Regime, request: int, bound: float) -> bool:
    """Insert the request where it costs least, if that is below the bound."""
    offer, tally = state.offer[0], state.draft.tally[0]
    may_open, kind_index = tally.routes < regime.most_routes, NONE
    if may_open and not regime.shuns_new_routes:
        bound, kind_index = cheapest_alone(data, state, request, bound, regime.price_class)
    offer.cost, offer.route = bound, NONE
    short = propose_insertions(data, state, request, False)
    if tally.thorough:
        _propose_anew_everywhere(data, state, request)
    elif offer.route == NONE:
        looks_far = tally.is_building or uniform(state.dice[0]) < _FAR_LOOK_CHANCE
        if looks_far and data.neighbours.shape[1] < data.requests:
            short = propose_insertions(data, state, request, True)
        # Where every stop fills the battery, its place decides how long it takes, so new places always get a try.
        if offer.route == NONE and short.route != NONE and (looks_far or data.kinds[0].fills_up):
            _propose_anew(data, state, short, CHAINS if looks_far else SINGLE)
    if offer.route != NONE:
        return _take_anew(data, state) if offer.site == _ANEW else take_offer(data, state)
    if may_open and regime.shuns_new_routes:
        kind_index = cheapest_alone(data, state, request, bound, regime.price_class)[1]
    return kind_index != NONE and open_alone(data, state, request, kind_index)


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
    route, offer = state.draft.routes.heads[splice.route], state.offer[0]
    job = Job(route.kind, route.cost + offer.cost, reach)
    length = spell(state.draft, splice, NONE, 0, state.stops)
    cost = place_for_slot(data, state, splice.route, job, state.stops, length)[0] - route.cost
    if cost < offer.cost:
        record(offer, splice, _ANEW, reach, cost)


@inline
def _take_anew(data: Data, state: State) -> bool:
    offer = state.offer[0]
    route = state.draft.routes.heads[offer.route]
    job = Job(route.kind, route.cost + offer.cost + 1e-6, offer.after)
    length = spell(state.draft, Splice(offer.route, offer.left, offer.middle, offer.right), NONE, 0, state.stops)
    return reroute(data, state, offer.route, job, state.stops, length)
