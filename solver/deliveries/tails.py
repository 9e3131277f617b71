"""Exchanging the tails of two routes (2-opt*, Potvin and Rousseau 1995).

It is tried on routes that have just been ruined. They then have time and room to spare, so that many more
exchanges are feasible than between full routes.
"""

from __future__ import annotations

import math

from solver.deliveries.data import NONE, Data, is_site, leg_cost
from solver.deliveries.rerouting import affordable, reroute, trim_chargers
from solver.deliveries.routes import assign
from solver.deliveries.state import Draft, State
from solver.deliveries.vehicles import can_carry
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.search.chance import below, uniform


@inline
def exchange_tails(data: Data, state: State, noise: float) -> bool:
    """Cross two touched routes where that is cheap. False if it left them infeasible."""
    draft, dice, touched = state.draft, state.dice[0], state.draft.tally[0].touched
    if touched < 2:
        return True
    one, other = int(draft.touched[0]), int(draft.touched[1 + below(dice, touched - 1)])
    cut, other_cut = _cheapest_crossing(data, state, one, other, noise)
    if cut == NONE:
        return True
    length = _cross(draft, one, cut, other, other_cut, state.stops)
    other_length = _cross(draft, other, other_cut, one, cut, state.other_stops)
    kind_index, other_kind = draft.routes.heads[one].kind, draft.routes.heads[other].kind
    if not (
        can_carry(data, kind_index, state.stops, length)
        and can_carry(data, other_kind, state.other_stops, other_length)
    ):
        return True
    return _put(data, state, one, state.stops, length) and _put(data, state, other, state.other_stops, other_length)


@inline
def _cheapest_crossing(data: Data, state: State, one: int, other: int, noise: float) -> tuple[int, int]:
    """The positions after which to cut, among those that the windows allow."""
    routes, best, least = state.draft.routes, (NONE, NONE), math.inf
    visits, others, kind = routes.visits[one], routes.visits[other], data.kinds[routes.heads[one].kind]
    last, other_last = routes.heads[one].length - 2, routes.heads[other].length - 2
    alike = routes.heads[one].kind == routes.heads[other].kind
    for cut in range(last + 1):
        for other_cut in range(other_last + 1):
            if others[other_cut].earliest > visits[cut + 1].latest:
                break
            if (alike and cut == other_cut == 0) or (cut == last and other_cut == other_last):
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
def _cross(draft: Draft, head: int, head_cut: int, tail: int, tail_cut: int, stops: Ints) -> int:
    length = head_cut + 1
    for position in range(length):
        stops[position] = draft.routes.visits[head][position].node
    for position in range(tail_cut + 1, draft.routes.heads[tail].length):
        stops[length] = draft.routes.visits[tail][position].node
        length += 1
    return length


@kernel
def _put(data: Data, state: State, index: int, stops: Ints, length: int) -> bool:
    kind_index, serves = state.draft.routes.heads[index].kind, False
    for position in range(1, length - 1):
        serves = serves or not is_site(data, stops[position])
    if not serves:
        return assign(data, state.draft, state.sheet, index, kind_index, stops, 0)
    if length > len(state.placing.waypoints):
        return False
    if assign(data, state.draft, state.sheet, index, kind_index, stops, length):
        trim_chargers(data, state, index)
        return True
    return reroute(data, state, index, affordable(state.draft, index, kind_index), stops, length)
