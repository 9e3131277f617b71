"""Which vehicles to search together, where all of them would make too large a table of legs.

Packing takes time in the square of the stops. So a large fleet is searched in batches, the likeliest vehicles first.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver._atlas import naming
from solver.live.anchors import Anchor
from solver.live.state import TOLERANCE, State
from solver.plan import Stop
from solver.problem import Request

BATCH_STOPS = 400
_SPARES = 2
"""How many vehicles of one row that stand by alike are offered at once."""


class Prospect(NamedTuple):
    """How well a ride may suit a vehicle. Charging and limits on ride time are left out, so it is optimistic."""

    lateness: float
    """The minutes by which the best place for either end makes something late."""
    cost: float


class _End(NamedTuple):
    stop: Stop
    opens: float
    closes: float
    service: float


def without_twins(anchors: Iterable[Anchor]) -> list[Anchor]:
    """Leaving out most of the vehicles that stand by in the same state."""
    seen: Counter[object] = Counter()
    kept = []
    for anchor in anchors:
        alike = anchor.row.id, anchor.ready, anchor.kwh
        seen[alike] += not anchor.ahead
        if anchor.ahead or seen[alike] <= _SPARES:
            kept.append(anchor)
    return kept


def fit_one_batch(anchors: Sequence[Anchor]) -> bool:
    """Whether they can all be searched at once."""
    return sum(map(_size, anchors)) <= BATCH_STOPS


def batches(anchors: Iterable[Anchor]) -> Iterator[list[Anchor]]:
    """The anchors in their order, a few at a time."""
    batch: list[Anchor] = []
    size = 0
    for anchor in anchors:
        if len(batch) > 1 and size + _size(anchor) > BATCH_STOPS:
            yield batch
            batch, size = [], 0
        batch.append(anchor)
        size += _size(anchor)
    if batch:
        yield batch


def _size(anchor: Anchor) -> int:
    return len(anchor.ahead) + len(anchor.aboard) + 1


def ranked(state: State, anchors: Sequence[Anchor], request: Request) -> list[tuple[Prospect, Anchor]]:
    """The vehicles that may have time for the ride by what it would cost them, and then the others by how late."""
    service, direct, limit = request.service_min, state.atlas.direct_min(request), state.atlas.ride_limit(request)
    opens = state.atlas.earliest_pickup(request)
    closes = min(request.dropoff_latest, request.latest + service + limit)
    pickup = _End(naming("pickup", request.id), opens, min(request.latest, closes - direct - service), service)
    dropoff = _End(
        naming("dropoff", request.id), max(request.dropoff_earliest, opens + service + direct), closes, service
    )
    prospects = [(_prospect(state, anchor, pickup, dropoff), anchor) for anchor in anchors]
    return sorted(prospects, key=lambda pair: pair[0])


def _prospect(state: State, anchor: Anchor, *ends: _End) -> Prospect:
    stops, leaves, due = _bounds(state, anchor)
    found = []
    for end in ends:
        best, position = Prospect(math.inf, math.inf), max(0, bisect_left(due, end.opens + end.service, 1) - 2)
        while position < len(stops) - 1 and (best.lateness == math.inf or leaves[position] <= end.closes):
            best = min(
                best, _between(state, anchor, end, stops[position : position + 2], leaves[position], due[position + 1])
            )
            position += 1
        found.append(best)
    fixed = 0.0 if anchor.ahead else anchor.row.fixed_cost
    return Prospect(max(each.lateness for each in found), fixed + sum(each.cost for each in found))


def _between(state: State, anchor: Anchor, end: _End, pair: Sequence[Stop], leaves: float, due: float) -> Prospect:
    leg, (before, after) = state.atlas.leg, pair
    there, onward = leg(before, end.stop), leg(end.stop, after)
    start = max(leaves + there[1], end.opens)
    lateness = max(start - end.closes, start + end.service + onward[1] - due)
    if lateness > TOLERANCE:
        return Prospect(lateness, 0.0)
    km, minutes = (a + b - direct for a, b, direct in zip(there, onward, leg(before, after), strict=True))
    return Prospect(0.0, km * anchor.row.km_price + minutes * anchor.row.minute_price)


def _bounds(state: State, anchor: Anchor) -> tuple[list[Stop], list[float], list[float]]:
    """The stops without the sites, with the first moment to leave each and the last to be there.

    The legs are read from the timetable, in which a vehicle arrives just in time. One by way of a site counts as nil.
    """
    requests, previous = state.atlas.requests, anchor.stop
    stops, leaves, due, gaps = [anchor.stop], [anchor.ready], [anchor.ready], []
    service = 0.0
    for stop in anchor.ahead or (naming("end", anchor.row.ends[0]),):
        if stop.kind in ("pickup", "dropoff", "end"):
            minutes = max(0.0, stop.arrive_min - previous.depart_min) if previous is stops[-1] else 0.0
            gaps.append(service + minutes)
            if stop.kind == "end":
                opens, closes, service, minutes = 0.0, anchor.row.shift_end, 0.0, 0.0
                gaps[-1] = 0.0  # it may change its end depot
            elif stop.kind == "pickup":
                opens, closes, service = (r := requests[stop.id]).earliest, r.latest, r.service_min
            else:
                opens, closes, service = (r := requests[stop.id]).dropoff_earliest, r.dropoff_latest, r.service_min
            stops.append(stop)
            leaves.append(max(leaves[-1] + minutes, opens) + service)
            due.append(max(closes, stop.start_min))
        previous = stop
    for position in range(len(stops) - 2, 0, -1):
        due[position] = min(due[position], due[position + 1] - gaps[position])
    return stops, leaves, due
