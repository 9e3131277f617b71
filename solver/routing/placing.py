"""Choosing the charging stops for a fixed order of requests, by dynamic programming."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.routing.data import NONE, Data, is_site
from solver.routing.hooks import outline, price
from solver.routing.placing_labels import admit, set_off, travel
from solver.routing.placing_sites import THOROUGH, Job, allows_short_cuts, visit_sites
from solver.routing.state import AnyState, Placing
from solver.routing.waypoints import bound, least_cost, least_detours, up_to

_LABELS_PER_STOP = (24, 24, 200, 200)


@kernel
def place_chargers(data: Data, state: AnyState, job: Job, stops: Ints, length: int) -> tuple[float, int]:
    """Replace the charging stops in `stops` with the best. Returns the cost and length, or infinity and 0."""
    bare, least, placed = 0, math.inf, 0
    for position in range(length):
        state.placing.bare[bare] = stops[position]
        bare += not is_site(data, stops[position])
    # Labels only guess at ride limits, so stops with passengers on board could crowd out those without.
    for turn in range(1 + (data.charges_aboard and data.kinds[job.kind].charges)):
        first, end = _label(data, state, Job(job.kind, min(job.bound, least), job.reach), bare, turn > 0)
        cost, best = _choose(data, state, Job(job.kind, min(job.bound, least), job.reach), first, end, turn > 0)
        if best != NONE:
            least, placed = cost, _trace(data, state.placing, best, stops)
    return (least, placed) if placed else (math.inf, 0)


@inline
def _label(data: Data, state: AnyState, job: Job, length: int, splits: bool) -> tuple[int, int]:
    """Extend labels along the route. Returns where those at the end depot begin and end."""
    placing, kind, tally = state.placing, data.kinds[job.kind], state.draft.tally[0]
    cost, count = outline(data, state, job.kind, length, splits)
    if count == 0:
        return 0, 0
    bound(data, state.network, kind, placing.waypoints, count, allows_short_cuts(data, job))
    set_off(placing.labels[0], kind, cost)
    first, end = 0, int(kind.leaves_from <= placing.waypoints[0].latest)
    for position in range(1, count):
        reached = first
        if first == end:
            break
        if kind.charges:
            end = visit_sites(data, state, job, position, first, end)
        first, end = end, _reach(data, placing, job, position, first, end)
        if tally.thorough:
            tally.credit -= (first - reached) * (1 + state.network.edition[0].count)
    return first, end


@inline
def _reach(data: Data, placing: Placing, job: Job, position: int, first: int, end: int) -> int:
    """Extend the labels from `first` to `end` through the waypoint. The new ones follow; returns where those end."""
    labels, kind, ahead, top = placing.labels, data.kinds[job.kind], placing.waypoints[position], end
    for index in range(first, end):
        placing.first_label[labels[index].node] = NONE
    placing.first_label[ahead.exit] = NONE
    for index in range(first, end):
        source = labels[index]
        if source.alive and top < len(labels):
            label, leg = labels[top], data.legs_to[ahead.node][source.node]
            label.node, label.parent = ahead.exit, index
            drain = up_to(data, kind, source.node, ahead)
            if travel(source, label, kind, leg, ahead, ahead.latest, drain, ahead.riders):
                cost = least_cost(label, kind, ahead, 0.0, 0.0)
                if cost < job.bound and cost + least_detours(placing.waypoints, position, label.most) < job.bound:
                    top += admit(placing, kind, top, _LABELS_PER_STOP[job.reach])
    return top


@inline
def _choose(data: Data, state: AnyState, job: Job, first: int, end: int, splits: bool) -> tuple[float, int]:
    """The cost and index of the best of the labels at the end depot. Unless theirs are exact, the core prices them."""
    placing, best, least = state.placing, NONE, job.bound
    labels, is_exact = placing.labels, data.kinds[job.kind].simple and not splits
    while best == NONE or splits or (job.reach >= THOROUGH and not is_exact):
        cheapest = NONE
        for index in range(first, end):
            if labels[index].alive and (cheapest == NONE or labels[index].cost < labels[cheapest].cost):
                cheapest = index
        if cheapest == NONE or (job.reach < THOROUGH and labels[cheapest].cost >= least):
            break
        cost, labels[cheapest].alive = labels[cheapest].cost, False
        if not is_exact:
            length = _trace(data, placing, cheapest, placing.trial)
            cost = price(data, state, job.kind, placing.trial, length) if length else math.inf
        if cost < least:
            best, least = cheapest, cost
    return least, best


@kernel
def _trace(data: Data, placing: Placing, last: int, stops: Ints) -> int:
    """Write the stops that led to the label. Returns how many they are, or 0 if too many."""
    count, length, read = 0, 0, 0
    while last != NONE:
        if count == len(placing.chain):
            return 0
        placing.chain[count], count, last = placing.labels[last].node, count + 1, placing.labels[last].parent
    for number in range(count - 1, -1, -1):
        node, written = placing.chain[number], NONE
        while written != node:  # a waypoint may stand for several stops
            if length == len(placing.waypoints):
                return 0
            written = node if is_site(data, node) else placing.bare[read]
            stops[length], length, read = written, length + 1, read + (not is_site(data, node))
    return length
