"""Choosing the charging stops for a fixed order of requests, by dynamic programming."""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.deliveries.amounts import charging_minutes
from solver.deliveries.bypasses import bypass_between, least_detour
from solver.deliveries.data import NONE, Data, Kind, Leg, Node, admits, is_site, leg_cost
from solver.deliveries.placing_labels import admit, plug_in, set_off, travel
from solver.deliveries.state import Draft, Label, Placing, State, Waypoint
from solver.energy.curves import Step, minutes_to, step_at
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints, Table
from solver.jit.references import unsigned

SINGLE, CHAINS, THOROUGH, EXHAUSTIVE = range(4)
"""How far a placing reaches on each leg: one site of its bypass; chains through bypasses; chains of any sites, as far
as a millisecond or so allows; and all of those."""

_LABELS_PER_STOP = (24, 24, 200, 200)
_LABELS_PER_SITE = (24, 4, 24, 24)
_TRIES_PER_LEG = (1 << 30, 2_000, 30_000, 1 << 30)


class Job(NamedTuple):
    """What is asked of one placing."""

    kind: int
    bound: float
    """Only a route that costs less is wanted."""
    reach: int


@inline
def usual_reach(draft: Draft) -> int:
    """The reach that this iteration affords."""
    return THOROUGH if draft.tally[0].thorough else SINGLE


@inline
def _allows_short_cuts(data: Data, job: Job) -> bool:
    return job.reach >= THOROUGH and not data.metric


@kernel
def place_chargers(data: Data, state: State, job: Job, stops: Ints, length: int) -> tuple[float, int]:
    """Replace the charging stops in `stops` with the best. Returns the cost and length, or infinity and 0."""
    placing, kind = state.placing, data.kinds[job.kind]
    count = _outline(data, state, job, stops, length)
    set_off(placing.labels[0], kind)
    first, end = 0, 1
    if kind.leaves_from > placing.waypoints[0].latest:
        return math.inf, 0
    for position in range(1, count):
        reached = first
        if kind.charges:
            end = _visit_sites(data, state, job, position, first, end)
        first, end = end, _reach(data, placing, job, position, position == count - 1, first, end)
        if state.draft.tally[0].thorough:
            state.draft.tally[0].credit -= (first - reached) * (1 + state.network.edition[0].count)
        if first == end:
            return math.inf, 0
    return _choose(data, state, job, first, end, stops)


@inline
def _outline(data: Data, state: State, job: Job, stops: Ints, length: int) -> int:
    """Make the waypoints. Their bounds assume that no site is a short cut, and are left open where one may be."""
    waypoints, kind, count = state.placing.waypoints, data.kinds[job.kind], 0
    for position in range(length):
        if not is_site(data, stops[position]):
            waypoints[count].node = stops[position]
            count += 1
    last = waypoints[count - 1]
    last.latest, last.cost_ahead, last.kwh_ahead, last.detour_ahead = kind.ends_by, 0.0, kind.end_kwh, math.inf
    last.minutes_ahead, last.detours = 0.0, math.inf
    for position in range(count - 2, -1, -1):
        here, ahead = waypoints[position], waypoints[position + 1]
        leg, node = data.legs_from[here.node][ahead.node], data.nodes[here.node]
        here.latest = min(node.closes, ahead.latest - leg.minutes - node.service)
        here.cost_ahead = (
            ahead.cost_ahead + leg_cost(kind, leg) + data.nodes[ahead.node].priced_service * kind.per_minute
        )
        here.minutes_ahead = ahead.minutes_ahead + leg.minutes + data.nodes[ahead.node].service
        here.kwh_ahead = ahead.kwh_ahead + leg.km * kind.kwh_per_km
        here.detour_ahead, here.detours = ahead.detour_ahead, math.inf
        if _allows_short_cuts(data, job):
            here.latest, here.cost_ahead, here.kwh_ahead, here.minutes_ahead = node.closes, 0.0, 0.0, 0.0
        elif kind.charges:
            bypass = bypass_between(data, state.network, kind, here.node, ahead.node)
            here.detour_ahead = min(here.detour_ahead, least_detour(kind, bypass))
            here.detours = least_detour(kind, bypass) + _detours(waypoints, position + 1, kind.usable_kwh)
    return count


@inline
def _detours(waypoints: Table[Waypoint], position: int, level: float) -> float:
    """A bound on what charging stops add to the driving from the waypoint on, for a vehicle there with the level."""
    short, least = waypoints[position].kwh_ahead - level, math.inf
    if short <= 0.0:
        return 0.0
    while waypoints[position].kwh_ahead >= short and waypoints[position].detour_ahead < least:
        least, position = min(least, waypoints[position].detours), position + 1
    return least


