"""Listing the places in a route where a ride may fit, by tests of constant time. Exact evaluation has the last word."""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.jit.declare import inline, kernel
from solver.jit.records import Table
from solver.rides.state import Listing, State, Visit
from solver.routing.data import ROOM_SLACK, Data, Kind, Leg, admits, last_stop, leg_cost
from solver.search.chance import uniform


class _Boarding(NamedTuple):
    """A pickup after a position."""

    route: int
    position: int
    leaves: float
    """At the earliest."""
    cost: float
    lead: float
    """Minutes. Both are for the way to the pickup and its service, less the leg that they replace."""


@kernel
def list_gaps(data: Data, state: State, request: int, routes: int) -> None:
    """Add to the listing the gaps of the first so many routes of `draft.near`."""
    for number in range(routes):
        if _may_take(data, state, state.draft.near[number], request):
            _scan(data, state, state.draft.near[number], request)


@inline
def _may_take(data: Data, state: State, index: int, request: int) -> bool:
    route, node = state.draft.routes.heads[index], data.nodes[request]
    if not (0 < route.length < len(state.draft.routes.visits[index]) - 1 and route.cost < math.inf):
        return False
    for thing in range(data.loads.shape[1]):
        if data.loads[request, thing] > data.room[route.kind, thing] + ROOM_SLACK:
            return False
    kind = data.kinds[route.kind]
    return (route.work + 2 * node.service <= kind.max_duration or not data.metric) and admits(node, kind)


@inline
def _scan(data: Data, state: State, index: int, request: int) -> None:
    """This is the hottest loop. A ride costs at least the detour to its pickup, which rules out most positions."""
    route, visits = state.draft.routes.heads[index], state.draft.routes.visits[index]
    kind, pickup, listing = data.kinds[route.kind], data.nodes[request], state.own.listing[0]
    legs_in, legs_out = data.legs_to[request], data.legs_from[request]
    per_km, per_minute, opens, closes, service = (
        kind.per_km,
        kind.per_minute,
        pickup.opens,
        pickup.closes,
        pickup.service,
    )
    services, first, last = 2 * pickup.priced_service * per_minute, 0, route.length - 1
    room = data.room[route.kind, 0] - data.loads[request, 0] + ROOM_SLACK if data.loads.shape[1] else math.inf
    least_drop = math.nan
    while first < last and visits[first + 1].latest < opens + service:
        first += 1
    for position in range(first, last):
        before, after = visits[position], visits[position + 1]
        if before.earliest > closes:
            break
        there, onward = legs_in[before.node], legs_out[after.node]
        start = max(before.earliest + there.minutes, opens)
        cost = there.km * per_km + there.minutes * per_minute + (services - before.leg_cost)
        is_in_time = (start <= closes) & (start + service + onward.minutes <= after.latest)
        if (
            is_in_time
            & (before.load <= room)
            & (cost + onward.km * per_km + onward.minutes * per_minute < listing.bound)
        ):
            boarding = _Boarding(index, position, start + service, cost, there.minutes + service - before.minutes)
            _drop_at_once(data, state, kind, request, boarding)
            if boarding.lead + onward.minutes <= before.slack:
                if math.isnan(least_drop):
                    least_drop = _least_drop(data, kind, visits, position + 1, last, last_stop(data, request))
                if cost + leg_cost(kind, onward) + least_drop < listing.bound:
                    _drop_later(data, state, kind, request, boarding, onward, room)


@inline
def _least_drop(data: Data, kind: Kind, visits: Table[Visit], first: int, last: int, dropoff: int) -> float:
    """The cheapest detour to the drop-off that its window allows, after any position from `first` on."""
    node, least = data.nodes[dropoff], math.inf
    legs_in, legs_out = data.legs_to[dropoff], data.legs_from[dropoff]
    for position in range(first, last):
        before, after = visits[position], visits[position + 1]
        if before.earliest > node.closes:
            break
        there, onward = legs_in[before.node], legs_out[after.node]
        start = max(before.earliest + there.minutes, node.opens)
        cost = (there.km + onward.km) * kind.per_km + (there.minutes + onward.minutes) * kind.per_minute
        is_in_time = (start <= node.closes) & (start + node.service + onward.minutes <= after.latest)
        least = min(least, cost - before.leg_cost if is_in_time else math.inf)
    return least


@inline
def _drop_at_once(data: Data, state: State, kind: Kind, request: int, boarding: _Boarding) -> None:
    direct = data.legs_from[request][last_stop(data, request)]
    arrival, lead = boarding.leaves + direct.minutes, boarding.lead + direct.minutes
    if direct.minutes <= data.rides[request].limit:
        cost = boarding.cost + leg_cost(kind, direct)
        _alight(data, state, kind, request, boarding, boarding.position, arrival, lead, cost)


@inline
def _drop_later(
    data: Data, state: State, kind: Kind, request: int, boarding: _Boarding, onward: Leg, room: float
) -> None:
    visits, ride = state.draft.routes.visits[boarding.route], data.rides[request]
    pickup, dropoff = data.nodes[request], last_stop(data, request)
    cost, clock, ridden = boarding.cost + leg_cost(kind, onward), boarding.leaves + onward.minutes, onward.minutes
    leaves_by = min(pickup.closes + pickup.service, visits[boarding.position + 1].latest - onward.minutes)
    deadline, legs_in = (
        min(leaves_by + ride.limit, data.nodes[dropoff].closes),
        data.legs_to[dropoff],
    )
    for position in range(boarding.position + 1, state.draft.routes.heads[boarding.route].length - 1):
        visit = visits[position]
        clock, ridden = max(clock + visit.service, visit.earliest), ridden + visit.service
        if (clock > deadline) | (ridden > ride.limit) | (visit.load > room):
            break
        there = legs_in[visit.node]
        if (clock + there.minutes <= deadline) & (ridden + there.minutes <= ride.limit):
            excess = (ridden + there.minutes - ride.direct) * data.per_excess_minute
            total, lead = cost + excess + leg_cost(kind, there) - visit.leg_cost, there.minutes - visit.minutes
            _alight(data, state, kind, request, boarding, position, clock + there.minutes, lead, total)
        clock, ridden = clock + visit.minutes, ridden + visit.minutes


@inline
def _alight(
    data: Data,
    state: State,
    kind: Kind,
    request: int,
    boarding: _Boarding,
    position: int,
    arrival: float,
    lead: float,
    cost: float,
) -> None:
    """List the gap with its drop-off after the position, unless going on from there is too dear or too late."""
    visits, listing = state.draft.routes.visits[boarding.route], state.own.listing[0]
    dropoff, after = data.nodes[last_stop(data, request)], visits[position + 1]
    onward = data.legs_from[last_stop(data, request)][after.node]
    start, cost = max(arrival, dropoff.opens), cost + leg_cost(kind, onward)
    is_in_time = (start <= dropoff.closes) & (start + dropoff.service + onward.minutes <= after.latest)
    spares_riders = lead + dropoff.service + onward.minutes <= visits[position].slack
    if (cost < listing.bound) & is_in_time & spares_riders and listing.count < len(state.own.gaps):
        _note(state, listing, boarding, position, cost)


@inline
def _note(state: State, listing: Listing, boarding: _Boarding, dropoff: int, cost: float) -> None:
    if uniform(state.dice[0]) >= state.draft.tally[0].blink or state.draft.tally[0].is_building:
        if listing.keeps_cheapest:
            listing.count, listing.bound = 0, cost
        gap = state.own.gaps[listing.count]
        gap.cost, gap.route, gap.pickup, gap.dropoff = cost, boarding.route, boarding.position, dropoff
        listing.count += 1
