"""Searching among layouts of sites.

Routes have grown to fit the sites that they have, so almost any move looks bad at first. Each move therefore gets a
trial: the routes that it touches are mended and annealed, in stages that double for as long as they are catching up.
"""

from __future__ import annotations

import math
from dataclasses import replace

from solver.search.core import Core
from solver.search.site_moves import SiteMoves
from solver.search.solution import Layout, Solution
from solver.search.strand import Aim, Spell, Strand

_HEAT = (0.3, 0.05)
"""Of each stage, in typical legs."""
_FIRST_STAGE = 1.0
"""Iterations for each request that a move touches."""
_STAGES = 5
_HOPE = 1.0
"""A trial goes on while it is behind by less than this many times what its last stage gained."""
_TOLERANCE = 1.0
"""In typical legs, how much worse a layout may on average be and still be taken up, at the start of a spell."""
_LEAP_CHANCE = 0.2
_NEARBY = 12
"""How many of the requests nearest to a site count as touched by its move, whatever their routes do."""


def resite(core: Core, strand: Strand, start: Solution, aim: Aim, spell: Spell) -> Solution:
    """The best solution met while walking from layout to layout."""
    moves, dice = SiteMoves(core, strand.dice), strand.dice
    best = current = start
    untried, first, began = moves.around(current.opened), strand.iterations, strand.spent
    while (done := strand.iterations - first) < spell.iterations and (spent := strand.spent) < spell.until:
        layout = next(untried, None) if dice.random() > _LEAP_CHANCE else None
        left = 1 - max(done / spell.iterations, (spent - began) / (spell.until - began))
        bar = replace(current, rent=current.rent - _TOLERANCE * aim.unit * left * math.log(1 - dice.random()))
        found = _trial(core, strand, bar, moves.leap(current.opened) if layout is None else layout, aim, spell.until)
        if found.rank(core.counts_routes) < bar.rank(core.counts_routes):
            if found.opened != current.opened:
                untried = moves.around(found.opened)
            current, best = found, min(best, found, key=lambda solution: solution.rank(core.counts_routes))
    return best


def _trial(core: Core, strand: Strand, bar: Solution, layout: Layout, aim: Aim, until: float) -> Solution:
    """The routes of `bar` on another layout, improved until they beat it or are unlikely to."""
    aim = aim._replace(layout=layout)
    found = strand.adapt(bar, aim)
    kept = {tour.stops for tour in bar.tours}
    touched = {node for tour in found.tours if tour.stops not in kept for node in tour.stops if node < core.requests}
    touched.update(request for node in layout ^ bar.opened for request in core.requests_near(node)[:_NEARBY])
    if found.absent > bar.absent and strand.searcher.count_stranded() > bar.absent:
        return found
    focus, iterations = sorted(touched), _FIRST_STAGE * len(touched)
    for _ in range(_STAGES):
        before, spell = _behind(core, found, bar, aim), Spell(until, math.ceil(iterations))
        if before < 0:
            break
        found = strand.anneal(found, aim, _HEAT, spell, lax=False, focus=focus)
        behind = _behind(core, found, bar, aim)
        if behind > _HOPE * (before - behind):
            break
        iterations *= 2
    return found


def _behind(core: Core, found: Solution, bar: Solution, aim: Aim) -> float:
    """How much the solution has yet to gain. An unserved request or a route too many counts as many legs."""
    absent, routes, cost = found.rank(core.counts_routes)
    bar_absent, bar_routes, bar_cost = bar.rank(core.counts_routes)
    if (absent, routes) == (bar_absent, bar_routes):
        return cost - bar_cost
    return 100 * aim.unit * (absent - bar_absent or routes - bar_routes)
