"""The table of a problem's places: requests, then the drop-offs of rides, then sites, then depots."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from solver.jit.records import Grid, Table, columns, table
from solver.problem import DROPOFF_SUFFIX, Place, Problem
from solver.routing.data import ANY, LENIENCE, NEVER, Leg, Node, Ride
from solver.routing.outlets import Outlet, Powers


class Places:
    """By node: the key as in `Leg`, the place, the id and the kind of stop."""

    def __init__(self, problem: Problem, outlets: Sequence[Outlet]) -> None:
        first = "pickup" if problem.has_rides else "delivery"
        rows = [(f"request:{r.id}", r.place, r.id, first) for r in problem.requests]
        rows += [(f"request:{r.id}{DROPOFF_SUFFIX}", r.dropoff, r.id, "dropoff") for r in problem.requests if r.dropoff]
        for site, kind in ((outlet.site, "charge" if outlet.swap_min is None else "swap") for outlet in outlets):
            rows.append((f"site:{site.id}", site.place, site.id, kind))
        rows += [(f"depot:{depot.id}", depot.place, depot.id, "end") for depot in problem.depots]
        self.keyed: list[tuple[str, Place]] = [row[:2] for row in rows]
        self.ids = [row[2] for row in rows]
        self.stop_kinds = [row[3] for row in rows]


def tabulate(
    problem: Problem, places: Places, outlets: Sequence[Outlet], companies: Mapping[str, int], powers: list[Powers]
) -> Table[Node]:
    """The nodes, with the windows as given."""

    def company(name: str) -> int:
        return companies.get(name, len(companies)) if name else ANY

    settings, rides = problem.settings, [request for request in problem.requests if request.is_ride]
    rows = [(r.earliest, r.latest, r.service_min, company(r.company), r.weight_kg) for r in problem.requests]
    rows += [(r.dropoff_earliest, r.dropoff_latest, r.service_min, company(r.company), -r.weight_kg) for r in rides]
    sites = slice(len(rows), len(rows) + len(outlets))
    for site, swap_min in ((outlet.site, outlet.swap_min or 0.0) for outlet in outlets):
        rows.append((site.opens, site.closes, site.stop_min + swap_min, company(site.company), 0.0))
    rows += [(depot.opens, depot.closes, 0.0, ANY, 0.0) for depot in problem.depots]
    nodes = table(Node, len(rows))
    field = columns(nodes)
    field.opens, closes, field.service, field.company, field.weight_kg = np.array(rows).T
    field.closes = np.minimum(closes + LENIENCE, NEVER)
    field.priced_service = field.service * settings.price_service
    field.priced_service[sites] = field.service[sites] * settings.price_charging
    field.charger[sites] = [powers.index(outlet.powers) for outlet in outlets]
    field.swaps[sites] = [outlet.swap_min is not None for outlet in outlets]
    field.is_contested[sites] = [outlet.candidate is not None or settings.site_visits < math.inf for outlet in outlets]
    field.elevation_m = [place.elevation_m for _, place in places.keyed]
    field.mark = np.random.default_rng(0).integers(1 << 63, size=len(rows), dtype=np.uint64)
    return nodes


def tabulate_rides(problem: Problem, legs: Grid[Leg]) -> Table[Ride]:
    """By request; empty for deliveries."""
    count = len(problem.requests) * problem.has_rides
    rides = table(Ride, count)
    direct = columns(legs).minutes[np.arange(count), count + np.arange(count)]
    limits = map(problem.settings.ride_limit, problem.requests, direct.tolist())
    columns(rides).direct, columns(rides).limit = direct, [min(limit + LENIENCE, NEVER) for limit in limits]
    return rides


def narrow_windows(nodes: Table[Node], rides: Table[Ride], *, direct_is_quickest: bool) -> None:
    """Cut from each end's window what the other end's rules out, but never so far that the window closes."""
    count, fields, times = len(rides), np.asarray(nodes), np.asarray(rides)
    opens, closes = fields["opens"][:count], fields["closes"][:count]
    last_opens, last_closes = fields["opens"][count : 2 * count], fields["closes"][count : 2 * count]
    longest = fields["service"][:count] + times["limit"]
    shortest = fields["service"][:count] + times["direct"] * direct_is_quickest
    opens[:] = np.maximum(opens, np.minimum(last_opens - longest, closes))
    last_closes[:] = np.minimum(last_closes, np.maximum(closes + longest, last_opens))
    closes[:] = np.minimum(closes, np.maximum(last_closes - shortest, opens))
    last_opens[:] = np.maximum(last_opens, np.minimum(opens + shortest, last_closes))
