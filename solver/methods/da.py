"""`da`: the deterministic annealing of Su et al. (2021, sections 4 and 5.2)."""

from __future__ import annotations

import math

from solver.jit.declare import inline
from solver.methods.entry import entry_of
from solver.methods.parts.inserting import put_in
from solver.methods.parts.judging import decide, insist, restore
from solver.methods.parts.moves import (
    cross,
    exchange,
    position_of,
    refit_some_route,
    relocate,
    reorder,
    serve_one_more,
    some_route,
)
from solver.methods.parts.removing import is_served, rank_lowest
from solver.methods.parts.search import BEST, Search
from solver.methods.parts.stations import BOTH_WAYS
from solver.methods.walk import Walk
from solver.routing.data import NONE, last_stop
from solver.routing.ledger import PENDING
from solver.routing.slots import free_slot
from solver.search.chance import below, uniform
from solver.search.solution import Solution
from solver.search.strand import Spell

_MOST_THRESHOLD = 1.5
"""In mean trips between any two stops."""
_STEPS_DOWN, _PATIENCE = 300, 50
_NEIGHBOURS = 40
_PICKUP_LATER, _DROPOFF_SOONER, _DROPOFF_LATER, _RELOCATE, _EXCHANGE, _TAILS, _OPERATORS = range(7)
_NEXT_TWO_SWAPPED = (1, 0, 2)


def drive(walk: Walk) -> Solution:
    """Insert the requests by their earliest time, and search for as long as the budget lasts."""
    walk.gauge.threshold = _MOST_THRESHOLD * walk.search.mean_leg_cost
    return walk.run(walk.start or walk.build(walk.by_earliest()), Spell(1.0), (1.0, 1.0))


@inline
def _construct(search: Search) -> None:
    """Algorithm 2: a few requests open routes. Each other one takes the first that fits, by where they now end."""
    draft, tally = search.state.draft, search.state.draft.tally[0]
    seeds = 1 + below(search.state.dice[0], min(len(search.unsearched), tally.pending // 10))
    for request in draft.pending[: tally.pending]:
        for index in range(tally.slots):
            search.keys[index] = _km_from_last_stop(search, index, request) if tally.routes >= seeds else math.inf
        for index in search.ranked[: rank_lowest(search, tally.slots, len(search.unsearched))]:
            if put_in(search, request, index, math.inf):
                break
        if draft.route_of[request] == PENDING and free_slot(draft) != NONE:
            put_in(search, request, free_slot(draft), math.inf)
    insist(search, True)


@inline
def _km_from_last_stop(search: Search, index: int, request: int) -> float:
    routes, length = search.state.draft.routes, search.state.draft.routes.heads[index].length
    return search.data.legs_to[request][routes.visits[index][length - 2].node].km if length else math.inf


@inline
def _step(search: Search) -> None:
    """Algorithm 1."""
    gauge, improvements = search.gauges[0], search.state.draft.tally[0].improvements
    for operator in range(_OPERATORS):
        request = below(search.state.dice[0], search.data.requests)
        if is_served(search, request):
            decide(search, _move(search, operator, request, gauge.threshold), gauge.threshold)
    serve_one_more(search)
    refit_some_route(search)
    gauge.calm = gauge.calm + 1 if search.state.draft.tally[0].improvements == improvements else 0
    if gauge.calm:
        gauge.threshold -= _MOST_THRESHOLD * search.mean_leg_cost / _STEPS_DOWN
    if gauge.threshold < 0:
        gauge.threshold = uniform(search.state.dice[0]) * _MOST_THRESHOLD * search.mean_leg_cost
        if gauge.calm > _PATIENCE:
            restore(search, BEST)
            gauge.calm = 0


@inline
def _move(search: Search, operator: int, request: int, threshold: float) -> bool:
    """Section 4.3."""
    data, route_of = search.data, search.state.draft.route_of
    if operator <= _DROPOFF_LATER:
        node = request if operator == _PICKUP_LATER else last_stop(data, request)
        position = position_of(search, node) - (operator == _DROPOFF_SOONER)
        return reorder(search, route_of[request], position, _NEXT_TWO_SWAPPED, threshold, BOTH_WAYS)
    if operator == _RELOCATE:
        return relocate(search, request, threshold, BOTH_WAYS)
    if operator == _EXCHANGE:
        other = data.neighbours[request, below(search.state.dice[0], min(_NEIGHBOURS, data.neighbours.shape[1]))]
        is_apart = is_served(search, other) and route_of[other] != route_of[request]
        return is_apart and exchange(search, request, other, threshold, BOTH_WAYS)
    index = some_route(search, route_of[request])
    return index != NONE and cross(search, route_of[request], index, 2 * search.mean_leg_cost, threshold, BOTH_WAYS)


iterate = entry_of(_construct, _step)
