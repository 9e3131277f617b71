"""The step of placing chargers that sends labels to the sites on the way to the next waypoint."""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.energy.curves import Step, minutes_to, step_at
from solver.jit.declare import inline
from solver.jit.records import Table
from solver.routing.bypasses import bypass_between, least_detour
from solver.routing.data import NONE, Data, Kind, Node, admits, leg_cost
from solver.routing.drains import over_leg, refill, then
from solver.routing.placing_labels import admit, charge_to, plug_in, travel
from solver.routing.state import AnyDraft, AnyState, Label, Placing, Waypoint
from solver.routing.waypoints import least_cost, least_detours

SINGLE, CHAINS, THOROUGH, EXHAUSTIVE = range(4)
"""How far a placing reaches on each leg: one site of its bypass; chains through bypasses; chains of any sites, as far
as a millisecond or so allows; and all of those."""

_LABELS_PER_SITE = (24, 4, 24, 24)
_TRIES_PER_LEG = (1 << 30, 2_000, 30_000, 1 << 30)


class Job(NamedTuple):
    """What is asked of one placing."""

    kind: int
    bound: float
    """Only a route that costs less is wanted."""
    reach: int


@inline
def usual_reach(draft: AnyDraft) -> int:
    """The reach that this iteration affords."""
    return THOROUGH if draft.tally[0].thorough else SINGLE


@inline
def allows_short_cuts(data: Data, job: Job) -> bool:
    """Whether the job looks for sites by way of which a trip is quicker, shorter or takes less energy."""
    return job.reach >= THOROUGH and not data.metric


@inline
def visit_sites(data: Data, state: AnyState, job: Job, position: int, first: int, end: int) -> int:
    """Add labels for charging on the way to the waypoint. Returns where the labels now end."""
    placing, kind = state.placing, data.kinds[job.kind]
    here, ahead = placing.waypoints[position - 1], placing.waypoints[position]
    # Even with a full battery at the waypoint, later stops will use up some of the bound.
    job = Job(job.kind, job.bound - least_detours(placing.waypoints, position, kind.usable_kwh), job.reach)
    index, top, tries = first, end, 0
    while index < (end if job.reach == SINGLE else top) and tries < _TRIES_PER_LEG[job.reach]:
        label = placing.labels[index]
        if label.alive and (index >= end or label.paid < here.kwh_ahead or allows_short_cuts(data, job)):
            top, tried = _branch(data, state, job, ahead, index, top)
            tries += tried
        index += 1
    return top


@inline
def _branch(data: Data, state: AnyState, job: Job, ahead: Waypoint, index: int, top: int) -> tuple[int, int]:
    """Extend one label to each site that it can afford. Returns where the labels now end, and how many were weighed."""
    label, kind, any_site = state.placing.labels[index], data.kinds[job.kind], job.reach >= THOROUGH
    bypass = bypass_between(data, state.network, kind, label.node, ahead.node)
    legs_out, legs_in = data.legs_from[label.node], data.legs_to[ahead.node]
    spare, per_km, per_minute = job.bound - least_cost(label, kind, ahead, 0.0, ahead.kwh), kind.per_km, kind.per_minute
    if allows_short_cuts(data, job):
        per_km = per_minute = 0.0
    elif leg_cost(kind, legs_in[label.node]) + least_detour(kind, bypass) >= spare:
        return top, 0
    elif label.paid <= ahead.kwh + ahead.kwh_ahead:  # every further km has to be charged for
        per_km += kind.kwh_per_km * kind.least_pace * kind.per_charging_minute
    count = state.network.edition[0].count if any_site else bypass.count
    for rank in range(count):
        site = int(state.network.sites[rank] if any_site else bypass.sites[rank])
        there, onward = legs_out[site], legs_in[site]
        cost = (there.km + onward.km) * per_km + (there.minutes + onward.minutes) * per_minute
        if cost < spare and _may_use(data, state, kind, index, site):
            top = _call_at(data, state.placing, job, ahead, index, site, top)
    return top, count


@inline
def _may_use(data: Data, state: AnyState, kind: Kind, index: int, site: int) -> bool:
    label = state.placing.labels[index]
    if site == label.node or data.legs_from[label.node][site].km * kind.kwh_per_km > label.most:
        return False
    if data.site_visits:
        uses = state.draft.site_uses[site]
        while index != NONE and uses < data.site_visits:
            uses += state.placing.labels[index].node == site
            index = state.placing.labels[index].parent
        if uses >= data.site_visits:
            return False
    return admits(data.nodes[site], kind)


