"""`evo-vns1`, `2` and `3`: the evolutionary searches of Masmoudi et al. (2018, section 5 and Table 14)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from solver.jit.declare import inline
from solver.jit.records import columns
from solver.methods.entry import entry_of
from solver.methods.parts.inserting import ANYWHERE, insert_by_regret, put_anywhere, put_in
from solver.methods.parts.judging import insist
from solver.methods.parts.masmoudi_vns import shake_and_search
from solver.methods.parts.search import Search
from solver.methods.walk import Walk
from solver.routing.data import NONE
from solver.search.solution import Solution
from solver.search.strand import Spell

_GROUPS, _GROUP_SIZE, _SELECTED = 3, 6, 2
_CROSS_AFTER, _END_AFTER = 3, 5
"""Generations without a better solution, in a group and in all."""
_ROUNDS = 1000
"""In one search. A round is taken to be four shakes, one for each neighbourhood."""
_HEAT = (100.0, 100.0 * 0.99975**_ROUNDS)


def drive(walk: Walk) -> Solution:
    """Evolve one population after another, for as long as the budget lasts."""
    best = _evolve(walk, walk.start or _newcomer(walk))
    while walk.strand.spent < 1:
        best = min(best, _evolve(walk, _newcomer(walk)), key=walk.rank)
    return best


def _evolve(walk: Walk, best: Solution) -> Solution:
    """Algorithm 1."""
    population, calm = [best], 0
    while len(population) < _GROUPS * _GROUP_SIZE and walk.strand.spent < 1:
        population.append(_newcomer(walk))
    records, stalls = [best] * _GROUPS, [0] * _GROUPS
    while calm < _END_AFTER and walk.strand.spent < 1:
        population.sort(key=walk.rank)
        improved: list[Solution] = []
        for group in range(_GROUPS):
            found = _improve_group(walk, population[group::_GROUPS], stalls[group] >= _CROSS_AFTER)
            record = min(records[group], *found, key=walk.rank)
            records[group], stalls[group] = record, stalls[group] + 1 if record is records[group] else 0
            improved += found
        record = min(best, *improved, key=walk.rank)
        best, calm, population = record, calm + 1 if record is best else 0, list(improved)
        while len(population) < _GROUPS * _GROUP_SIZE and walk.strand.spent < 1:
            population.append(_varied(walk, walk.dice.choice(improved)))
    return best


def _improve_group(walk: Walk, members: list[Solution], crosses: bool) -> list[Solution]:
    """Step 3. The members come best first, and are drawn by their rank."""
    selected = [
        members.pop(walk.dice.choices(range(len(members)), range(len(members), 0, -1))[0]) for _ in range(_SELECTED)
    ]
    if crosses and walk.strand.spent < 1:
        selected = [_offspring(walk, parent, walk.dice.choice(members)) for parent in selected]
    return [walk.run(start, Spell(1.0, 4 * _ROUNDS), _HEAT, lax=True) for start in selected]


def _newcomer(walk: Walk) -> Solution:
    """Section 5.1."""
    walk.search.homes[:], walk.gauge.inserts_by_regret = NONE, False
    return walk.build(walk.shuffled())


def _varied(walk: Walk, solution: Solution) -> Solution:
    """Section 5.3: remove a few requests, and insert them by regret."""
    data, order = walk.search.data, walk.shuffled()
    removed = order[: walk.dice.randint(5, 10 if data.requests < 50 else 20)]
    gone = {*removed, *(request + len(data.rides) for request in removed)}
    tours = [tour._replace(stops=tuple(node for node in tour.stops if node not in gone)) for tour in solution.tours]
    walk.gauge.inserts_by_regret = True
    kept = [tour for tour in tours if data.all_drive or min(tour.stops) < data.requests]
    return walk.build(order, replace(solution, tours=kept))


def _offspring(walk: Walk, parent: Solution, mate: Solution) -> Solution:
    """Cross the two orders of requests, and cut the child into routes where the parent is cut."""
    data = walk.search.data
    genes, other_genes = (
        [node for tour in each.tours for node in tour.stops if node < data.requests] + each.missing(data.requests)
        for each in (parent, mate)
    )
    child = merge_crossover(genes, other_genes, columns(data.nodes).opens.tolist())
    slots = [index for index, tour in enumerate(parent.tours) for node in tour.stops if node < data.requests]
    walk.search.homes[child], walk.gauge.inserts_by_regret = slots + [NONE] * parent.absent, False
    return walk.build(child)


def merge_crossover(one: Sequence[int], other: Sequence[int], precedence: Sequence[float]) -> list[int]:
    """MX1: each position takes whichever parent's gene comes first, and the other parent swaps it into that place."""
    parents = list(one), list(other)
    places = [{gene: position for position, gene in enumerate(parent)} for parent in parents]
    for position in range(len(one)):
        loser = int(precedence[parents[0][position]] <= precedence[parents[1][position]])
        gene, displaced = parents[1 - loser][position], parents[loser][position]
        parents[loser][places[loser][gene]], places[loser][displaced] = displaced, places[loser][gene]
        parents[loser][position] = gene
    return parents[0]


@inline
def _construct(search: Search) -> None:
    """A request goes into its home if it has one and fits there, and otherwise to its best place."""
    draft = search.state.draft
    if search.gauges[0].inserts_by_regret:
        insist(search, insert_by_regret(search, 2, False, ANYWHERE, math.inf))
        return
    for request in draft.pending[: draft.tally[0].pending]:
        if search.homes[request] == NONE or not put_in(search, request, search.homes[request], math.inf):
            put_anywhere(search, request, NONE, math.inf)
    insist(search, True)


iterate = entry_of(_construct, shake_and_search)