@inline
def _least_cost(label: Label, kind: Kind, ahead: Waypoint, cost: float, kwh: float) -> float:
    """A bound on the route's cost, the label being `cost` and `kwh` short of the waypoint. Infinite if it ends late."""
    kwh += ahead.kwh_ahead
    charging = max(0.0, kwh - label.paid) * kind.pace
    if label.work + ahead.minutes_ahead + charging > kind.max_duration:
        return math.inf
    if label.earliest + ahead.minutes_ahead + max(0.0, kwh - label.energy) * kind.pace > kind.ends_by:
        return math.inf
    return cost + label.cost + ahead.cost_ahead + charging * kind.per_charging_minute


@inline
def _reach(data: Data, placing: Placing, job: Job, position: int, is_last: bool, first: int, end: int) -> int:
    """Extend the labels from `first` to `end` to the waypoint. The new ones follow them; returns where those end."""
    labels, kind, ahead, top = placing.labels, data.kinds[job.kind], placing.waypoints[position], end
    limit = _LABELS_PER_STOP[job.reach]
    for index in range(first, end):
        placing.first_label[labels[index].node] = NONE
    placing.first_label[ahead.node] = NONE
    for index in range(first, end):
        if labels[index].alive and top < len(labels):
            leg = data.legs_to[ahead.node][labels[index].node]
            label, kwh = labels[top], leg.km * kind.kwh_per_km + (kind.end_kwh if is_last else 0.0)
            label.node, label.parent = ahead.node, index
            if travel(labels[index], label, kind, leg, data.nodes[ahead.node], ahead.latest, kwh):
                cost = label.cost if is_last else _least_cost(label, kind, ahead, 0.0, 0.0)
                if cost < job.bound and (
                    is_last or cost + _detours(placing.waypoints, position, label.most) < job.bound
                ):
                    top += admit(placing, kind, top, limit)
    return top


@inline
def _visit_sites(data: Data, state: State, job: Job, position: int, first: int, end: int) -> int:
    """Add labels for charging on the way to the waypoint. Returns where the labels now end."""
    placing, kind = state.placing, data.kinds[job.kind]
    here, ahead = placing.waypoints[position - 1], placing.waypoints[position]
    # Even with a full battery at the waypoint, later stops will use up some of the bound.
    job = Job(job.kind, job.bound - _detours(placing.waypoints, position, kind.usable_kwh), job.reach)
    index, top, tries = first, end, 0
    while index < (end if job.reach == SINGLE else top) and tries < _TRIES_PER_LEG[job.reach]:
        label = placing.labels[index]
        if label.alive and (index >= end or label.paid < here.kwh_ahead or _allows_short_cuts(data, job)):
            top, tried = _branch(data, state, job, ahead, index, top)
            tries += tried
        index += 1
    return top


@inline
def _branch(data: Data, state: State, job: Job, ahead: Waypoint, index: int, top: int) -> tuple[int, int]:
    """Extend one label to each site that it can afford. Returns where the labels now end, and how many were weighed."""
    label, kind, any_site = state.placing.labels[index], data.kinds[job.kind], job.reach >= THOROUGH
    bypass = bypass_between(data, state.network, kind, label.node, ahead.node)
    legs_out, legs_in = data.legs_from[label.node], data.legs_to[ahead.node]
    spare, per_km, per_minute = job.bound - _least_cost(label, kind, ahead, 0.0, 0.0), kind.per_km, kind.per_minute
    if _allows_short_cuts(data, job):
        per_km = per_minute = 0.0
    elif leg_cost(kind, legs_in[label.node]) + least_detour(kind, bypass) >= spare:
        return top, 0
    elif label.paid <= ahead.kwh_ahead:  # every further km has to be charged for
        per_km += kind.kwh_per_km * kind.pace * kind.per_charging_minute
    count = state.network.edition[0].count if any_site else bypass.count
    for rank in range(count):
        site = int(state.network.sites[rank] if any_site else bypass.sites[rank])
        there, onward = legs_out[unsigned(site)], legs_in[unsigned(site)]
        cost = (there.km + onward.km) * per_km + (there.minutes + onward.minutes) * per_minute
        if cost < spare and _may_use(data, state, kind, index, site):
            top = _charge_at(data, state.placing, job, ahead, index, site, top)
    return top, count


@inline
def _may_use(data: Data, state: State, kind: Kind, index: int, site: int) -> bool:
    label = state.placing.labels[index]
    if site == label.node or data.legs_from[label.node][site].km * kind.kwh_per_km > label.most:
        return False
    if data.site_visits:
        uses = state.draft.site_uses[site]
        while index != NONE:
            uses += state.placing.labels[index].node == site
            index = state.placing.labels[index].parent
        if uses >= data.site_visits:
            return False
    return admits(data.nodes[site], kind)