@inline
def _call_at(data: Data, placing: Placing, job: Job, ahead: Waypoint, index: int, site: int, top: int) -> int:
    """Add the labels for a stop at the site. Returns where the labels now end."""
    labels, kind, node, source = placing.labels, data.kinds[job.kind], data.nodes[site], placing.labels[index]
    there, onward = data.legs_from[source.node][site], data.legs_to[ahead.node][site]
    closes, cost, kwh = node.closes, 0.0, 0.0
    if not allows_short_cuts(data, job):
        closes = min(closes, ahead.latest - onward.minutes - node.service)
        cost, kwh = leg_cost(kind, onward), onward.km * kind.kwh_per_km + ahead.kwh
    drain = over_leg(data, kind, source.node, site, there, ahead.payload_kg)
    if node.swaps:
        drain = then(drain, refill(kind))
    elif not ahead.riders and _is_covered(source, kind, data.curves[job.kind, node.charger], node, drain.kwh):
        return top
    arrival = labels[top if node.swaps else len(labels) - 1]
    if top >= len(labels) - 1 or not travel(source, arrival, kind, there, node, closes, drain, ahead.riders):
        return top
    arrival.node, arrival.parent = site, index
    if node.swaps:
        return top + _enters(placing, kind, job, ahead, top, cost, kwh)
    if kind.portion_kwh > 0:
        return _charge_portions(data, placing, job, ahead, arrival, top, cost, kwh)
    return _charge(data, placing, job, ahead, arrival, top, cost, kwh)


@inline
def _charge(
    data: Data, placing: Placing, job: Job, ahead: Waypoint, arrival: Label, top: int, cost: float, kwh: float
) -> int:
    """Add a label for each level worth arriving with and each step of the curve."""
    labels, kind = placing.labels, data.kinds[job.kind]
    curve = data.curves[job.kind, data.nodes[arrival.node].charger]
    for choice in range(3 if kind.only_slows else len(curve) + 2):
        level = _arrival_level(arrival, kind, curve, choice, ahead.riders)
        for number in range(len(curve) if level >= 0.0 else 0):
            step, is_last = curve[number], curve[number].top == math.inf
            if (is_last or (step.top > level and not kind.fills_up)) and top < len(labels) - 1:
                labels[top].node, labels[top].parent = arrival.node, arrival.parent
                plug_in(arrival, labels[top], kind, step, level, minutes_to(curve, level), ahead.riders)
                if not _enters(placing, kind, job, ahead, top, cost, kwh):
                    break  # what beats this step beats the higher ones too
                top += 1
            if is_last:
                break
    return top


@inline
def _charge_portions(
    data: Data, placing: Placing, job: Job, ahead: Waypoint, arrival: Label, top: int, cost: float, kwh: float
) -> int:
    """Add a label for the portion, if the battery has room for it, and one for a full battery."""
    labels, kind, level = placing.labels, data.kinds[job.kind], arrival.energy
    curve = data.curves[job.kind, data.nodes[arrival.node].charger]
    for target in (level + kind.portion_kwh, kind.usable_kwh):
        if target <= kind.usable_kwh and top < len(labels) - 1:
            label, step = labels[top], step_at(curve, target)
            label.node, label.parent = arrival.node, arrival.parent
            charge_to(arrival, label, kind, step, level, minutes_to(curve, level), ahead.riders, target)
            top += _enters(placing, kind, job, ahead, top, cost, kwh)
    return top


@inline
def _enters(placing: Placing, kind: Kind, job: Job, ahead: Waypoint, index: int, cost: float, kwh: float) -> bool:
    """Whether the label, `cost` and `kwh` short of leaving the waypoint, may win and has joined those at its site."""
    may_win = least_cost(placing.labels[index], kind, ahead, cost, kwh) < job.bound
    return may_win and admit(placing, kind, index, _LABELS_PER_SITE[job.reach])


@inline
def _is_covered(label: Label, kind: Kind, curve: Table[Step], site: Node, kwh: float) -> bool:
    """Whether the label for a lower step gets to the site with every level that is worth arriving with."""
    is_idle = label.energy > label.paid or site.opens > label.earliest
    if not (label.is_upper and kind.only_slows) or is_idle or label.paid <= kwh:
        return False
    return step_at(curve, label.most - kwh).pace <= label.pace


@inline
def _arrival_level(arrival: Label, kind: Kind, curve: Table[Step], choice: int, riders: int) -> float:
    """One of the levels at which the last charger should hand over to this one, or -1 if that choice is no good.

    They are: at once; with less, if this one is faster; with more, if it is slower or keeps more riders
    waiting; and where it gains power. A policy of taking the least leaves only one.
    """
    if kind.takes_least:
        level = arrival.energy if kind.tops_up else arrival.paid
        return level if choice == 0 and not (arrival.is_upper and level == arrival.paid) else -1.0
    if choice == 0:
        return -1.0 if arrival.is_upper and arrival.energy == arrival.paid else arrival.energy
    if choice == 1:
        is_faster = arrival.paid < arrival.energy and step_at(curve, arrival.paid).pace < arrival.pace
        return arrival.paid if is_faster and not kind.simple else -1.0
    if choice == 2:
        if arrival.most <= arrival.energy:
            return -1.0
        return arrival.most if riders > arrival.riders or step_at(curve, arrival.most).pace > arrival.pace else -1.0
    step = curve[choice - 2]
    overtakes = step.pace <= arrival.pace < curve[choice - 3].pace
    return step.bottom if overtakes and arrival.paid < step.bottom < arrival.most else -1.0
