"""`multistart-alns`: the matheuristic of Koç et al. (2019, section 3 and Table 5), which also chooses sites."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.entry import entry_of
from solver.methods.parts.inserting import is_hopeless, price_in, put_in
from solver.methods.parts.judging import NEW_BEST, decide, insist
from solver.methods.parts.koc_removal import RANDOM, REMOVALS, ROUTE, choose_customers
from solver.methods.parts.moves import refit_some_route
from solver.methods.parts.opening import count_rent, offer_sites
from solver.methods.parts.removing import ALONE, MOST_RECALLED, recall_absent, take_out
from solver.methods.parts.search import BEST, Search
from solver.methods.parts.stations import GREEDY
from solver.methods.parts.wheel import reward, reweigh, spin
from solver.methods.walk import Walk
from solver.routing.data import NONE
from solver.routing.memory import pool_route
from solver.routing.placing_sites import CHAINS, Job
from solver.routing.rerouting import GAIN, reroute
from solver.routing.slots import free_slot, spell_route
from solver.search.chance import below, uniform
from solver.search.pool import RoutePool
from solver.search.regime import draw_allowance
from solver.search.solution import Solution
from solver.search.strand import Aim, Spell

_STARTS, _FIRST_STEP, _SECOND_STEP, _PARTITION_EVERY = 15, 100, 3500, 300
_TOTAL = _STARTS * _FIRST_STEP + _SECOND_STEP
"""The paper's iterations, which are here shares of the budget."""
_HEAT, _COOLING = 100.0, 0.99
_EXACT_EVERY, _INTENSIFY_EVERY, _DIVERSIFY_EVERY, _SEGMENT = 250, 25, 30, 450
_SCORES, _REACTION, _NOISE = (1, 0, 5), 0.1, 0.1
_OFFER_CHANCES = (0.0, 0.1, 0.3, 1.0)
"""Each iteration draws one: that a site which no route uses is on offer."""

_REMOVAL, _INSERTION = range(2)
"""The wheels."""
_PLAIN, _NOISY, _DEAREST_FIRST, _EACH_ALONE, _INSERTIONS = range(5)


def drive(walk: Walk) -> Solution:
    """Algorithm 1: short searches from many starts, and a long one from the best of them."""
    walk.layout, found = None, []
    for number in range(1, _STARTS + 1):
        first = walk.start if number == 1 and walk.start else walk.build(walk.shuffled())
        heat = _HEAT * first.cost
        found.append(walk.run(first, Spell(number * _FIRST_STEP / _TOTAL), (heat, heat * _COOLING**_FIRST_STEP)))
        if walk.strand.spent >= _STARTS * _FIRST_STEP / _TOTAL:
            break
    best, pool = min(found, key=walk.rank), RoutePool(walk.core.limits, walk.core.counts_routes)
    heat = _HEAT * best.cost
    for done in range(0, _SECOND_STEP, _PARTITION_EVERY):
        until = min(1.0, 1 - (_SECOND_STEP - done - _PARTITION_EVERY) / _TOTAL)
        best = walk.run(best, Spell(until), (heat * _COOLING**done, heat * _COOLING ** (done + _PARTITION_EVERY)))
        if walk.strand.spent >= 1:
            break
        pool.add(walk.searcher.harvest())
        best = pool.recombine(best, walk.budget.seconds_for(0.02), walk.budget.stopped)
    walk.searcher.forget_layout()
    walk.strand.load(best, Aim(0, walk.core.requests, walk.unit), math.inf, polishes=True)
    return walk.strand.report()


@inline
def _construct(search: Search) -> None:
    """Algorithm 2."""
    insist(search, _insert(search, _NOISY, math.inf))


