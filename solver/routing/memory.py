"""Remembering the best draft, and pooling the routes of good ones."""

from __future__ import annotations

import numpy as np

from solver.jit.declare import inline, kernel
from solver.routing.data import Data
from solver.routing.rerouting import GAIN
from solver.routing.state import AnyDraft, Memory
from solver.search.chance import scramble
from solver.search.regime import Regime


@inline
def beats_best(draft: AnyDraft, regime: Regime, absent: int, cost: float) -> bool:
    """Whether the draft, with that many unserved requests and that cost, is better than the best so far."""
    tally = draft.tally[0]
    if absent != tally.best_absent:
        return absent < tally.best_absent
    if regime.counts_routes and tally.routes != tally.best_routes:
        return tally.routes < tally.best_routes
    return cost < tally.best_cost - GAIN


@kernel
def remember_best(draft: AnyDraft, memory: Memory) -> None:
    """Store the draft as the best."""
    tally, written, number = draft.tally[0], 0, 0
    tally.cost = 0.0  # summed afresh, so that rounding does not pile up
    for index in range(tally.slots):
        route = draft.routes.heads[index]
        if route.length:
            memory.best_stops[written], memory.best_stops[written + 1] = route.kind, route.length
            for position in range(route.length):
                memory.best_stops[written + 2 + position] = draft.routes.visits[index][position].node
            memory.best_costs[number] = route.cost
            tally.cost += route.cost
            written, number = written + 2 + route.length, number + 1
    tally.best_absent, tally.best_routes, tally.best_cost = tally.absent, tally.routes, tally.cost
    tally.best_size, tally.improvements = written, tally.improvements + 1


@inline
def pool_route(data: Data, draft: AnyDraft, memory: Memory, index: int, plan_cost: float) -> None:
    """Keep the route if it is the cheapest met for its requests and contested sites. The better draft wins a clash."""
    route, visits, tally = draft.routes.heads[index], draft.routes.visits[index], draft.tally[0]
    if route.length == 0:
        return
    if tally.pooled + route.length > len(memory.pool_stops):  # as the search cools, the later routes are the better
        tally.pooled = 0
        for slot in range(len(memory.pool)):
            memory.pool[slot].length = 0
    key = scramble(np.uint64((route.kind if data.all_drive else data.kinds[route.kind].group) + 1))
    for position in range(1, route.length - 1):
        node = visits[position].node
        if node < data.requests or data.nodes[node].is_contested:
            key += data.nodes[node].mark
    pooled = memory.pool[int(key & np.uint64(len(memory.pool) - 1))]
    if pooled.length and pooled.key == key:
        plan_cost = pooled.plan_cost = min(pooled.plan_cost, plan_cost)
        if pooled.cost <= route.cost + GAIN:
            return
    elif pooled.length and pooled.plan_cost <= plan_cost:
        return
    if pooled.length < route.length:
        pooled.start, tally.pooled = tally.pooled, tally.pooled + route.length
    pooled.key, pooled.kind, pooled.length = key, route.kind, route.length
    pooled.cost, pooled.plan_cost = route.cost, plan_cost
    for position in range(route.length):
        memory.pool_stops[pooled.start + position] = visits[position].node
