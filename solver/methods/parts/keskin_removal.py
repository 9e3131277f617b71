"""The customer and station removals of Keskin and Çatay (2016, section 4.2)."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.methods.parts.removing import PICKED, choose, choose_at_random, choose_lowest, choose_route, pick_lowest
from solver.methods.parts.search import Search
from solver.methods.parts.stations import settle
from solver.routing.data import is_site
from solver.routing.hooks import schedule
from solver.routing.slots import spell_route
from solver.routing.stretches import SLACK
from solver.search.chance import Dice, below, uniform

_RANDOM, _WORST_DISTANCE, _WORST_TIME, _SHAW, _PROXIMITY, _DEMAND, _TIME, _ZONE = range(8)
RANDOM_ROUTES, _SHORT_ROUTES, CUSTOMER_REMOVALS = range(8, 11)
_WORST_CHARGE_USAGE, _FULL_CHARGE, STATION_REMOVALS = range(2, 5)
"""Stations are also removed at random and by distance."""

_WORST_DETERMINISM, _SHAW_DETERMINISM = 4.0, 12.0
_RELATEDNESS = ((0.5, 13.0, 0.15, 0.25), (1.0, 0.0, 0.0, 0.0), (0.0, 0.0, 0.0, 1.0), (0.0, 1.0, 0.0, 0.0))
"""From Shaw's to that by time: the weights of distance, opening time, being in one route, and load."""
_ROUTE_SHARES = (0.1, 0.3)


@inline
def _how_many(dice: Dice, total: int) -> int:
    """From a tenth to 40%, and no more than 30 to 60. Of very few, up to five."""
    least, most = min(total // 10, 30), max(min(2 * total // 5, 60), min(total, 5))
    return max(1, least + below(dice, most - least + 1))


@kernel
def choose_customers(search: Search, removal: int) -> None:
    """Choose requests by one of the ten removals."""
    dice, requests = search.state.dice[0], search.data.requests
    count, seed = _how_many(dice, requests), below(dice, requests)
    if removal == _RANDOM:
        choose_at_random(search, count)
    elif removal <= _WORST_TIME:
        _key_by_worst(search, removal == _WORST_TIME)
        choose_lowest(search, count, _WORST_DETERMINISM)
    elif removal <= _TIME:
        _key_by_relatedness(search, seed, _RELATEDNESS[removal - _SHAW])
        choose_lowest(search, count, _SHAW_DETERMINISM)
    elif removal == _ZONE:
        for request in range(requests):
            if search.zones[request] == search.zones[seed]:
                choose(search, request)
    else:
        _choose_routes(search, removal == _SHORT_ROUTES)


@inline
def _key_by_worst(search: Search, by_time: bool) -> None:
    data, routes = search.data, search.state.draft.routes
    for index in range(search.state.draft.tally[0].slots):
        for position in range(1, routes.heads[index].length - 1):
            before, visit = routes.visits[index][position - 1], routes.visits[index][position]
            if visit.node < data.requests:
                arrival = before.earliest + data.legs_from[before.node][visit.node].minutes
                waste = abs(arrival - data.nodes[visit.node].opens) if by_time else before.leg_cost + visit.leg_cost
                search.keys[visit.node] = -waste


@inline
def _key_by_relatedness(search: Search, seed: int, weights: tuple[float, float, float, float]) -> None:
    data, route_of = search.data, search.state.draft.route_of
    for request in range(data.requests):
        key = weights[0] * data.legs_from[seed][request].km
        key += weights[1] * abs(data.nodes[request].opens - data.nodes[seed].opens)
        key += weights[2] * (-1 if route_of[request] == route_of[seed] else 1)
        for thing in range(data.loads.shape[1]):
            key += weights[3] * abs(data.loads[request, thing] - data.loads[seed, thing])
        search.keys[request] = key + SLACK * uniform(search.state.dice[0])


@inline
def _choose_routes(search: Search, shortest: bool) -> None:
    draft, dice, slots = search.state.draft, search.state.dice[0], search.state.draft.tally[0].slots
    for index in range(slots):
        route = draft.routes.heads[index]
        search.keys[index] = (route.length - route.charges) * shortest + uniform(dice) if route.length else math.inf
    share = _ROUTE_SHARES[0] + uniform(dice) * (_ROUTE_SHARES[1] - _ROUTE_SHARES[0])
    pick_lowest(search, slots, max(1, int(share * draft.tally[0].routes + 0.5)), math.inf)
    for index in range(slots):
        if search.keys[index] == PICKED:
            choose_route(search, index)


@kernel
def remove_stations(search: Search, removal: int, rule: int) -> bool:
    """Take charging stops out by one of the four removals, and put others in by the rule. See `settle`."""
    draft, stops, count = search.state.draft, search.state.stops, _key_stations(search, removal)
    if count == 0:
        return False
    determinism = _WORST_DETERMINISM if removal == _WORST_DISTANCE else math.inf
    pick_lowest(search, count, _how_many(search.state.dice[0], count), determinism)
    item = 0
    for index in range(draft.tally[0].slots):
        length, kept = spell_route(draft, index, stops), 0
        for position in range(length):
            is_station, stops[kept] = is_site(search.data, stops[position]), stops[position]
            kept, item = kept + (not (is_station and search.keys[item] == PICKED)), item + is_station
        if kept < length and not settle(search, index, draft.routes.heads[index].kind, stops, kept, rule):
            return False
    return True


@inline
def _key_stations(search: Search, removal: int) -> int:
    """Give each charging stop a key, route by route. Returns how many they are."""
    data, state, routes, count = search.data, search.state, search.state.draft.routes, 0
    for index in range(state.draft.tally[0].slots):
        route, visits = routes.heads[index], routes.visits[index]
        if route.length and route.charges:
            schedule(
                data, state, route.kind, state.stops[: spell_route(state.draft, index, state.stops)], search.times, 0
            )
        for position in range(1, route.length - 1):
            if is_site(data, visits[position].node):
                key, times = uniform(state.dice[0]), search.times[position]
                if removal == _WORST_DISTANCE:
                    key = -visits[position - 1].leg_cost - visits[position].leg_cost
                elif removal == _WORST_CHARGE_USAGE:
                    key = -times.arrive_level
                elif removal == _FULL_CHARGE and times.depart_level < data.kinds[route.kind].usable_kwh - SLACK:
                    key = math.inf
                search.keys[count], count = key, count + 1
    return count
