"""The places to charge, as the search numbers them: a site once for each charger that it may have."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from solver.energy.power import mean_kw
from solver.problem import Problem, Site
from solver.search.candidates import Candidates

Powers = tuple[tuple[float, float], ...]


class Outlet(NamedTuple):
    """A site with one charger."""

    site: Site
    powers: Powers
    swap_min: float | None
    candidate: str | None = None
    """The charger's id, if it has yet to be built."""
    daily_cost: float = 0.0


def outlets_of(problem: Problem) -> list[Outlet]:
    """In the order of the sites, and at each the most powerful first."""
    prices = {charger.id: charger.daily_cost for charger in problem.chargers}
    powers = {charger.id: mean_kw(problem, charger) for charger in problem.chargers}
    outlets = []
    for site in problem.sites:
        if not site.candidates:
            outlets.append(_outlet(problem, site, None, 0.0))
        elif site.build is not False:
            choices = [_outlet(problem, site, key, prices[key]) for key in site.candidates]
            outlets += sorted(choices, key=lambda outlet: (-powers[str(outlet.candidate)], outlet.daily_cost))
    return outlets


def _outlet(problem: Problem, site: Site, candidate: str | None, daily_cost: float) -> Outlet:
    swap_min = problem.swap_at(site, candidate)
    powers = problem.curve_at(site, candidate) if swap_min is None else ((100.0, math.inf),)
    return Outlet(site, powers, swap_min, candidate, daily_cost)


def candidates_among(outlets: Sequence[Outlet], first_node: int) -> Candidates:
    """A site that must be built costs at least its cheapest charger in any plan, so only the excess counts as rent."""
    choices = []
    rents: dict[int, float] = {}
    unbuilt = [(node, outlet) for node, outlet in enumerate(outlets, first_node) if outlet.candidate is not None]
    for site, group in groupby(unbuilt, key=lambda item: item[1].site):
        costs = {node: outlet.daily_cost for node, outlet in group}
        sunk = min(costs.values()) if site.build else 0.0
        choices.append(list(costs))
        rents |= {node: cost - sunk for node, cost in costs.items()}
    return Candidates(choices, rents)
