"""Choosing the rides to remove: a few that are alike, or those with a stop in one of a few strings.

The first is Shaw's removal, as in Keskin and Çatay (2016). The strings are near each other in place and in time. One
that is emptied leaves its vehicle free for a while, so that it can take other rides or trade the rest of its day. Their
sizes follow Christiaens and Vanden Berghe (2020).
"""

from __future__ import annotations

import math

from solver.jit.declare import inline
from solver.rides.state import State
from solver.routing.data import NONE, Data, is_site, last_stop
from solver.routing.ledger import PENDING, make_pending, touch
from solver.routing.ruin import ruin_scale, take_out_pending, youth
from solver.routing.slots import cheapest, routes_near
from solver.search.chance import below, uniform
from solver.search.regime import Regime

_RELATED_CHANCE = 0.3


@inline
def ruin(data: Data, state: State, regime: Regime, seed: int) -> None:
    """See `hooks.ruin`."""
    if uniform(state.dice[0]) < youth(data, state.draft, regime):
        _remove_related(data, state, seed, 2 + below(state.dice[0], 2))
    else:
        _remove_strings(data, state, regime, seed, ruin_scale(data, state.draft, regime))


@inline
def _remove_related(data: Data, state: State, seed: int, count: int) -> None:
    """Remove the seed and some of the rides that are most like it, which can then trade places."""
    draft = state.draft
    for request in data.neighbours[seed]:
        if draft.route_of[request] >= 0 and (request == seed or uniform(state.dice[0]) < _RELATED_CHANCE):
            touch(data, draft, draft.route_of[request])
            make_pending(draft, request)
            count -= 1
            if count == 0:
                break
    for number in range(draft.tally[0].touched):
        take_out_pending(data, state, draft.touched[number])


@inline
def _remove_strings(data: Data, state: State, regime: Regime, seed: int, scale: float) -> None:
    dice, gaps, tally = state.dice[0], state.own.gaps, state.draft.tally[0]
    centre = seed if uniform(dice) < 0.5 else last_stop(data, seed)
    count = _list_nearest_stops(data, state, seed, centre, _time_of(data, state, seed, centre))
    longest = scale * min(regime.longest_string, max(3.0, 2 * (data.requests - tally.absent) / max(1, tally.routes)))
    strings = 1 + int(uniform(dice) * (4 * scale * regime.mean_removed / (1 + longest) - 1))
    for left in range(count, max(0, count - strings), -1):
        nearest = cheapest(gaps, left)
        index, position = gaps[nearest].route, gaps[nearest].pickup
        gaps[nearest] = gaps[left - 1]
        _remove_string(data, state, index, position, 1 + int(uniform(dice) * longest))


@inline
def _time_of(data: Data, state: State, request: int, node: int) -> float:
    """Some moment at which the stop can now be made."""
    index, opens, closes = state.draft.route_of[request], data.nodes[node].opens, data.nodes[node].closes
    for position in range(state.draft.routes.heads[index].length if index >= 0 else 0):
        visit = state.draft.routes.visits[index][position]
        if visit.node == node:
            opens, closes = visit.earliest - visit.service, visit.latest
    return opens + uniform(state.dice[0]) * min(closes - opens, 60.0)


@inline
def _list_nearest_stops(data: Data, state: State, seed: int, centre: int, moment: float) -> int:
    """List in the gaps each route's stop that is nearest to the centre in minutes of driving and waiting."""
    draft, legs, count = state.draft, data.legs_from[centre], 0
    for number in range(routes_near(data, draft, seed, False)):
        index, best, least = draft.near[number], NONE, math.inf
        for position in range(1, draft.routes.heads[index].length - 1):
            visit = draft.routes.visits[index][position]
            apart = max(0.0, visit.earliest - visit.service - moment, moment - visit.latest)
            if apart < least:
                apart += legs[visit.node].minutes
                best, least = position if apart < least else best, min(apart, least)
            elif visit.earliest - visit.service > moment:
                break
        if best != NONE:
            gap = state.own.gaps[count]
            gap.cost, gap.route, gap.pickup, count = least * (1 + uniform(state.dice[0])), index, best, count + 1
    return count


@inline
def _remove_string(data: Data, state: State, index: int, around: int, size: int) -> None:
    draft, stops = state.draft, state.draft.routes.heads[index].length - 2
    size = min(size, stops)
    lowest, highest = max(1, around - size + 1), min(around, stops - size + 1)
    first = lowest + below(state.dice[0], highest - lowest + 1)
    for position in range(first, first + size):
        node = draft.routes.visits[index][position].node
        request = node if node < data.requests else node - data.requests
        if not is_site(data, node) and draft.route_of[request] != PENDING:
            make_pending(draft, request)
    take_out_pending(data, state, index)
