"""Removing strings of neighbouring requests (Christiaens and Vanden Berghe 2020)."""

from __future__ import annotations

from solver.deliveries.state import State
from solver.jit.declare import inline, kernel
from solver.routing.data import Data
from solver.routing.ledger import make_pending
from solver.routing.ruin import ruin_scale, take_out_pending
from solver.routing.state import Route
from solver.search.chance import below, uniform
from solver.search.regime import Regime

_SPLIT_CHANCE = 0.5
_SPLIT_END_CHANCE = 0.03
"""Of sparing no further request in the middle of a split string."""


@inline
def _request_count(route: Route) -> int:
    return route.length - route.charges - 2


@inline
def ruin(data: Data, state: State, regime: Regime, seed: int) -> None:
    """See `hooks.ruin`."""
    draft, tally, dice = state.draft, state.draft.tally[0], state.dice[0]
    if tally.routes == 0:
        return
    longest = min(regime.longest_string, max(3.0, (data.requests - tally.absent) / tally.routes))
    strings = 1 + int(uniform(dice) * (4 * ruin_scale(data, draft, regime) * regime.mean_removed / (1 + longest) - 1))
    for number in range(data.neighbours.shape[1]):
        request = data.neighbours[seed, number]
        index = draft.route_of[request]
        if index >= 0 and not draft.routes.heads[index].touched:
            count = _request_count(draft.routes.heads[index])
            size = 1 + int(uniform(dice) * min(count, longest))
            spared = 0
            if 1 < size < count and uniform(dice) < _SPLIT_CHANCE:
                spared = 1
                while size + spared < count and uniform(dice) > _SPLIT_END_CHANCE:
                    spared += 1
            _remove_string(data, state, index, request, size, spared)
            strings -= 1
            if strings == 0:
                return


@kernel
def _remove_string(data: Data, state: State, index: int, around: int, size: int, spared: int) -> None:
    """Remove `size` requests from a string that holds `around`, leaving `spared` more in the middle of it."""
    draft, dice, route, visits = (
        state.draft,
        state.dice[0],
        state.draft.routes.heads[index],
        state.draft.routes.visits[index],
    )
    rank = 0
    for position in range(1, route.length - 1):
        if visits[position].node == around:
            break
        rank += visits[position].node < data.requests
    lowest, highest = max(0, rank - size - spared + 1), min(rank, _request_count(route) - size - spared)
    first = lowest + below(dice, highest - lowest + 1)
    first_spared, rank = first + 1 + below(dice, size - 1), 0
    for position in range(1, route.length - 1):
        if visits[position].node < data.requests:
            rank += 1
            if first < rank <= first + size + spared and not first_spared < rank <= first_spared + spared:
                make_pending(draft, visits[position].node)
    take_out_pending(data, state, index)
