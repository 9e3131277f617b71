"""`vns-ts`: the variable neighbourhood search with a granular tabu search of Gilbert (2021, section 4.3)."""

from __future__ import annotations

import math

from solver.jit.declare import inline
from solver.methods.entry import entry_of
from solver.methods.parts.inserting import ALL_ROUTES, ANYWHERE, insert_by_regret, price_in, put_in
from solver.methods.parts.judging import insist, worsening
from solver.methods.parts.moves import refit_some_route, serve_one_more, some_route, some_vehicle
from solver.methods.parts.search import CURRENT, INCUMBENT, Search
from solver.methods.parts.shaking import conclude, trade_strings
from solver.methods.parts.tabu import tabu_search
from solver.methods.walk import Walk, halving_temperature
from solver.routing.data import NONE, Data, last_stop
from solver.routing.rerouting import GAIN
from solver.routing.slots import free_slot
from solver.search.regime import draw_allowance
from solver.search.solution import Solution
from solver.search.strand import Spell

_NEIGHBOURHOODS = 10
"""A swap and a chain of each size from one to five."""
_WORSE_AT_FIRST, _COOLING = 0.005, 0.05


def drive(walk: Walk) -> Solution:
    """Seed the routes with early requests, insert the rest by regret, and anneal once."""
    first = walk.start or walk.build(walk.by_earliest())
    hot = halving_temperature(first, _WORSE_AT_FIRST)
    return walk.run(first, Spell(1.0), (hot, hot * _COOLING), lax=True)


@inline
def _construct(search: Search) -> None:
    """Section 4.3.1. Only the first requests of a plan give seeds."""
    draft, seed = search.state.draft, NONE
    is_empty = search.standings[CURRENT].absent == search.data.requests
    for request in draft.pending[: draft.tally[0].pending * is_empty]:
        if seed == NONE or not _can_follow(search.data, seed, request):
            index = _unseeded_slot(search, request)
            if index != NONE and put_in(search, request, index, math.inf):
                seed = request
    insist(search, insert_by_regret(search, ALL_ROUTES, False, ANYWHERE, math.inf))


@inline
def _can_follow(data: Data, seed: int, request: int) -> bool:
    """Whether the vehicle of the seed can be at the request in time."""
    done, leg = data.nodes[last_stop(data, seed)], data.legs_to[request][last_stop(data, seed)]
    return done.opens + done.service + leg.minutes <= data.nodes[request].closes


@inline
def _unseeded_slot(search: Search, request: int) -> int:
    """A free slot, or NONE. Vehicles that must drive have a route already: then the cheapest that is still idle."""
    draft = search.state.draft
    best, least = free_slot(draft), math.inf
    for index in range(draft.tally[0].slots):
        if draft.routes.heads[index].length and not draft.routes.heads[index].touched:
            cost = price_in(search, request, index, least)
            best, least = index if cost < least else best, min(cost, least)
    return best


@inline
def _step(search: Search) -> None:
    """Algorithm 2."""
    gauge, regime = search.gauges[0], search.regimes[0]
    size, one = 1 + gauge.neighbourhood // 2, some_route(search, NONE)
    is_chain = gauge.neighbourhood % 2 == 1
    for _ in range(size if is_chain else 1):
        other = some_vehicle(search, one)
        trade_strings(search, one, size, other, 0 if is_chain else size)
        one = other
    serve_one_more(search)
    tabu_search(search)
    serve_one_more(search)
    refit_some_route(search)
    worse = worsening(search, CURRENT, INCUMBENT, regime.penalty)
    is_accepted = worse < draw_allowance(regime, search.state.dice[0])
    conclude(search, is_accepted)
    gauge.neighbourhood = 0 if is_accepted and abs(worse) > GAIN else (gauge.neighbourhood + 1) % _NEIGHBOURHOODS


iterate = entry_of(_construct, _step)
