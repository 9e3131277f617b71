"""Finding the cheapest place for one request in the routes that are in use."""

from __future__ import annotations

import math

from solver.deliveries.data import NONE, Data, Kind, Leg, Node, admits, least_charging, leg_cost
from solver.deliveries.labels import after_leg, after_stop, joins
from solver.deliveries.offers import propose, propose_with_charger
from solver.deliveries.routes import ROOM_SLACK, prefix_of, suffix_of
from solver.deliveries.state import Draft, Gap, Splice, State
from solver.deliveries.stretches import SLACK
from solver.jit.declare import inline, kernel
from solver.jit.records import Table
from solver.search.chance import uniform

BLINK = 0.01
"""The chance of overlooking a place, which keeps the greedy choice from repeating itself."""


@kernel
def propose_insertions(data: Data, state: State, request: int, anywhere: bool) -> int:
    """Offer the request to the routes near it, or to all. Returns how many `gaps` it found, cheapest first."""
    draft, tally, gaps = state.draft, state.draft.tally[0], 0
    tally.scans += 1
    anywhere = anywhere or data.neighbours.shape[1] == data.requests
    for number in range(tally.slots if anywhere else data.neighbours.shape[1]):
        index = number if anywhere else draft.route_of[data.neighbours[request, number]]
        if index >= 0 and draft.routes.heads[index].seen != tally.scans:
            draft.routes.heads[index].seen = tally.scans
            if has_room(data, draft, index, request):
                gaps = _scan(data, state, index, request, gaps)
    for rank in range(gaps):
        gap = state.gaps[rank]
        if gap.cost >= state.offer[0].cost:
            return rank
        propose_with_charger(data, state, Splice(gap.route, gap.left, request, gap.left + 1), gap.cost, gap.km)
    return gaps


@inline
def has_room(data: Data, draft: Draft, index: int, request: int) -> bool:
    """Whether the slot holds a route that may serve the request and can carry it."""
    route = draft.routes.heads[index]
    if not 0 < route.length < len(draft.routes.visits[index]):
        return False
    for thing in range(data.loads.shape[1]):
        if draft.routes.loads[index, thing] + data.loads[request, thing] > data.room[route.kind, thing] + ROOM_SLACK:
            return False
    return admits(data.nodes[request], data.kinds[route.kind])


@inline
def _scan(data: Data, state: State, index: int, request: int, gaps: int) -> int:
    route, visits, offer = state.draft.routes.heads[index], state.draft.routes.visits[index], state.offer[0]
    kind, node, legs_in, legs_out = (
        data.kinds[route.kind],
        data.nodes[request],
        data.legs_to[request],
        data.legs_from[request],
    )
    service_cost, earliest_done = node.priced_service * kind.per_minute, node.opens + node.service
    for left in range(route.length - 1):
        before, after = visits[left], visits[left + 1]
        if before.earliest > node.closes:
            break
        if after.latest < earliest_done:
            continue
        there, onward = legs_in[before.node], legs_out[after.node]
        cost = leg_cost(kind, there) + leg_cost(kind, onward) - before.leg_cost + service_cost
        if cost >= offer.cost:
            continue
        start = max(before.earliest + there.minutes, node.opens)
        if start > node.closes or start + node.service + onward.minutes > after.latest:
            continue
        km = there.km + onward.km - data.legs_from[before.node][after.node].km
        splice = Splice(index, left, request, left + 1)
        if kind.max_duration < math.inf and outlasts(data, state.draft, splice, kind, node, there, onward, km):
            continue
        if uniform(state.dice[0]) < BLINK:
            continue
        served = after_stop(after_leg(prefix_of(before), kind, there), kind, node, False)
        if joins(after_leg(served, kind, onward), suffix_of(after)):
            propose(data, state, splice, NONE, 0, cost)
        elif kind.charges:
            gaps = _note_gap(state.gaps, gaps, splice, cost, km)
    return gaps


@inline
def outlasts(
    data: Data, draft: Draft, splice: Splice, kind: Kind, node: Node, there: Leg, onward: Leg, km: float
) -> bool:
    """Whether the insertion must break the limit on duration. Exact for a route that does not charge."""
    route, spans = draft.routes.heads[splice.route], draft.routes.spans[splice.route]
    before, after = draft.routes.visits[splice.route][splice.left], draft.routes.visits[splice.route][splice.right]
    work_before = spans[splice.left].work + there.minutes
    work_after = spans[route.length - 1].work - spans[splice.right].work + data.nodes[after.node].service
    to_next = node.service + onward.minutes
    latest_start = min(spans[splice.left].latest_start, min(node.closes, after.latest - to_next) - work_before)
    start = max(before.earliest + there.minutes, node.opens)
    earliest_end = max(spans[splice.right].earliest_end, start + to_next + work_after)
    work = work_before + to_next + work_after + least_charging(kind, route.km + km)
    return max(work, earliest_end - latest_start) > kind.max_duration + SLACK / 2


@inline
def _note_gap(gaps: Table[Gap], count: int, splice: Splice, cost: float, km: float) -> int:
    """Keep the gaps sorted by cost, dropping the dearest when there is no room."""
    if count == len(gaps) and cost >= gaps[count - 1].cost:
        return count
    rank = min(count, len(gaps) - 1)
    while rank > 0 and gaps[rank - 1].cost > cost:
        gaps[rank] = gaps[rank - 1]
        rank -= 1
    gap = gaps[rank]
    gap.cost, gap.km, gap.route, gap.left = cost, km, splice.route, splice.left
    return min(count + 1, len(gaps))
