"""A joint study's plan, cut into one plan for each team. No run holds the whole, so nothing can show it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.roads.errors import Abandoned, RoadsError
from planner.roads.network import Network
from planner.roads.points import trips_of
from planner.runs.outages import DATABASE_ERRORS
from planner.sharing.holdings import SITE, Holding, Rename, renamed_end, with_holdings
from planner.sharing.pooling import discreet
from solver.check import check
from solver.errors import InputError
from solver.plan import Plan, Route
from solver.problem import Problem, Site

_TELLS_OF_NO_ROW = (Abandoned, MemoryError, RoadsError, *DATABASE_ERRORS)


class Cut(NamedTuple):
    """A problem and a plan of their own, with nothing of the other teams."""

    problem: Problem
    plan: Plan
    network: Network | None


def cut(problem: Problem, plan: Plan, network: Network | None, prefix: str) -> Cut | None:
    """The part of the team whose ids have this prefix, under its own ids. None if it has no requests.

    The sites stand as the joint plan builds them, so the cost is that of the team's routes, as in the report.
    """

    def own_id(code: str) -> str:
        return code.removeprefix(prefix)

    holding = Holding.of(problem, lambda row: row.id.startswith(prefix)).renamed(own_id)
    if not holding.requests:
        return None
    sites = list(_as_built(problem, plan))
    unbuilt = {SITE + site.id for site in problem.sites} - {SITE + site.id for site in sites}
    travel = [leg for leg in holding.travel if not {leg.origin, leg.destination} & unbuilt]
    own = with_holdings(replace(problem, sites=sites, travel=()), replace(holding, travel=travel))
    own_plan = replace(
        plan,
        routes=[_renamed(route, own_id) for route in plan.routes if route.vehicle.startswith(prefix)],
        unserved=[replace(left, id=own_id(left.id)) for left in plan.unserved if left.id.startswith(prefix)],
        opened=(),
    )
    roads = network and _own_roads(network, prefix, own_id)
    whole = roads.completed(own, own_plan) if roads else own_plan
    cost = check(roads.to_check(own, trips_of(whole)) if roads else own, whole).cost
    return Cut(own, replace(own_plan, objective=cost), roads)


@contextmanager
def discreetly(*, is_joint: bool) -> Iterator[None]:
    """Every team reads why a joint study failed, so the reason must not quote a row."""
    try:
        yield
    except InputError as error:
        if not is_joint:
            raise
        raise discreet(error) from None
    except _TELLS_OF_NO_ROW:
        raise
    except Exception as error:
        if not is_joint:
            raise
        raise RuntimeError("its text is kept from the companies") from error


def _as_built(problem: Problem, plan: Plan) -> Iterator[Site]:
    chargers = {opening.site: opening.charger for opening in plan.opened}
    for site in problem.sites:
        if not site.candidates:
            yield site
        elif site.id in chargers:
            yield replace(site, candidates=(), build=None, charger=chargers[site.id])


def _renamed(route: Route, rename: Rename) -> Route:
    stops = [stop if stop.kind in ("charge", "swap") else replace(stop, id=rename(stop.id)) for stop in route.stops]
    return Route(vehicle=rename(route.vehicle), stops=stops)


def _own_roads(network: Network, prefix: str, rename: Rename) -> Network:
    kept = {
        number: end
        for number, end in enumerate(network.ends)
        if end.startswith(SITE) or end.partition(":")[2].startswith(prefix)
    }
    return Network(
        ends=[renamed_end(end, rename) for end in kept.values()],
        trips=network.trips[np.ix_(list(kept), list(kept))],
        cut_off={renamed_end(end, rename): network.cut_off[end] for end in kept.values() if end in network.cut_off},
    )
