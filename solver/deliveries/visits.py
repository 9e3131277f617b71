"""Keeping each visit of a route up to date with the stops before and after it."""

from __future__ import annotations

from solver.deliveries.labels import (
    Prefix,
    Suffix,
    after_leg,
    after_stop,
    at_end,
    at_start,
    before_leg,
    before_stop,
    joins,
)
from solver.deliveries.state import Visit
from solver.jit.declare import inline
from solver.jit.records import Table
from solver.routing.data import Data, Kind, is_site
from solver.routing.state import Span
from solver.routing.stretches import SLACK


@inline
def prefix_of(visit: Visit) -> Prefix:
    """The prefix on leaving the stop."""
    return Prefix(visit.earliest, visit.energy, visit.most_energy)


@inline
def suffix_of(visit: Visit) -> Suffix:
    """The suffix on reaching the stop."""
    return Suffix(visit.latest, visit.need, visit.least_need)


@inline
def onward(data: Data, kind: Kind, prefix: Prefix, origin: int, node: int) -> Prefix:
    """The prefix on leaving the node, from that on leaving the origin."""
    leg = data.legs_from[origin][node]
    return after_stop(after_leg(prefix, kind, leg), kind, data.nodes[node], is_site(data, node))


@inline
def backward(data: Data, kind: Kind, suffix: Suffix, node: int, destination: int) -> Suffix:
    """The suffix on reaching the node, from that on reaching the destination."""
    leg = data.legs_from[node][destination]
    return before_stop(before_leg(suffix, kind, leg), kind, data.nodes[node], is_site(data, node))


@inline
def label(data: Data, kind: Kind, visits: Table[Visit], length: int, first: int, last: int) -> bool:
    """Renew the prefixes after position `first` and the suffixes before `last`. True if the route passes the tests."""
    start, end = visits[0], visits[length - 1]
    start.earliest, start.energy, start.most_energy = at_start(kind)
    end.latest, end.need, end.least_need = at_end(kind)
    prefix, suffix = prefix_of(visits[first]), suffix_of(visits[last])
    for position in range(first + 1, length - 1):
        visit = visits[position]
        prefix = onward(data, kind, prefix, visits[position - 1].node, visit.node)
        visit.earliest, visit.energy, visit.most_energy = prefix
    for position in range(last - 1, 0, -1):
        visit = visits[position]
        suffix = backward(data, kind, suffix, visit.node, visits[position + 1].node)
        visit.latest, visit.need, visit.least_need = suffix
    return joins(after_leg(prefix, kind, data.legs_from[visits[length - 2].node][end.node]), at_end(kind))


@inline
def measure_spans(data: Data, kind: Kind, visits: Table[Visit], length: int, spans: Table[Span]) -> bool:
    """Renew what the limit on duration needs. False if the route breaks it even without time for charging."""
    last = length - 1
    spans[0].work, spans[0].latest_start = 0.0, kind.leaves_by
    for position in range(1, last + 1):
        node, before = data.nodes[visits[position].node], spans[position - 1]
        arrival = before.work + data.legs_from[visits[position - 1].node][visits[position].node].minutes
        spans[position].work = arrival + node.service
        spans[position].latest_start = min(before.latest_start, node.closes - arrival)
    earliest_end = 0.0
    for position in range(last, 0, -1):
        node = data.nodes[visits[position].node]
        earliest_end = max(earliest_end, node.opens + node.service + spans[last].work - spans[position].work)
        spans[position].earliest_end = earliest_end
    latest_start = min(spans[last].latest_start, kind.ends_by - spans[last].work)
    return max(spans[last].work, earliest_end - latest_start) <= kind.max_duration + SLACK / 2
