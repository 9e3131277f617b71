"""Putting an order of stops into a slot, with charging stops added by one of the papers' rules."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.methods.parts.search import Search
from solver.routing.bypasses import bypass_between
from solver.routing.data import NONE, Data, Kind, admits, is_site, leg_cost
from solver.routing.drains import over_leg
from solver.routing.hooks import assign, outline, price
from solver.routing.rerouting import GAIN
from solver.routing.stretches import SLACK
from solver.routing.vehicles import can_carry

GREEDY, COMPARING, BEST_LEG = 1, 2, 1 << 30
"""How many legs are compared, going back from where the battery runs out (Keskin and Çatay 2016, 4.3.2)."""
BOTH_WAYS = 0
"""Forward until the battery never runs out, then backward until enough is left at the end (Su et al. 2021, 4.4)."""


@kernel
def settle(search: Search, index: int, kind_index: int, stops: Ints, length: int, rule: int) -> bool:
    """Make the stops the slot's route. If that fails, the open changes must be undone."""
    data, state, kind = search.data, search.state, search.data.kinds[kind_index]
    assign(data, state, index, kind_index, stops, 0)
    bare = _without_sites(data, stops, length, state.placing.bare)
    if bare == 2 and not kind.must_drive:
        return True
    if length > len(state.placing.waypoints) or not can_carry(data, kind_index, stops, length):
        return False
    for position in range(length - 2, 0, -1):  # the stops may come from another vehicle
        if is_site(data, stops[position]) and not (kind.charges and admits(data.nodes[stops[position]], kind)):
            length = spell_without(stops, length, position, stops)
    if kind.charges:
        length = _recharge(search, kind_index, stops, length, bare, rule)
    return length > 0 and assign(data, state, index, kind_index, stops, length)


@inline
def _recharge(search: Search, kind_index: int, stops: Ints, length: int, bare: int, rule: int) -> int:
    """Returns the new length, or 0. `bare` is the length of `Placing.bare`."""
    data, state, spare = search.data, search.state, search.spare_stops
    cost = price(data, state, kind_index, stops, length)
    if cost == math.inf and outline(data, state, kind_index, bare, False)[1] == 0:
        return 0
    if rule == BOTH_WAYS and (cost == math.inf or bare < length):
        other_cost, other_length = _add_both_ways(search, kind_index, spare, _without_sites(data, stops, length, spare))
        if other_cost < cost:
            cost, length = other_cost, _spell_with(spare, other_length, NONE, NONE, stops)
    elif cost == math.inf:
        length = _add_forward(search, kind_index, stops, length, rule, True)
        cost = price(data, state, kind_index, stops, length) if length else math.inf
    return _drop_needless(search, kind_index, stops, length, cost) if cost < math.inf else 0


@inline
def _add_both_ways(search: Search, kind_index: int, stops: Ints, length: int) -> tuple[float, int]:
    length = _add_forward(search, kind_index, stops, length, GREEDY, False)
    if length == 0:
        return math.inf, 0
    cost = price(search.data, search.state, kind_index, stops, length)
    for after in range(length - 2, -1, -1):
        if cost == math.inf and not (is_site(search.data, stops[after]) or is_site(search.data, stops[after + 1])):
            site = _nearest_site(search, kind_index, stops, length, after, length - 1, False)
            if site != NONE:
                length = _spell_with(stops, length, after, site, stops)
                cost = price(search.data, search.state, kind_index, stops, length)
    return cost, length


@kernel
def _add_forward(search: Search, kind_index: int, stops: Ints, length: int, compared: int, is_final: bool) -> int:
    """Add a site for each stop that the battery does not last to. Unless that `is_final`, the end charge is ignored."""
    data, kind = search.data, search.data.kinds[kind_index]
    short = _first_short(data, kind, stops, length, is_final)
    while short != NONE:
        best, best_site, least = NONE, NONE, math.inf
        for after in range(short - 1, -1, -1):
            site = _nearest_site(search, kind_index, stops, length, after, short, is_final)
            if site != NONE and detour(data, kind, stops[after], site, stops[after + 1]) < least:
                best, best_site, least = after, site, detour(data, kind, stops[after], site, stops[after + 1])
            if is_site(data, stops[after]) or (best != NONE and short - after >= compared):
                break
        if best == NONE:
            return 0
        length = _spell_with(stops, length, best, best_site, stops)
        short = _first_short(data, kind, stops, length, is_final)
    return length


@inline
def add_nearest_site(search: Search, kind_index: int, stops: Ints, length: int, after: int) -> int:
    """Put the site of least detour after the position. Returns the new length, or 0 if none fits."""
    site = _nearest_site(search, kind_index, stops, length, after, after, False)
    return 0 if site == NONE else _spell_with(stops, length, after, site, stops)


