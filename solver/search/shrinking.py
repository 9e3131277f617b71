"""Saving vehicles: taking one route after another away, for as long as the rest can take over its requests."""

from __future__ import annotations

from solver.search.core import Core
from solver.search.solution import Solution
from solver.search.strand import Aim, Spell, Strand


def take_routes_away(core: Core, strand: Strand, solution: Solution, aim: Aim, spell: Spell) -> Solution:
    """One company may have a route to spare where another has none, so each gets its part of the time."""
    settled: set[int] = set()
    while len(solution.tours) > core.fewest_routes(solution):
        tours = [tour for tour in solution.tours if core.company_of_kind[tour.kind] not in settled]
        if not tours:
            break
        short = min(tours, key=lambda tour: len(tour.stops) * strand.dice.uniform(1, 1.5))
        later = len({core.company_of_kind[tour.kind] for tour in tours}) - 1
        until = spell.until - (spell.until - strand.spent) * later / (later + 1)
        fewer = solution.without(short, core.requests)
        fewer = strand.complete(fewer, aim._replace(routes=len(fewer.tours)), spell._replace(until=until))
        if fewer.absent > aim.absent:
            settled.add(core.company_of_kind[short.kind])
        else:
            solution = fewer
    return solution
