"""The loop of ruin and recreate."""

from __future__ import annotations

import math

from solver.jit.declare import entry, inline
from solver.jit.records import Ints, Table
from solver.jit.references import refer
from solver.routing.contest import contest_sites
from solver.routing.data import NONE, Data
from solver.routing.hooks import ruin, trim_chargers
from solver.routing.ledger import cost_change, count_absent, keep, make_pending, undo
from solver.routing.memory import beats_best, pool_route, remember_best
from solver.routing.recreate import order_pending, recreate
from solver.routing.rerouting import polish_chargers
from solver.routing.ruin import pick_seed, recall_absent
from solver.routing.state import AnyDraft, AnyState
from solver.routing.tails import exchange_tails
from solver.routing.vehicles import open_at_random, switch_at_random, switch_to_cheapest
from solver.search.chance import below, uniform
from solver.search.regime import Regime, adapt_penalties, draw_allowance

_ABORT_SLACK = 0.3
"""What better chargers may yet save once all is inserted, in typical legs."""
_THOROUGHNESS = 20_000.0
"""Sets the share of the work that goes into thorough iterations: most of it with 5 requests, next to none with 100."""


@entry
def anneal(whole_data: Data, whole_state: AnyState, regimes: Table[Regime], iterations: int) -> int:
    """Run up to that many iterations, and return how many were run."""
    data, state = refer(whole_data), refer(whole_state)
    regime, tally = regimes[0], state.draft.tally[0]
    for done in range(iterations):
        allowance = _change(data, state, regime)
        if _is_accepted(state.draft, regime, allowance):
            _accept(data, state, regime)
        else:
            undo(data, state.draft)
        adapt_penalties(regime, state.dice[0], state.memory.surcharges, state.draft.absent, tally.absent)
        if regime.stops_at_goal and tally.best_absent <= regime.absent_goal:
            return done + 1
    return iterations


@inline
def _change(data: Data, state: AnyState, regime: Regime) -> float:
    """Ruin and recreate. Returns how much more the routes may now cost; minus infinity if the attempt failed."""
    draft, tally, dice = state.draft, state.draft.tally[0], state.dice[0]
    tally.is_building = tally.pending > 0
    tally.credit += _THOROUGHNESS / data.requests**2
    tally.thorough = tally.credit > 0 and not tally.is_building and uniform(dice) < 0.3
    allowance = tally.allowance = math.inf
    if not tally.is_building:
        seed = pick_seed(data, draft, dice)
        allowance = draw_allowance(regime, dice) + recall_absent(data, state, regime, seed)
        if not tally.thorough:
            tally.allowance = allowance + _ABORT_SLACK * regime.unit
        ruin(data, state, regime, seed)
        order_pending(data, draft, dice)
        if not _shake(data, state, regime):
            return -math.inf
    penalties = recreate(data, state, regime)
    if penalties == math.inf:
        return -math.inf
    _polish(data, state, regime, allowance - penalties)
    return allowance - penalties


@inline
def _is_accepted(draft: AnyDraft, regime: Regime, allowance: float) -> bool:
    change = cost_change(draft)
    if allowance == -math.inf or change == math.inf:
        return False
    return change < allowance or beats_best(draft, regime, count_absent(draft), draft.tally[0].cost + change)


@inline
def _accept(data: Data, state: AnyState, regime: Regime) -> None:
    draft, tally, touched = state.draft, state.draft.tally[0], state.draft.tally[0].touched
    keep(draft)
    plan_cost = tally.cost + (tally.absent - regime.absent_goal) * 2 * regime.unit
    if plan_cost < tally.best_cost + regime.pool_margin:
        for number in range(touched):
            pool_route(data, draft, state.memory, draft.touched[number], plan_cost + state.network.edition[0].rent)
    if beats_best(draft, regime, tally.absent, tally.cost):
        remember_best(draft, state.memory)
        if regime.counts_routes and tally.absent == 0:
            regime.most_routes = min(regime.most_routes, tally.routes)


@inline
def _shake(data: Data, state: AnyState, regime: Regime) -> bool:
    """Now and then make a change that greedy insertion never would. False if that left a route infeasible."""
    draft, tally, dice = state.draft, state.draft.tally[0], state.dice[0]
    for _ in range(math.ceil(regime.tail_exchanges - uniform(dice))):
        if not exchange_tails(data, state, 2 * regime.unit):
            return False
    if data.site_visits and uniform(dice) < 0.1 and not contest_sites(data, state):
        return False
    if _switches(data, regime) and tally.touched and uniform(dice) < 0.1:
        switch_at_random(data, state, int(draft.touched[below(dice, tally.touched)]))
    if tally.routes < regime.most_routes and uniform(dice) < (0.3 if tally.thorough else 0.02):
        open_at_random(data, state)
    return True


@inline
def _polish(data: Data, state: AnyState, regime: Regime, allowance: float) -> None:
    """Improve the chargers of the touched routes: quickly, and exactly if the draft has a chance of being accepted."""
    draft, tally = state.draft, state.draft.tally[0]
    for number in range(tally.touched):
        trim_chargers(data, state, draft.touched[number])
    if tally.thorough or cost_change(draft) < allowance:
        for number in range(tally.touched):
            index = draft.touched[number]
            if draft.routes.heads[index].cost < math.inf:
                polish_chargers(data, state, index)
                if _switches(data, regime) and draft.routes.heads[index].cost != draft.undo.heads[index].cost:
                    switch_to_cheapest(data, state, index)


@inline
def _switches(data: Data, regime: Regime) -> bool:
    return len(data.kinds) > 1 and regime.price_class == NONE


@entry
def enqueue(state: AnyState, requests: Ints) -> None:
    """Have the next iteration insert these unserved requests, in this order, and ruin nothing."""
    for request in requests:
        make_pending(refer(state.draft), request)
