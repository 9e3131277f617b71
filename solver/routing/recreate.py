"""Inserting the pending requests greedily, with blinks (Christiaens and Vanden Berghe 2020)."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.routing.data import NONE, Data
from solver.routing.hooks import insert
from solver.routing.ledger import PENDING, cost_change
from solver.routing.state import AnyDraft, AnyState
from solver.routing.vehicles import cheapest_alone, open_alone
from solver.search.chance import Dice, below, uniform
from solver.search.regime import Regime

_BLINK = 0.01
"""Overlooking places now and then keeps the greedy choice from repeating itself."""
_LEARNING = 0.05
_FAR_LOOK_CHANCE = 0.1
"""Of trying distant routes and all-new chargers for a request that fits nowhere else. A first plan always does."""


@inline
def order_pending(data: Data, draft: AnyDraft, dice: Dice) -> None:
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
def recreate(data: Data, state: AnyState, regime: Regime) -> float:
    """Insert what is pending. Returns the penalties of the requests that stay out.

    Gives up, and returns infinity, as soon as the change in cost with those penalties must exceed the allowance
    or, under foresight, is all but sure to.
    """
    draft, tally, usual = state.draft, state.draft.tally[0], state.memory.usual_costs
    penalties, ahead, change, tally.blink = 0.0, 0.0, cost_change(draft), _BLINK
    for number in range(tally.pending):
        ahead += usual[draft.pending[number]] * (draft.route_of[draft.pending[number]] == PENDING)
    for number in range(tally.pending):
        request = draft.pending[number]
        if draft.route_of[request] == PENDING:
            ahead -= usual[request]
            left = tally.allowance - change - penalties - regime.foresight * ahead
            penalty = regime.penalty + state.memory.surcharges[request]
            if not left > -math.inf:  # a route is infeasible
                return math.inf
            is_in = _insert(data, state, regime, request, min(left, penalty))
            before, change = change, cost_change(draft)
            if is_in and change < math.inf:
                usual[request] += _LEARNING * (min(change - before, 4 * regime.unit) - usual[request])
            elif penalty > left:
                return math.inf
            else:
                penalties += penalty
    return penalties


@inline
def _insert(data: Data, state: AnyState, regime: Regime, request: int, bound: float) -> bool:
    """Insert the request where it costs least, if that is below the bound."""
    may_open, kind_index = state.draft.tally[0].routes < regime.most_routes, NONE
    if may_open and not regime.shuns_new_routes:
        bound, kind_index = cheapest_alone(data, state, request, bound, regime.price_class)
    insert(data, state, request, bound)
    if state.draft.route_of[request] != PENDING:
        return True
    if may_open and regime.shuns_new_routes:
        kind_index = cheapest_alone(data, state, request, bound, regime.price_class)[1]
    return kind_index != NONE and open_alone(data, state, request, kind_index)


@inline
def looks_far(draft: AnyDraft, dice: Dice) -> bool:
    """Whether to spend more time on a request that has not fitted so far."""
    return draft.tally[0].is_building or uniform(dice) < _FAR_LOOK_CHANCE
