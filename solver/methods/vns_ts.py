"""`vns-ts`: the variable neighbourhood search with a granular tabu search of Gilbert (2021, section 4.3)."""

from __future__ import annotations

import math

import numpy as np

from solver.jit.declare import entry, inline
from solver.jit.records import columns
from solver.jit.references import refer
from solver.methods.parts.inserting import ALL_ROUTES, ANYWHERE, insert_by_regret, put_in
from solver.methods.parts.judging import insist, wake, worsening
from solver.methods.parts.moves import refit_some_route, serve_one_more, some_route, some_vehicle
from solver.methods.parts.search import CURRENT, INCUMBENT, Search
from solver.methods.parts.shaking import conclude, trade_strings
from solver.methods.parts.tabu import tabu_search
from solver.methods.walk import Walk, halving_temperature
from solver.routing.data import NONE, last_stop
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
    order = np.argsort(columns(walk.search.data.nodes).opens[: walk.core.requests], kind="stable").tolist()
    first = walk.start or walk.build(order)
    hot = halving_temperature(first, _WORSE_AT_FIRST)
    return walk.run(first, Spell(1.0), (hot, hot * _COOLING), lax=True)


@entry
def iterate(whole: Search, iterations: int) -> int:
    """See `walk.Entry`."""
    search = refer(whole)
    wake(search)
    for _ in range(iterations):
        if search.state.draft.tally[0].pending:
            _construct(search)
        else:
            _step(search)
    return iterations


@inline
def _construct(search: Search) -> None:
    """Section 4.3.1. A request is no seed if the vehicle of the last seed can be there in time."""
    data, draft, seed = search.data, search.state.draft, NONE
    for request in draft.pending[: draft.tally[0].pending * (draft.tally[0].routes == 0)]:
        if seed != NONE:
            done = data.nodes[last_stop(data, seed)]
            if (
                done.opens + done.service + data.legs_to[request][last_stop(data, seed)].minutes
                <= data.nodes[request].closes
            ):
                continue
        if free_slot(draft) != NONE and put_in(search, request, free_slot(draft), math.inf):
            seed = request
    insist(search, insert_by_regret(search, ALL_ROUTES, False, ANYWHERE, math.inf))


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
