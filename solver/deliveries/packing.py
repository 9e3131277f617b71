"""Turning a `Problem` into the kernels' arrays."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
from numpy.typing import NDArray

from solver.deliveries.data import ANY, NEVER, Curves, Data, Kind, Leg, Node
from solver.deliveries.outlets import Outlet, Powers, candidates_among, outlets_of
from solver.deliveries.stretches import MAX_CHARGES
from solver.energy.curves import Step, fill_curve
from solver.jit.records import Floats, Grid, Ints, Table, columns, grid, table
from solver.problem import Problem, Vehicle
from solver.search.candidates import Candidates
from solver.travel import fill_travel

LENIENCE = 1e-7
"""Added to every limit in minutes or kWh, so that a route that meets it exactly is not lost to rounding."""
FAR_FIRST = 2
"""The row of `Data.sort_keys` that puts remote requests first."""
_NEIGHBOURS = 100


@dataclass(frozen=True)
class Packed:
    """The arrays, with what leads from their numbers back to the problem."""

    problem: Problem
    data: Data
    groups: Sequence[list[Vehicle]]
    """The vehicle rows in each group."""
    ids: Sequence[str]
    """By node."""
    outlets: Sequence[Outlet]
    """For the nodes of sites."""
    candidates: Candidates
    slots: int
    longest: int
    """The most routes that a plan can have, and the most stops in one."""


def pack(problem: Problem) -> Packed:
    """Number the problem's places and vehicles, and tabulate them."""
    outlets = outlets_of(problem)
    named = {"request": problem.requests, "site": [outlet.site for outlet in outlets], "depot": problem.depots}
    places = [(f"{name}:{row.id}", row.place) for name, rows in named.items() for row in rows]  # type: ignore[attr-defined]
    legs = grid(Leg, len(places), len(places))
    fill_travel(problem, places, columns(legs).km, columns(legs).minutes)
    companies = {name: number for number, name in enumerate(dict.fromkeys(d.company for d in problem.depots))}
    powers = list(dict.fromkeys(outlet.powers for outlet in outlets))
    nodes = _nodes(problem, outlets, companies, powers)
    groups = _groups(problem)
    kinds, curves = _kinds(problem, outlets, groups, companies, powers)
    things = sorted({thing for request in problem.requests for thing in request.load})
    loads = np.zeros((len(places), len(things)))
    for number, thing in enumerate(things):
        loads[: len(problem.requests), number] = [request.load.get(thing, 0.0) for request in problem.requests]
    room = [[groups[group][0].room(thing) for thing in things] for group in columns(kinds).group]
    fleet = np.array([min(sum(row.count for row in rows), len(problem.requests)) for rows in groups], np.int64)
    visits = problem.settings.site_visits
    data = Data(
        requests=len(problem.requests),
        sites=len(outlets),
        site_visits=int(visits) if visits < 1e9 else 0,
        metric=not problem.travel,
        km_per_minute=problem.settings.speed_kmh / 60,
        nodes=nodes,
        legs_from=legs,
        legs_to=cast(Grid[Leg], columns(legs).T.copy()) if problem.travel else legs,
        kinds=kinds,
        curves=curves,
        loads=loads,
        room=np.array(room, dtype=np.float64).reshape(len(kinds), len(things)),
        fleet=fleet,
        neighbours=_neighbours(legs, columns(nodes).company[: len(problem.requests)]),
        sort_keys=_sort_keys(problem, nodes, legs, loads),
        outranks=_outranks(problem, len(outlets), nodes, powers),
    )
    slots = max(1, min(int(fleet.sum()), len(problem.requests)))
    longest = min(len(problem.requests), max(1000, 2_000_000 // slots)) + MAX_CHARGES + 3
    ids = [key.partition(":")[2] for key, _ in places]
    return Packed(problem, data, groups, ids, outlets, candidates_among(outlets, data.requests), slots, longest)


def _nodes(problem: Problem, outlets: list[Outlet], companies: dict[str, int], powers: list[Powers]) -> Table[Node]:
    def company(name: str) -> int:
        return companies.get(name, len(companies)) if name else ANY

    settings = problem.settings
    rows = [
        (r.earliest, r.latest, r.service_min, r.service_min * settings.price_service, company(r.company), 0)
        for r in problem.requests
    ]
    for outlet in outlets:
        site, charger = outlet.site, powers.index(outlet.powers)
        priced = site.stop_min * settings.price_charging
        rows.append((site.opens, site.closes, site.stop_min, priced, company(site.company), charger))
    rows += [(depot.opens, depot.closes, 0.0, 0.0, ANY, 0) for depot in problem.depots]
    nodes = table(Node, len(rows))
    field = columns(nodes)
    field.opens, closes, field.service, field.priced_service, field.company, field.charger = np.array(rows).T
    field.closes = np.minimum(closes + LENIENCE, NEVER)
    field.is_candidate[len(problem.requests) : -len(problem.depots)] = [o.candidate is not None for o in outlets]
    field.mark = np.random.default_rng(0).integers(1 << 63, size=len(rows), dtype=np.uint64)
    return nodes


def _groups(problem: Problem) -> list[list[Vehicle]]:
    """Rows that differ only in name are one choice to the search, however many vans a dispatcher lists."""
    groups: dict[str, list[Vehicle]] = {}
    for vehicle in problem.vehicles:
        if vehicle.count > 0:
            groups.setdefault(repr(replace(vehicle, id="any", name="", count=1)), []).append(vehicle)
    return list(groups.values())


def _kinds(
    problem: Problem,
    outlets: list[Outlet],
    groups: list[list[Vehicle]],
    companies: dict[str, int],
    powers: list[Powers],
) -> tuple[Table[Kind], Curves]:
    depots = {depot.id: depot for depot in problem.depots}
    node_of = {key: len(problem.requests) + len(outlets) + number for number, key in enumerate(depots)}
    choices = [
        (group, vehicle, depots[vehicle.depot], depots[end])
        for group, (vehicle, *_) in enumerate(groups)
        for end in vehicle.ends
        if vehicle.shift_start <= depots[vehicle.depot].closes and depots[end].opens <= vehicle.shift_end
    ]
    kinds = table(Kind, len(choices))
    shape = (len(choices), len(powers), max(map(len, powers), default=1))
    curves = cast(Curves, columns(table(Step, math.prod(shape))).reshape(shape))
    for index, (group, vehicle, start, end) in enumerate(choices):
        kind = kinds[index]
        kind.group, kind.start, kind.end = group, node_of[start.id], node_of[end.id]
        kind.company = companies[start.company]
        kind.leaves_from = max(start.opens, vehicle.shift_start)
        kind.leaves_by = min(start.closes + LENIENCE, NEVER)
        kind.ends_by = min(min(end.closes, vehicle.shift_end) + LENIENCE, NEVER)
        kind.max_duration = vehicle.max_duration_min + LENIENCE
        kind.fixed_cost, kind.per_km, kind.per_minute = vehicle.fixed_cost, vehicle.km_price, vehicle.minute_price
        paces: set[float] = set()
        kind.only_slows = True
        if vehicle.has_battery:
            _fit_battery(kind, vehicle)
            for steps in {outlet.powers for outlet in outlets if outlet.site.company in ("", start.company)}:
                of_steps = fill_curve(curves[index, powers.index(steps)], steps, vehicle)
                paces.update(of_steps)
                kind.only_slows &= of_steps == sorted(of_steps)
        kind.charges = bool(paces) and problem.settings.site_visits > 0
        kind.pace = min(paces, default=1.0)
        kind.fills_up = problem.settings.charging == "full"
        kind.per_charging_minute = vehicle.minute_price * problem.settings.price_charging * kind.charges
        kind.simple = len(paces) <= 1 and kind.per_charging_minute == 0 and vehicle.max_duration_min == math.inf
    columns(kinds).price_class = _price_classes(kinds, all(request.company for request in problem.requests))
    return kinds, curves


def _price_classes(kinds: Table[Kind], by_company: bool) -> list[int]:
    """Where companies share no request, only the vehicles of one company compete."""
    rows = columns(kinds)[["company", "fixed_cost", "per_km", "per_minute"]].tolist()
    prices = [(company if by_company else ANY, tuple(price)) for company, *price in rows]
    return [len({other for fleet, other in prices if fleet == company and other < price}) for company, price in prices]


def _fit_battery(kind: Kind, vehicle: Vehicle) -> None:
    def above_reserve(percent: float) -> float:
        return vehicle.battery_kwh * (percent - vehicle.reserve_soc_pct) / 100

    kind.usable_kwh = above_reserve(100) + LENIENCE
    kind.start_kwh = above_reserve(vehicle.start_soc_pct) + LENIENCE
    kind.end_kwh = max(0.0, above_reserve(vehicle.end_soc_pct))
    kind.kwh_per_km = vehicle.consumption_kwh_per_km or 0.0


def _neighbours(legs: Grid[Leg], companies: Ints) -> Ints:
    """The requests of other companies come last, as they never share a route."""
    requests = len(companies)
    km, count = columns(legs).km, min(requests, _NEIGHBOURS)
    nearest = np.zeros((requests, count), np.int64)
    for request in range(requests):
        apart = np.array(km[request, :requests])
        if companies[request] != ANY:
            apart += NEVER * ((companies != ANY) & (companies != companies[request]))
        apart[request] = -1.0
        some = np.argpartition(apart, count - 1)[:count]
        nearest[request] = some[np.argsort(apart[some], kind="stable")]
    return nearest


def _sort_keys(problem: Problem, nodes: Table[Node], legs: Grid[Leg], loads: Floats) -> Floats:
    """Bulky, far, near, narrow, early and late first. A key that is listed twice is drawn twice as often."""
    count, depots = len(problem.requests), len(problem.depots)
    bulk = (loads[:count] / np.maximum(loads.sum(axis=0), 1e-9)).sum(axis=1)
    remoteness = columns(legs).km[-depots:, :count].min(axis=0)
    opens, closes = columns(nodes).opens[:count], columns(nodes).closes[:count]
    return np.array(
        [-bulk, -bulk, -remoteness, -remoteness, remoteness, closes - opens, closes - opens, opens, -closes]
    )


def _outranks(problem: Problem, outlets: int, nodes: Table[Node], powers: list[Powers]) -> NDArray[np.bool_]:
    def as_powerful(one: Powers, other: Powers) -> bool:
        def kw_below(steps: Powers, percent: float) -> float:
            return next(kw for top, kw in steps if top >= percent)

        return all(kw_below(one, percent) >= kw_below(other, percent) for percent, _ in one + other)

    sites = columns(nodes)[len(problem.requests) : len(problem.requests) + outlets]
    faster = np.array([[as_powerful(one, other) for other in powers] for one in powers], bool)
    outranks: NDArray[np.bool_] = faster.reshape(len(powers), len(powers))[np.ix_(sites.charger, sites.charger)]
    outranks &= np.less_equal.outer(sites.opens, sites.opens) & np.greater_equal.outer(sites.closes, sites.closes)
    outranks &= np.less_equal.outer(sites.service, sites.service)
    # A site whose visits are used up is no substitute for another.
    return outranks & (problem.settings.site_visits == math.inf)
