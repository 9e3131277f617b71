"""Turning a `Problem` into the kernels' arrays."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import NDArray

from solver.jit.records import Floats, Grid, Table, columns, grid
from solver.problem import Problem, Vehicle
from solver.routing.data import Data, Leg, Node
from solver.routing.fleet import Fleet
from solver.routing.neighbours import Nearness
from solver.routing.nodes import Places, narrow_windows, tabulate, tabulate_rides
from solver.routing.outlets import Outlet, Powers, candidates_among, outlets_of
from solver.routing.stretches import MAX_CHARGES
from solver.search.candidates import Candidates
from solver.travel import fill_travel

FAR_FIRST = 2
"""The row of `Data.sort_keys` that puts remote requests first."""


@dataclass(frozen=True)
class Packed:
    """The arrays, with what leads from their numbers back to the problem."""

    problem: Problem
    data: Data
    groups: Sequence[list[Vehicle]]
    """The vehicle rows in each group."""
    end_of: Mapping[str, int]
    """For each depot's id, the node that stands for it as an end."""
    ids: Sequence[str]
    stop_kinds: Sequence[str]
    """Both by node."""
    outlets: Sequence[Outlet]
    """For the nodes of sites."""
    candidates: Candidates
    slots: int
    longest: int
    """The most routes that a plan can have, and the most stops in one."""


def pack(problem: Problem, stand_ins: Mapping[str, str] | None = None) -> Packed:
    """Number the problem's places and vehicles, and tabulate them.

    With `stand_ins` the problem is the rest of a running day. Each row is then one vehicle and a group of its own, and
    the places with those keys, as in `Leg`, have the trips of the ones that they stand in for.
    """
    settings, requests, outlets = problem.settings, len(problem.requests), outlets_of(problem)
    places = Places(problem, outlets)
    legs = grid(Leg, len(places.ids), len(places.ids))
    keyed = [(stand_ins.get(key, key), place) for key, place in places.keyed] if stand_ins else places.keyed
    fill_travel(problem, keyed, columns(legs).km, columns(legs).minutes)
    companies = {name: number for number, name in enumerate(dict.fromkeys(d.company for d in problem.depots))}
    powers = list(dict.fromkeys(outlet.powers for outlet in outlets))
    nodes, rides = tabulate(problem, places, outlets, companies, powers), tabulate_rides(problem, legs)
    narrow_windows(nodes, rides, direct_is_quickest=not problem.travel)
    fleet = Fleet(problem, legs, companies, merges=stand_ins is None)
    kinds, curves = fleet.kinds(outlets, powers)
    things, loads = _loads(problem, len(nodes))
    room = [[fleet.groups[group][0].room(thing) for thing in things] for group in columns(kinds).group]
    most = math.inf if settings.exclusive_ends or stand_ins is not None else requests
    first_site, nearness = requests + len(rides), Nearness(legs, nodes, requests, problem.has_rides)
    data = Data(
        requests=requests,
        first_site=first_site,
        sites=len(outlets),
        site_visits=int(settings.site_visits) if settings.site_visits < 1e9 else 0,
        metric=not problem.travel and not any(vehicle.is_physical for vehicle in problem.vehicles),
        km_per_minute=settings.speed_kmh / 60,
        all_drive=settings.exclusive_ends,
        charges_aboard=settings.charge_with_passengers and problem.has_rides,
        per_excess_minute=settings.excess_ride_cost_per_hour / 60,
        nodes=nodes,
        rides=rides,
        legs_from=legs,
        legs_to=cast(Grid[Leg], columns(legs).T.copy()) if problem.travel else legs,
        kinds=kinds,
        curves=curves,
        loads=loads,
        room=np.array(room, dtype=np.float64).reshape(len(kinds), len(things)),
        fleet=np.array([min(sum(row.count for row in rows), most) for rows in fleet.groups], np.int64),
        neighbours=nearness.neighbours,
        partners=nearness.partners(),
        sort_keys=_sort_keys(problem, nodes, legs, loads),
        outranks=_outranks(problem, columns(nodes)[first_site : first_site + len(outlets)], powers),
    )
    slots = max(1, int(min(data.fleet.sum(), most)))
    longest = min(first_site, max(1000, 2_000_000 // slots)) + MAX_CHARGES + 4
    candidates = candidates_among(outlets, first_site)
    return Packed(
        problem, data, fleet.groups, fleet.end_of, places.ids, places.stop_kinds, outlets, candidates, slots, longest
    )


def _loads(problem: Problem, nodes: int) -> tuple[list[str], Floats]:
    """The things, the one of which most is carried first, and the loads by node. A drop-off takes its load away."""
    requests = problem.requests
    totals = {thing: 0.0 for request in requests for thing in request.carried}
    things = sorted(totals, key=lambda thing: (-sum(request.carried.get(thing, 0.0) for request in requests), thing))
    loads = np.zeros((nodes, len(things)))
    for number, thing in enumerate(things):
        loads[: len(requests), number] = [request.carried.get(thing, 0.0) for request in requests]
    if problem.has_rides:
        loads[len(requests) : 2 * len(requests)] = -loads[: len(requests)]
    return things, loads


def _sort_keys(problem: Problem, nodes: Table[Node], legs: Grid[Leg], loads: Floats) -> Floats:
    """Bulky, far, near, narrow, early and late first. A key that is listed twice is drawn twice as often."""
    count, depots = len(problem.requests), len(problem.depots)
    bulk = (loads[:count] / np.maximum(loads[:count].sum(axis=0), 1e-9)).sum(axis=1)
    remoteness = columns(legs).km[-depots:, :count].min(axis=0)
    opens, closes = columns(nodes).opens[:count], columns(nodes).closes[:count]
    return np.array(
        [-bulk, -bulk, -remoteness, -remoteness, remoteness, closes - opens, closes - opens, opens, -closes]
    )


def _outranks(problem: Problem, nodes: Table[Node], powers: list[Powers]) -> NDArray[np.bool_]:
    def as_powerful(one: Powers, other: Powers) -> bool:
        def kw_below(steps: Powers, percent: float) -> float:
            return next(kw for top, kw in steps if top >= percent)

        return all(kw_below(one, percent) >= kw_below(other, percent) for percent, _ in one + other)

    sites = columns(nodes)
    faster = np.array([[as_powerful(one, other) for other in powers] for one in powers], bool)
    outranks: NDArray[np.bool_] = faster.reshape(len(powers), len(powers))[np.ix_(sites.charger, sites.charger)]
    outranks &= np.less_equal.outer(sites.opens, sites.opens) & np.greater_equal.outer(sites.closes, sites.closes)
    outranks &= np.less_equal.outer(sites.service, sites.service)
    # A site whose visits are used up is no substitute for another.
    return outranks & (problem.settings.site_visits == math.inf)
