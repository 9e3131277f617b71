"""Removing strings of neighbouring requests (Christiaens and Vanden Berghe 2020)."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.routing.data import NONE, Data
from solver.routing.hooks import assign, trim_chargers
from solver.routing.ledger import PENDING, make_pending
from solver.routing.placing_sites import Job, usual_reach
from solver.routing.rerouting import leave_idle, reroute
from solver.routing.slots import request_count, spell_route
from solver.routing.state import AnyDraft, AnyState
from solver.search.chance import Dice, below, uniform
from solver.search.regime import Regime

_LONGEST_STRING = 10.0
_SPLIT_CHANCE = 0.5
_SPLIT_END_CHANCE = 0.03
"""Of sparing no further request in the middle of a split string."""
_ABSENT_SEED_CHANCE = 0.3
_ABSENT_PER_ITERATION = 6


@inline
def pick_seed(data: Data, draft: AnyDraft, dice: Dice) -> int:
    """The request around which to ruin: any one in focus, and more often one that is unserved."""
    absent = draft.tally[0].absent
    if absent and uniform(dice) < _ABSENT_SEED_CHANCE:
        return int(draft.absent[below(dice, absent)])
    focused = draft.tally[0].focused
    return int(draft.focus[below(dice, focused)]) if focused else below(dice, data.requests)


@inline
def recall_absent(data: Data, state: AnyState, regime: Regime, seed: int) -> float:
    """Make unserved requests pending: all if they are few, else some near the seed. Returns their penalties."""
    draft, tally, penalties = state.draft, state.draft.tally[0], 0.0
    few = tally.absent <= _ABSENT_PER_ITERATION
    for number in range(tally.absent if few else data.neighbours.shape[1]):
        request = draft.absent[number] if few else data.neighbours[seed, number]
        if draft.route_of[request] == NONE and tally.pending < _ABSENT_PER_ITERATION:
            make_pending(draft, request)
            penalties += regime.penalty + state.memory.surcharges[request]
    return penalties


@inline
def ruin(data: Data, state: AnyState, regime: Regime, seed: int) -> None:
    """Take a string of requests out of each of a few routes near the seed."""
    draft, tally, dice = state.draft, state.draft.tally[0], state.dice[0]
    if tally.routes == 0:
        return
    longest = min(_LONGEST_STRING, max(3.0, (data.requests - tally.absent) / tally.routes))
    strings = 1 + int(uniform(dice) * (4 * regime.mean_removed / (1 + longest) - 1))
    for number in range(data.neighbours.shape[1]):
        request = data.neighbours[seed, number]
        index = draft.route_of[request]
        if index >= 0 and not draft.routes.heads[index].touched:
            count = request_count(data, draft.routes.heads[index])
            size = 1 + int(uniform(dice) * min(count, longest))
            spared = 0
            if 1 < size < count and uniform(dice) < _SPLIT_CHANCE:
                spared = 1
                while size + spared < count and uniform(dice) > _SPLIT_END_CHANCE:
                    spared += 1
            remove_string(data, state, index, request, size, spared)
            strings -= 1
            if strings == 0:
                return


@kernel
def remove_string(data: Data, state: AnyState, index: int, around: int, size: int, spared: int) -> None:
    """Remove `size` requests from a string that holds `around`, leaving `spared` more in the middle of it."""
    draft, dice, stops = state.draft, state.dice[0], state.stops
    route, length, rank = draft.routes.heads[index], spell_route(draft, index, state.stops), 0
    for position in range(1, length - 1):
        if stops[position] == around:
            break
        rank += stops[position] < data.requests
    lowest, highest = max(0, rank - size - spared + 1), min(rank, request_count(data, route) - size - spared)
    first = lowest + below(dice, highest - lowest + 1)
    first_spared = first + 1 + below(dice, size - 1)

    kept, rank = 1, 0
    for position in range(1, length):
        node = stops[position]
        if node < data.requests:
            rank += 1
            if first < rank <= first + size + spared and not first_spared < rank <= first_spared + spared:
                make_pending(draft, node)
                continue
        elif node < data.first_site and draft.route_of[node - data.requests] == PENDING:
            continue
        if node != stops[kept - 1] or position == length - 1:
            stops[kept], kept = node, kept + 1
    _settle(data, state, index, kept if size < request_count(data, route) or data.all_drive else 0)


@inline
def _settle(data: Data, state: AnyState, index: int, length: int) -> None:
    """Put what is left into the slot. Without the triangle inequality, that may need new chargers or be infeasible."""
    draft, kind_index = state.draft, state.draft.routes.heads[index].kind
    if assign(data, state, index, kind_index, state.stops, length):
        trim_chargers(data, state, index)
    elif not reroute(data, state, index, Job(kind_index, math.inf, usual_reach(draft)), state.stops, length):
        _dissolve(data, state, index)


@kernel
def _dissolve(data: Data, state: AnyState, index: int) -> None:
    """Make all of the route's requests pending, and leave its vehicle idle."""
    route, visits = state.draft.routes.heads[index], state.draft.routes.visits[index]
    for position in range(1, route.length - 1):
        if visits[position].node < data.requests:
            make_pending(state.draft, visits[position].node)
    leave_idle(data, state, index, route.kind)
