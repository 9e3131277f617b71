"""Exchanging the tails of two routes (2-opt*, Potvin and Rousseau 1995).

It is tried on routes that have just been ruined. They then have time and room to spare, so that many more
exchanges are feasible than between full routes.
"""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.routing.data import NONE, Data, is_site, leg_cost
from solver.routing.hooks import assign, may_cut, trim_chargers
from solver.routing.rerouting import affordable, reroute
from solver.routing.state import AnyDraft, AnyState
from solver.routing.vehicles import can_carry
from solver.search.chance import below, uniform


@inline
def exchange_tails(data: Data, state: AnyState, noise: float) -> bool:
    """Cross two touched routes where that is cheap. False if it left them infeasible."""
    draft, dice, touched = state.draft, state.dice[0], state.draft.tally[0].touched
    if touched < 2:
        return True
    one, other = int(draft.touched[0]), int(draft.touched[1 + below(dice, touched - 1)])
    kind_index, length, other_kind, other_length = spell_crossing(data, state, one, other, noise)
    if length == 0:
        return True
    if data.site_visits:  # the first route may be taking over visits from the second
        assign(data, state, other, other_kind, state.stops, 0)
    return _put(data, state, one, kind_index, state.stops, length) and _put(
        data, state, other, other_kind, state.other_stops, other_length
    )


@inline
def spell_crossing(data: Data, state: AnyState, one: int, other: int, noise: float) -> tuple[int, int, int, int]:
    """Write the crossed routes into `stops` and `other_stops`. Returns the kind and length of each; 0s if none fit."""
    draft, nothing = state.draft, (0, 0, 0, 0)
    kind_index, other_kind = draft.routes.heads[one].kind, draft.routes.heads[other].kind
    trades_ends = data.all_drive and uniform(state.dice[0]) < 0.5
    if trades_ends:
        end, other_end = data.kinds[kind_index].end, data.kinds[other_kind].end
        kind_index, other_kind = _ending_at(data, kind_index, other_end), _ending_at(data, other_kind, end)
        if kind_index == NONE or other_kind == NONE:
            return nothing
    cut, other_cut = _cheapest_crossing(data, state, one, other, noise, trades_ends)
    if cut == NONE:
        return nothing
    length = _cross(draft, one, cut, other, other_cut, state.stops)
    other_length = _cross(draft, other, other_cut, one, cut, state.other_stops)
    if can_carry(data, kind_index, state.stops, length) and can_carry(
        data, other_kind, state.other_stops, other_length
    ):
        return kind_index, length, other_kind, other_length
    return nothing


@inline
def _ending_at(data: Data, kind_index: int, end: int) -> int:
    """The kind of the same vehicles that has the other end, or NONE."""
    for other in range(len(data.kinds)):
        if data.kinds[other].group == data.kinds[kind_index].group and data.kinds[other].end == end:
            return other
    return NONE


@inline
def _cheapest_crossing(
    data: Data, state: AnyState, one: int, other: int, noise: float, trades_ends: bool
) -> tuple[int, int]:
    """The positions after which to cut, among those that the windows allow."""
    routes, best, least = state.draft.routes, (NONE, NONE), math.inf
    visits, others, kind = routes.visits[one], routes.visits[other], data.kinds[routes.heads[one].kind]
    last, other_last = routes.heads[one].length - 2, routes.heads[other].length - 2
    alike = routes.heads[one].kind == routes.heads[other].kind
    spares_last = not trades_ends or visits[last + 1].node == others[other_last + 1].node
    first = 0
    for cut in range(last + 1):
        while first < other_last and others[first + 1].latest < visits[cut].earliest:
            first += 1
        for other_cut in range(first, other_last + 1 if may_cut(data, state, one, cut) else 0):
            if others[other_cut].earliest > visits[cut + 1].latest:
                break
            if (alike and cut == other_cut == 0) or (spares_last and cut == last and other_cut == other_last):
                continue
            if not may_cut(data, state, other, other_cut):
                continue
            there = data.legs_from[visits[cut].node][others[other_cut + 1].node]
            back = data.legs_to[visits[cut + 1].node][others[other_cut].node]
            cost = leg_cost(kind, there) + leg_cost(kind, back) - visits[cut].leg_cost - others[other_cut].leg_cost
            if (
                cost < least
                and visits[cut].earliest + there.minutes <= others[other_cut + 1].latest
                and others[other_cut].earliest + back.minutes <= visits[cut + 1].latest
            ):
                cost += noise * uniform(state.dice[0])
                if cost < least:
                    best, least = (cut, other_cut), cost
    return best


@inline
def _cross(draft: AnyDraft, head: int, head_cut: int, tail: int, tail_cut: int, stops: Ints) -> int:
    length = head_cut + 1
    for position in range(length):
        stops[position] = draft.routes.visits[head][position].node
    for position in range(tail_cut + 1, draft.routes.heads[tail].length):
        stops[length] = draft.routes.visits[tail][position].node
        length += 1
    return length


@kernel
def _put(data: Data, state: AnyState, index: int, kind_index: int, stops: Ints, length: int) -> bool:
    serves = data.kinds[kind_index].must_drive
    for position in range(1, length - 1):
        serves = serves or not is_site(data, stops[position])
    if not serves:
        return assign(data, state, index, kind_index, stops, 0)
    if length > len(state.placing.waypoints):
        return False
    if assign(data, state, index, kind_index, stops, length):
        trim_chargers(data, state, index)
        return True
    return reroute(data, state, index, affordable(state.draft, index, kind_index), stops, length)
