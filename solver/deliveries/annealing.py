"""The loop of ruin and recreate, and the other kernels that Python calls."""

from __future__ import annotations

import math

from solver.deliveries.data import NONE, Data
from solver.deliveries.memory import beats_best, pool_route, remember_best
from solver.deliveries.recreate import order_pending, recreate
from solver.deliveries.rerouting import polish_chargers, trim_chargers
from solver.deliveries.routes import PENDING, assign, cost_change, keep, undo
from solver.deliveries.ruin import make_pending, pick_seed, recall_absent, ruin
from solver.deliveries.state import Draft, State
from solver.deliveries.tails import exchange_tails
from solver.deliveries.vehicles import open_at_random, switch_at_random, switch_to_cheapest
from solver.jit.declare import entry, inline
from solver.jit.records import Ints, Table
from solver.jit.references import refer
from solver.search.chance import below, uniform
from solver.search.regime import Regime


@entry
def anneal(whole_data: Data, whole_state: State, regimes: Table[Regime], iterations: int) -> int:
    """Run up to that many iterations, and return how many were run."""
    data, state = refer(whole_data), refer(whole_state)
    regime, tally = regimes[0], state.draft.tally[0]
    for done in range(iterations):
        _iterate(data, state, regime)
        _adapt_penalties(data, state, regime)
        regime.temperature *= regime.cooling
        if regime.stops_at_goal and tally.best_absent <= regime.absent_goal:
            return done + 1
    return iterations


@inline
def _iterate(data: Data, state: State, regime: Regime) -> None:
    draft, tally, dice = state.draft, state.draft.tally[0], state.dice[0]
    tally.thorough = uniform(dice) < regime.thorough_chance
    # The threshold is drawn first, so that a hopeless iteration can be given up half way.
    allowance = -regime.temperature * math.log(1.0 - uniform(dice))
    penalties = 0.0
    if tally.pending:  # left by `load`
        allowance = math.inf
    else:
        seed = pick_seed(data, draft, dice, regime)
        allowance += recall_absent(data, state, seed)
        ruin(data, state, regime, seed)
        order_pending(data, draft, dice)
        if not _shake(data, state, regime):
            penalties = math.inf
    if penalties == 0.0:
        penalties = recreate(data, state, regime, math.inf if tally.thorough else allowance + regime.abort_slack)
    if penalties < math.inf:
        _polish(data, state, regime, allowance - penalties)
    change = cost_change(draft)
    if not change + penalties < math.inf:
        undo(data, draft)
        return
    absent = _count_absent(draft)
    is_best = beats_best(draft, regime, absent, tally.cost + change)
    if not is_best and change + penalties >= allowance:
        undo(data, draft)
        return
    regime.accepted += 1
    plan_cost = tally.cost + change + (absent - regime.absent_goal) * regime.unit * 2
    if plan_cost < tally.best_cost + regime.pool_margin:
        for number in range(tally.touched):
            pool_route(data, draft, state.memory, draft.touched[number], plan_cost)
    keep(draft)
    if is_best:
        remember_best(draft, state.memory)
        if regime.counts_routes and tally.absent <= regime.absent_goal:
            regime.most_routes = min(regime.most_routes, tally.routes)


@inline
def _shake(data: Data, state: State, regime: Regime) -> bool:
    """Now and then make a change that greedy insertion never would. False if that left a route infeasible."""
    draft, tally, dice = state.draft, state.draft.tally[0], state.dice[0]
    if uniform(dice) < regime.tails_chance and not exchange_tails(data, state, regime.tails_noise):
        return False
    if len(data.kinds) > 1 and tally.touched and uniform(dice) < 0.1:
        switch_at_random(data, state, int(draft.touched[below(dice, tally.touched)]))
    if tally.routes < regime.most_routes and uniform(dice) < (0.3 if tally.thorough else 0.02):
        open_at_random(data, state)
    return True


@inline
def _polish(data: Data, state: State, regime: Regime, allowance: float) -> None:
    """Improve the chargers of the touched routes: quickly, and exactly if the draft has a chance of being accepted."""
    draft, tally = state.draft, state.draft.tally[0]
    for number in range(tally.touched):
        trim_chargers(data, state, int(draft.touched[number]), regime.move_after_recreate)
    if tally.thorough or cost_change(draft) < allowance + regime.polish_slack:
        for number in range(tally.touched):
            index = int(draft.touched[number])
            if draft.routes.heads[index].cost < math.inf:
                polish_chargers(data, state, index)
                if len(data.kinds) > 1 and draft.routes.heads[index].cost != draft.undo.heads[index].cost:
                    switch_to_cheapest(data, state, index)


@inline
def _count_absent(draft: Draft) -> int:
    tally, absent = draft.tally[0], 0
    for number in range(tally.absent):
        absent += draft.route_of[draft.absent[number]] == NONE
    for number in range(tally.pending):
        absent += draft.route_of[draft.pending[number]] == PENDING
    return absent


@inline
def _adapt_penalties(data: Data, state: State, regime: Regime) -> None:
    """Leaving a request out gets dearer for as long as it lasts, and is forgotten while all are served."""
    draft, penalties = state.draft, state.memory.penalties
    if draft.tally[0].absent > regime.absent_goal:
        for number in range(draft.tally[0].absent):
            penalties[draft.absent[number]] += regime.penalty_growth
    else:
        regime.complete += 1
    request = below(state.dice[0], data.requests)
    penalties[request] = regime.penalty_floor + (penalties[request] - regime.penalty_floor) * regime.penalty_decay


@entry
def load(whole_data: Data, whole_state: State, tours: Ints, count: int, missing: Ints) -> None:
    """Start from `count` routes, written as in `Memory.best_stops`, and remember them as the best."""
    data, state = refer(whole_data), refer(whole_state)
    draft, tally, read = state.draft, state.draft.tally[0], 0
    for index in range(tally.slots):
        assign(data, draft, state.sheet, index, 0, tours, 0)
    tally.slots = 0
    for index in range(count):
        length = int(tours[read + 1])
        assign(data, draft, state.sheet, index, int(tours[read]), tours[read + 2 :], length)
        read += length + 2
    tally.absent = 0
    for request in missing:
        make_pending(draft, request)
    keep(draft)
    remember_best(draft, state.memory)


@entry
def enqueue(state: State, requests: Ints) -> None:
    """Have the next iteration insert these unserved requests, in this order, and ruin nothing."""
    for request in requests:
        make_pending(refer(state.draft), request)
