"""Starting a draft from given routes, and mending those that the sites or the fleet no longer allow."""

from __future__ import annotations

import math

from solver.jit.declare import entry, inline, kernel
from solver.jit.records import Ints
from solver.jit.references import refer
from solver.routing.data import NONE, Data, is_site, last_stop
from solver.routing.hooks import assign
from solver.routing.ledger import keep, make_pending
from solver.routing.memory import remember_best
from solver.routing.placing import place_chargers
from solver.routing.placing_sites import CHAINS, Job
from solver.routing.rerouting import GAIN, leave_idle, reroute
from solver.routing.slots import free_slot, spell_route
from solver.routing.state import AnyState
from solver.routing.vehicles import can_carry, is_spare

_LONGEST_THINNED = 30
"""Finding the best request to take out of a route takes the square of its length."""


@entry
def load(whole_data: Data, whole_state: AnyState, tours: Ints, count: int, polishes: bool) -> None:
    """Start from `count` routes, written as in `Memory.best_stops`, and remember them as the best."""
    data, state = refer(whole_data), refer(whole_state)
    draft, tally, read = state.draft, state.draft.tally[0], 0
    for index in range(tally.slots):
        assign(data, state, index, 0, tours, 0)
    tally.slots, tally.absent, tally.thorough = 0, 0, False
    for _ in range(count):
        kind_index, length = int(tours[read]), int(tours[read + 1])
        if is_spare(data, state, kind_index):
            _put(data, state, kind_index, tours[read + 2 :], length)
        read += length + 2
    for index in range(tally.slots if polishes else 0):  # only now, or one route might take another's visit to a site
        route = draft.routes.heads[index]
        if route.length and route.charges:
            job = Job(route.kind, route.cost - GAIN, CHAINS)
            reroute(data, state, index, job, state.stops, spell_route(draft, index, state.stops))
    _recount(data, state)
    keep(draft)
    remember_best(draft, state.memory)


@inline
def _put(data: Data, state: AnyState, kind_index: int, stops: Ints, length: int) -> None:
    index = free_slot(state.draft)
    if _has_its_sites(data, state, stops, length) and assign(data, state, index, kind_index, stops, length):
        return
    assign(data, state, index, kind_index, stops, 0)
    spared, is_whole = NONE, _cost_without(data, state, kind_index, stops, length, NONE) < math.inf
    if not is_whole:
        spared = _best_to_take_out(data, state, kind_index, stops, length)
    length = _spell_without(data, stops, length, spared, state.stops)
    job = Job(kind_index, math.inf, CHAINS)
    if not ((is_whole or spared != NONE) and reroute(data, state, index, job, state.stops, length)):
        leave_idle(data, state, index, kind_index)


@inline
def _has_its_sites(data: Data, state: AnyState, stops: Ints, length: int) -> bool:
    for position in range(length):
        if is_site(data, stops[position]) and not state.network.is_open[stops[position]]:
            return False
    return True


@inline
def _best_to_take_out(data: Data, state: AnyState, kind_index: int, stops: Ints, length: int) -> int:
    """The request without which the route costs least, or NONE if no one request saves it."""
    best, least, requests = NONE, math.inf, 0
    for position in range(1, length - 1 if length <= _LONGEST_THINNED else 0):
        if stops[position] < data.requests:
            cost = _cost_without(data, state, kind_index, stops, length, stops[position])
            best, least, requests = stops[position] if cost < least else best, min(cost, least), requests + 1
    return best if requests > 1 else NONE


@kernel
def _cost_without(data: Data, state: AnyState, kind_index: int, stops: Ints, length: int, request: int) -> float:
    length = _spell_without(data, stops, length, request, state.stops)
    if not can_carry(data, kind_index, state.stops, length):
        return math.inf
    return place_chargers(data, state, Job(kind_index, math.inf, CHAINS), state.stops, length)[0]


@inline
def _spell_without(data: Data, stops: Ints, length: int, request: int, target: Ints) -> int:
    kept = 0
    for position in range(length):
        if request == NONE or (stops[position] != request and stops[position] != last_stop(data, request)):
            target[kept], kept = stops[position], kept + 1
    return kept


@inline
def _recount(data: Data, state: AnyState) -> None:
    """Note who serves what, and make the rest of the requests pending."""
    draft = state.draft
    for request in range(data.requests):
        state.memory.surcharges[request], draft.route_of[request] = 0.0, NONE
    for index in range(draft.tally[0].slots):
        for position in range(1, draft.routes.heads[index].length - 1):
            draft.route_of[draft.routes.visits[index][position].node] = index
    for request in range(data.requests):
        if draft.route_of[request] == NONE:
            make_pending(draft, request)