@inline
def _step(search: Search) -> None:
    """Algorithm 3."""
    gauge = search.gauges[0]
    gauge.iteration += 1
    removal, insertion = spin(search, _REMOVAL, 0, REMOVALS), spin(search, _INSERTION, 0, _INSERTIONS)
    verdict = _change(search, removal, insertion, False, draw_allowance(search.regimes[0], search.state.dice[0]))
    reward(search, _REMOVAL, removal, verdict, _SCORES)
    reward(search, _INSERTION, insertion, verdict, _SCORES)
    if gauge.iteration % _EXACT_EVERY == 0:
        _change(search, removal, _PLAIN, True, -GAIN)
    if gauge.iteration % _INTENSIFY_EVERY == 0:
        _change(search, ROUTE, _PLAIN, False, -GAIN)
    if gauge.iteration % _DIVERSIFY_EVERY == 0:
        _change(search, RANDOM, _NOISY, False, -GAIN)
    if gauge.iteration % _SEGMENT == 0:
        reweigh(search, _REMOVAL, _REACTION)
        reweigh(search, _INSERTION, _REACTION)
    if len(search.data.kinds) > 1:
        offer_sites(search, 0.0)
        refit_some_route(search)


@kernel
def _change(search: Search, removal: int, insertion: int, is_exact: bool, allowance: float) -> int:
    data, state, draft = search.data, search.state, search.state.draft
    offer_sites(search, 0.0)
    choose_customers(search, removal)
    is_made = take_out(search, ALONE, GREEDY)
    recall_absent(search, MOST_RECALLED)
    offer_sites(search, _OFFER_CHANCES[below(state.dice[0], len(_OFFER_CHANCES))])
    is_made = is_made and _insert(search, insertion, math.inf if is_exact else allowance)
    for index in draft.touched[: draft.tally[0].touched * (is_made and is_exact)]:
        if draft.routes.heads[index].length:
            job = Job(draft.routes.heads[index].kind, draft.routes.heads[index].cost - GAIN, CHAINS)
            reroute(data, state, index, job, state.stops, spell_route(draft, index, state.stops))
    verdict = decide(search, is_made, allowance)
    for index in range(draft.tally[0].slots * (verdict == NEW_BEST)):
        pool_route(data, draft, state.memory, index, search.standings[BEST].cost)
    return verdict


@kernel
def _insert(search: Search, insertion: int, allowance: float) -> bool:
    """Section 3.3.2. False if it gave up."""
    draft, pending = search.state.draft, search.state.draft.pending[: search.state.draft.tally[0].pending]
    count_rent(search)
    for number in range(len(pending)):
        request, rank = pending[number], number
        is_sorted = insertion == _DEAREST_FIRST
        search.keys[request] = -_best_slot(search, request, 0.0)[1] if is_sorted else uniform(search.state.dice[0])
        while rank > 0 and search.keys[pending[rank - 1]] > search.keys[request]:
            pending[rank], rank = pending[rank - 1], rank - 1
        pending[rank] = request
    for request in pending:
        index = free_slot(draft) if insertion == _EACH_ALONE else NONE
        if index == NONE or not put_in(search, request, index, math.inf):
            index = _best_slot(search, request, _NOISE * (insertion == _NOISY))[0]
            if index != NONE:
                put_in(search, request, index, math.inf)
        if is_hopeless(search, request, allowance):
            return False
        count_rent(search)
    return True


@kernel
def _best_slot(search: Search, request: int, noise: float) -> tuple[int, float]:
    """Where the request adds least, with the sites that it opens and with noise, or NONE; and what it adds."""
    draft, free, best, least = search.state.draft, free_slot(search.state.draft), NONE, math.inf
    for index in range(max(draft.tally[0].slots, free + 1)):
        if draft.routes.heads[index].length or index == free:
            blur = noise * search.longest_leg_cost * (2 * uniform(search.state.dice[0]) - 1)
            cost = price_in(search, request, index, least - blur) + blur
            best, least = index if cost < least else best, min(cost, least)
    return best, least


iterate = entry_of(_construct, _step)
