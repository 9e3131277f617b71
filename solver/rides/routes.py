"""Filling the draft's slots, with the bounds on each stop's time that the quick tests use (Gschwind and Drexl 2019).

The bounds leave out the time spent charging, so they are optimistic.
"""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints, Table
from solver.rides.pricing import price
from solver.rides.state import State, Visit
from solver.routing.data import Data, Kind, is_site, leg_cost
from solver.routing.ledger import book
from solver.routing.slots import clear_slot
from solver.routing.stretches import SLACK


@kernel
def assign(data: Data, state: State, index: int, kind_index: int, stops: Ints, length: int) -> bool:
    """See `hooks.assign`."""
    cost = price(data, state, kind_index, stops, length) if length else 0.0
    return put(data, state, index, kind_index, stops, length, cost)


@kernel
def put(data: Data, state: State, index: int, kind_index: int, stops: Ints, length: int, cost: float) -> bool:
    """Assign stops whose cost is known."""
    draft, kind = state.draft, data.kinds[kind_index]
    route, visits = draft.routes.heads[index], draft.routes.visits[index]
    clear_slot(data, draft, index, kind_index, length)
    if length == 0:
        return True
    route.charges, route.work = _fill_legs(data, kind, stops, length, visits)
    route.cost = cost if book(data, draft, index, 1) else math.inf
    if route.cost < math.inf:
        _bound_times(data, state, kind, visits, length)
    return route.cost < math.inf


@inline
def _fill_legs(data: Data, kind: Kind, stops: Ints, length: int, visits: Table[Visit]) -> tuple[int, float]:
    """Write the stops with their own windows. Returns how many are sites, and the minutes of driving and service."""
    charges, work, load = 0, 0.0, 0.0
    for position in range(length):
        stop, visit = stops[position], visits[position]
        node, leg = data.nodes[stop], data.legs_from[stop][stops[min(position + 1, length - 1)]]
        load += data.loads[stop, 0] if data.loads.shape[1] else 0.0
        visit.node, visit.service, visit.load, visit.slack = stop, node.service, load, math.inf
        visit.earliest, visit.latest = node.opens + node.service, node.closes + SLACK / 2
        visit.minutes, visit.leg_cost = leg.minutes, leg_cost(kind, leg)
        charges, work = charges + is_site(data, stop), work + node.service + leg.minutes
    visits[0].earliest, visits[0].latest, visits[length - 1].latest = kind.leaves_from, kind.leaves_by, kind.ends_by
    return charges, work


@inline
def _bound_times(data: Data, state: State, kind: Kind, visits: Table[Visit], length: int) -> None:
    """Pass the windows along the route, then across each ride and the whole shift, and then along it again."""
    _propagate(visits, length)
    start, end, has_changed = visits[0], visits[length - 1], _tie_rides(data, state, visits, length)
    if end.earliest - start.earliest > kind.max_duration or end.latest - start.latest > kind.max_duration:
        start.earliest = max(start.earliest, end.earliest - kind.max_duration - SLACK)
        end.latest, has_changed = min(end.latest, start.latest + kind.max_duration + SLACK), True
    if has_changed:
        _propagate(visits, length)


@inline
def _propagate(visits: Table[Visit], length: int) -> None:
    clock, deadline = visits[0].earliest, visits[length - 1].latest
    for position in range(1, length):
        ahead, behind = visits[position], visits[length - 1 - position]
        ahead.earliest = clock = max(ahead.earliest, clock + (visits[position - 1].minutes + ahead.service))
        behind.latest = deadline = min(behind.latest, deadline - (behind.minutes + behind.service))


@inline
def _tie_rides(data: Data, state: State, visits: Table[Visit], length: int) -> bool:
    """Keep the ends of each ride within its limit of each other, and note its slack on its legs. True on a change."""
    boarded, moments, work, has_changed = state.own.boarded, state.own.moments, 0.0, False
    for position in range(1, length - 1):
        visit = visits[position]
        if visit.node < data.requests:
            boarded[visit.node], moments[position].work = position, work + visit.service
        elif visit.node < data.first_site:
            first, limit = boarded[visit.node - data.requests], data.rides[visit.node - data.requests].limit + SLACK
            pickup, slack = visits[first], limit - (work - moments[first].work)
            earliest, latest = visit.earliest - visit.service - limit, pickup.latest + pickup.service + limit
            has_changed |= (earliest > pickup.earliest) | (latest < visit.latest)
            pickup.earliest, visit.latest = max(pickup.earliest, earliest), min(visit.latest, latest)
            for leg in range(first, position):
                visits[leg].slack = min(visits[leg].slack, slack)
        work += visit.service + visit.minutes
    return has_changed