@inline
def _charge_at(data: Data, placing: Placing, job: Job, ahead: Waypoint, index: int, site: int, top: int) -> int:
    """Add the labels for plugging in at the site: one for each level worth arriving with and each step of its curve."""
    labels, kind, node = placing.labels, data.kinds[job.kind], data.nodes[site]
    there, onward = data.legs_from[labels[index].node][site], data.legs_to[ahead.node][site]
    closes, cost, kwh = node.closes, 0.0, 0.0
    if not _allows_short_cuts(data, job):
        closes = min(closes, ahead.latest - onward.minutes - node.service)
        cost, kwh = leg_cost(kind, onward), onward.km * kind.kwh_per_km
    curve, arrival = data.curves[job.kind, node.charger], labels[len(labels) - 1]
    if _is_covered(labels[index], kind, curve, node, there):
        return top
    if not travel(labels[index], arrival, kind, there, node, closes, there.km * kind.kwh_per_km):
        return top
    for choice in range(3 if kind.only_slows else len(curve) + 2):
        level = _arrival_level(arrival, kind, curve, choice)
        for number in range(len(curve) if level >= 0.0 else 0):
            step, is_last = curve[number], curve[number].top == math.inf
            if (is_last or (step.top > level and not kind.fills_up)) and top < len(labels) - 1:
                labels[top].node, labels[top].parent = site, index
                plug_in(arrival, labels[top], kind, step, level, minutes_to(curve, level))
                least = _least_cost(labels[top], kind, ahead, cost, kwh)
                if not (least < job.bound and admit(placing, kind, top, _LABELS_PER_SITE[job.reach])):
                    break  # what beats this step beats the higher ones too
                top += 1
            if is_last:
                break
    return top


@inline
def _is_covered(label: Label, kind: Kind, curve: Table[Step], site: Node, leg: Leg) -> bool:
    """Whether the label for a lower step gets to the site with every level that is worth arriving with."""
    kwh = leg.km * kind.kwh_per_km
    is_idle = label.energy > label.paid or site.opens > label.earliest
    if not (label.is_upper and kind.only_slows) or is_idle or label.paid <= kwh:
        return False
    return step_at(curve, label.most - kwh).pace <= label.pace


@inline
def _arrival_level(arrival: Label, kind: Kind, curve: Table[Step], choice: int) -> float:
    """One of the levels at which the last charger should hand over to this one, or -1 if that choice is no good.

    They are: at once; with less, if this one is faster; with more, if it is slower; and where it gains power.
    """
    if choice == 0:
        return -1.0 if arrival.is_upper and arrival.energy == arrival.paid else arrival.energy
    if choice == 1:
        is_faster = arrival.paid < arrival.energy and step_at(curve, arrival.paid).pace < arrival.pace
        return arrival.paid if is_faster and not kind.simple else -1.0
    if choice == 2:
        is_slower = arrival.most > arrival.energy and step_at(curve, arrival.most).pace > arrival.pace
        return arrival.most if is_slower else -1.0
    step = curve[choice - 2]
    overtakes = step.pace <= arrival.pace < curve[choice - 3].pace
    return step.bottom if overtakes and arrival.paid < step.bottom < arrival.most else -1.0


@inline
def _choose(data: Data, state: State, job: Job, first: int, end: int, stops: Ints) -> tuple[float, int]:
    """Spell out the best of the labels at the end depot. Unless the kind is simple, exact evaluation decides."""
    labels, kind, best, least = state.placing.labels, data.kinds[job.kind], NONE, job.bound
    while best == NONE or (job.reach >= THOROUGH and not kind.simple):
        cheapest = NONE
        for index in range(first, end):
            if labels[index].alive and (cheapest == NONE or labels[index].cost < labels[cheapest].cost):
                cheapest = index
        if cheapest == NONE:
            break
        cost, labels[cheapest].alive = labels[cheapest].cost, False
        if not kind.simple:
            cost = _exact_cost(data, state, job.kind, stops, _trace(state.placing, cheapest, stops))
        if cost < least:
            best, least = cheapest, cost
    length = 0 if best == NONE else _trace(state.placing, best, stops)
    return (least, length) if length else (math.inf, 0)


@inline
def _trace(placing: Placing, last: int, stops: Ints) -> int:
    """Write the stops that led to the label. Returns how many they are, or 0 if too many."""
    length, index = 0, last
    while index != NONE:
        length, index = length + 1, placing.labels[index].parent
    if length > len(placing.waypoints):
        return 0
    for position in range(length - 1, -1, -1):
        stops[position], last = placing.labels[last].node, placing.labels[last].parent
    return length


@inline
def _exact_cost(data: Data, state: State, kind_index: int, stops: Ints, length: int) -> float:
    kind = data.kinds[kind_index]
    minutes = charging_minutes(data, state.sheet, kind_index, stops, length) if length else math.inf
    if minutes == math.inf:
        return math.inf
    cost = kind.fixed_cost + minutes * kind.per_charging_minute
    for position in range(1, length):
        cost += leg_cost(kind, data.legs_from[stops[position - 1]][stops[position]])
        cost += data.nodes[stops[position]].priced_service * kind.per_minute
    return cost