@kernel
def _nearest_site(
    search: Search, kind_index: int, stops: Ints, length: int, after: int, goal: int, is_final: bool
) -> int:
    """The site of least detour on the leg that keeps the windows and gets the vehicle to the `goal`, or NONE."""
    data, state, kind, trial = search.data, search.state, search.data.kinds[kind_index], search.trial_stops
    if length == len(state.placing.waypoints) or not _may_charge_after(data, stops, after):
        return NONE
    bypass = bypass_between(data, state.network, kind, stops[after], stops[after + 1])
    for rank in range(bypass.count):
        site = int(bypass.sites[rank])
        _spell_with(stops, length, after, site, trial)
        if _has_visits_for(search, site, trial, length + 1) and is_punctual(data, kind, trial, length + 1):
            short = _first_short(data, kind, trial, length + 1, is_final)
            if short > goal + 1:
                return site
            if short == NONE and (not is_final or price(data, state, kind_index, trial, length + 1) < math.inf):
                return site
    return NONE


@inline
def _drop_needless(search: Search, kind_index: int, stops: Ints, length: int, cost: float) -> int:
    """Drop the charging stop that saves the most, for as long as one can go."""
    data, trial = search.data, search.trial_stops
    while True:
        best, least = NONE, cost + GAIN
        for position in range(1, length - 1):
            if is_site(data, stops[position]):
                spell_without(stops, length, position, trial)
                if _first_short(data, data.kinds[kind_index], trial, length - 1, True) == NONE:
                    without = price(data, search.state, kind_index, trial, length - 1)
                    best, least = position if without < least else best, min(without, least)
        if best == NONE:
            return length
        cost, length = least, spell_without(stops, length, best, stops)


@kernel
def _first_short(data: Data, kind: Kind, stops: Ints, length: int, counts_end: bool) -> int:
    """The first position that the battery does not last to, even if it is filled at every site, or NONE."""
    level, payload = kind.start_kwh, 0.0
    for position in range(length if kind.is_physical and not len(data.rides) else 0):
        payload += data.nodes[stops[position]].weight_kg
    for position in range(1, length):
        origin, node = stops[position - 1], stops[position]
        drain = over_leg(data, kind, origin, node, data.legs_from[origin][node], payload)
        if drain.need > level + SLACK:
            return position
        level = kind.usable_kwh if is_site(data, node) else min(level - drain.kwh, drain.cap)
        payload += data.nodes[node].weight_kg * (1 if len(data.rides) else -1)
    return length - 1 if counts_end and level < kind.end_kwh - SLACK else NONE


@kernel
def is_punctual(data: Data, kind: Kind, stops: Ints, length: int) -> bool:
    """Whether the stops keep their windows if charging takes no time."""
    clock = kind.leaves_from
    for position in range(1, length):
        node = data.nodes[stops[position]]
        clock = max(clock + data.legs_from[stops[position - 1]][stops[position]].minutes, node.opens)
        if clock > node.closes + SLACK:
            return False
        clock += node.service
    return clock <= kind.ends_by + SLACK


@inline
def _may_charge_after(data: Data, stops: Ints, after: int) -> bool:
    riders = 0
    for position in range(after + 1 if len(data.rides) and not data.charges_aboard else 0):
        riders += 2 * (stops[position] < data.requests) - (stops[position] < data.first_site)
    return riders == 0


@inline
def _has_visits_for(search: Search, site: int, stops: Ints, length: int) -> bool:
    uses = int(search.state.draft.site_uses[site])
    for position in range(length if search.data.site_visits else 0):
        uses += stops[position] == site
    return search.data.site_visits == 0 or uses <= search.data.site_visits


@inline
def detour(data: Data, kind: Kind, origin: int, node: int, destination: int) -> float:
    """What going by way of the node adds to the cost of driving."""
    by_node = leg_cost(kind, data.legs_from[origin][node]) + leg_cost(kind, data.legs_from[node][destination])
    return by_node - leg_cost(kind, data.legs_from[origin][destination])


@inline
def _spell_with(stops: Ints, length: int, after: int, site: int, target: Ints) -> int:
    """Copy the stops, with the site after the position unless it is NONE. The target may be the stops themselves."""
    for position in range(length - 1, -1, -1):
        target[position + (site != NONE and position > after)] = stops[position]
    if site == NONE:
        return length
    target[after + 1] = site
    return length + 1


@inline
def spell_without(stops: Ints, length: int, dropped: int, target: Ints) -> int:
    """Copy all the stops but one. The target may be the stops themselves."""
    for position in range(length - 1):
        target[position] = stops[position + (position >= dropped)]
    return length - 1


@inline
def _without_sites(data: Data, stops: Ints, length: int, target: Ints) -> int:
    kept = 0
    for position in range(length):
        target[kept] = stops[position]
        kept += not is_site(data, stops[position])
    return kept
