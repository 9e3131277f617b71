"""`alns`: the adaptive large neighbourhood search of Keskin and Çatay (2016, section 4 and Table A.2)."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.entry import entry_of
from solver.methods.parts import stations
from solver.methods.parts.inserting import ANYWHERE, GREEDY_FIRST, insert_by_regret, price_in, put_in
from solver.methods.parts.judging import decide, insist
from solver.methods.parts.keskin_removal import (
    CUSTOMER_REMOVALS,
    RANDOM_ROUTES,
    STATION_REMOVALS,
    choose_customers,
    remove_stations,
)
from solver.methods.parts.moves import refit_some_route
from solver.methods.parts.removing import COMPANIES, MOST_RECALLED, recall_absent, take_out
from solver.methods.parts.search import Search
from solver.methods.parts.wheel import reward, reweigh, spin
from solver.methods.walk import Walk, halving_temperature
from solver.routing.data import NONE
from solver.routing.ledger import PENDING
from solver.routing.slots import free_slot
from solver.search.chance import below
from solver.search.regime import draw_allowance
from solver.search.solution import Solution
from solver.search.strand import Spell

_SCORES, _REACTION = (25, 20, 21), 0.25
_CUSTOMER_SEGMENT, _STATION_SEGMENT = 200, 5500
_STATIONS_EVERY, _ROUTES_EVERY, _ROUTE_ITERATIONS = 60, 2000, 1250
_WORSE_AT_FIRST, _COOLING = 0.4, 0.9994**25_000

_REMOVAL, _COMPANY, _INSERTION, _STATION_REMOVAL, _STATION_INSERTION = range(5)
"""The wheels."""
_BY_TIME, _BY_ZONE, _INSERTIONS = 3, 4, 5
"""The insertions before them are greedy, regret-2 and regret-3."""
_STATION_RULES = (stations.GREEDY, stations.COMPARING, stations.BEST_LEG)


def drive(walk: Walk) -> Solution:
    """Build routes one after another, and anneal once."""
    first = walk.start or walk.build(walk.core.first_order()[::-1])
    hot = halving_temperature(first, _WORSE_AT_FIRST)
    return walk.run(first, Spell(1.0), (hot, hot * _COOLING))


@inline
def _construct(search: Search) -> None:
    """Algorithm 1: open a route with the customer nearest to the depot, and add the cheapest until none fits."""
    index = free_slot(search.state.draft)
    while index != NONE and _add_cheapest(search, index):
        while _add_cheapest(search, index):
            pass
        index = free_slot(search.state.draft)
    insist(search, insert_by_regret(search, GREEDY_FIRST, False, ANYWHERE, math.inf))


@kernel
def _add_cheapest(search: Search, index: int) -> bool:
    draft, best, least = search.state.draft, NONE, math.inf
    for request in draft.pending[: draft.tally[0].pending]:
        cost = price_in(search, request, index, least) if draft.route_of[request] == PENDING else math.inf
        best, least = request if cost < least else best, min(cost, least)
    return best != NONE and put_in(search, best, index, math.inf)


@inline
def _step(search: Search) -> None:
    """Algorithm 2."""
    gauge, allowance = search.gauges[0], draw_allowance(search.regimes[0], search.state.dice[0])
    if gauge.countdown:
        gauge.countdown -= 1
        _move_customers(search, spin(search, _REMOVAL, RANDOM_ROUTES, CUSTOMER_REMOVALS), allowance)
        return
    gauge.iteration += 1
    if gauge.iteration % _STATIONS_EVERY == 0:
        _move_stations(search, allowance)
    else:
        _move_customers(search, spin(search, _REMOVAL, 0, CUSTOMER_REMOVALS), allowance)
    refit_some_route(search)
    if gauge.iteration % _ROUTES_EVERY == 0 and search.regimes[0].counts_routes:
        gauge.countdown = _ROUTE_ITERATIONS
    for wheel in range(_STATION_INSERTION + 1):
        if gauge.iteration % (_CUSTOMER_SEGMENT if wheel <= _INSERTION else _STATION_SEGMENT) == 0:
            reweigh(search, wheel, _REACTION)


@kernel
def _move_customers(search: Search, removal: int, allowance: float) -> None:
    company, insertion = spin(search, _COMPANY, 0, COMPANIES), spin(search, _INSERTION, 0, _INSERTIONS)
    choose_customers(search, removal)
    is_made = take_out(search, company, stations.GREEDY)
    recall_absent(search, MOST_RECALLED)
    if is_made and insertion == _BY_ZONE:
        zone = search.zones[below(search.state.dice[0], search.data.requests)]
        is_made = insert_by_regret(search, GREEDY_FIRST, True, zone, allowance)
    depth = GREEDY_FIRST + insertion * (insertion < _BY_TIME)
    is_made = is_made and insert_by_regret(search, depth, insertion >= _BY_TIME, ANYWHERE, allowance)
    verdict = decide(search, is_made, allowance)
    reward(search, _REMOVAL, removal, verdict, _SCORES)
    reward(search, _COMPANY, company, verdict, _SCORES)
    reward(search, _INSERTION, insertion, verdict, _SCORES)


@inline
def _move_stations(search: Search, allowance: float) -> None:
    removal = spin(search, _STATION_REMOVAL, 0, STATION_REMOVALS)
    insertion = spin(search, _STATION_INSERTION, 0, len(_STATION_RULES))
    verdict = decide(search, remove_stations(search, removal, _STATION_RULES[insertion]), allowance)
    reward(search, _STATION_REMOVAL, removal, verdict, _SCORES)
    reward(search, _STATION_INSERTION, insertion, verdict, _SCORES)


iterate = entry_of(_construct, _step)
