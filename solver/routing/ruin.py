"""Choosing where to ruin, and closing the routes up after a core has picked the requests to remove."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.routing.data import NONE, Data
from solver.routing.hooks import assign, trim_chargers
from solver.routing.ledger import PENDING, make_pending
from solver.routing.placing_sites import Job, usual_reach
from solver.routing.rerouting import leave_idle, reroute
from solver.routing.slots import spell_route
from solver.routing.state import AnyDraft, AnyState
from solver.search.chance import Dice, below, uniform
from solver.search.regime import Regime

_ABSENT_SEED_CHANCE = 0.3
_ABSENT_PER_ITERATION = 6
_SWEEP_WIDTH = 100
_SMALLEST_SCALE = 0.3


@inline
def pick_seed(data: Data, draft: AnyDraft, dice: Dice) -> int:
    """The request around which to ruin: any one in focus, and more often one that is unserved.

    Seeds sweep over the requests, so that an iteration finds the legs of the last ones still in the processor's cache.
    """
    tally = draft.tally[0]
    tally.ruins += 1
    if tally.absent and uniform(dice) < _ABSENT_SEED_CHANCE:
        return int(draft.absent[below(dice, tally.absent)])
    if tally.focused:
        return int(draft.focus[below(dice, tally.focused)])
    return (tally.first_seed + tally.ruins + below(dice, min(_SWEEP_WIDTH, data.requests))) % data.requests


@inline
def youth(data: Data, draft: AnyDraft, regime: Regime) -> float:
    """Falls from 1 to 0. A search first gains most from many small ruins, and later needs large ones."""
    return regime.childhood / (regime.childhood + draft.tally[0].ruins / data.requests)


@inline
def ruin_scale(data: Data, draft: AnyDraft, regime: Regime) -> float:
    """The factor on the size of a ruin."""
    return 1 - (1 - _SMALLEST_SCALE) * youth(data, draft, regime)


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


@kernel
def take_out_pending(data: Data, state: AnyState, index: int) -> None:
    """Take the stops of the requests that have been made pending out of the route."""
    draft, stops, kept = state.draft, state.stops, 1
    length, serves = spell_route(draft, index, stops), data.kinds[draft.routes.heads[index].kind].must_drive
    for position in range(1, length):
        node = stops[position]
        if node < data.first_site:
            if draft.route_of[node if node < data.requests else node - data.requests] == PENDING:
                continue
            serves = True
        if node != stops[kept - 1] or position == length - 1:
            stops[kept], kept = node, kept + 1
    _settle(data, state, index, kept * serves)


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
