"""Constant-time tests of whether the start of one route and the end of another make a feasible route.

Energy is measured in minutes of charging at the kind's fastest pace. Time spent waiting then turns into charge one
for one, so partial amounts never have to be searched. The tests are exact for a `simple` kind, and otherwise
optimistic.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.jit.declare import inline
from solver.routing.data import Kind, Leg, Node


class Prefix(NamedTuple):
    """What the stops so far allow. Being later by a minute buys a minute of energy, up to `most_energy`."""

    earliest: float
    """Infinite if the stops are infeasible."""
    energy: float
    most_energy: float


class Suffix(NamedTuple):
    """What the stops to come need. Being earlier by a minute saves a minute of energy, down to `least_need`."""

    latest: float
    """Minus infinity if the stops are infeasible."""
    need: float
    least_need: float


@inline
def joins(prefix: Prefix, suffix: Suffix) -> bool:
    """Whether some charging schedule lets the suffix follow the prefix, both being taken at the same point."""
    return (
        prefix.earliest <= suffix.latest
        and prefix.most_energy >= suffix.least_need
        and prefix.energy - prefix.earliest >= suffix.need - suffix.latest
    )


@inline
def at_start(kind: Kind) -> Prefix:
    """The prefix on leaving the depot."""
    energy = kind.start_kwh * kind.pace
    return Prefix(kind.leaves_from, energy, energy)


@inline
def after_leg(prefix: Prefix, kind: Kind, leg: Leg) -> Prefix:
    """The prefix on arrival."""
    used = leg.km * (kind.kwh_per_km * kind.pace)
    short = max(0.0, used - prefix.energy)
    most = prefix.most_energy - used
    earliest = prefix.earliest + leg.minutes + short if most >= 0.0 else math.inf
    return Prefix(earliest, prefix.energy - used + short, most)


@inline
def after_stop(prefix: Prefix, kind: Kind, node: Node, charges: bool) -> Prefix:
    """The prefix on departure."""
    start = max(prefix.earliest, node.opens)
    if start > node.closes:
        return Prefix(math.inf, 0.0, 0.0)
    energy = min(prefix.most_energy, prefix.energy + (start - prefix.earliest))
    if not charges:
        return Prefix(start + node.service, energy, min(prefix.most_energy, energy + (node.closes - start)))
    full = kind.usable_kwh * kind.pace
    if node.swaps:
        return Prefix(start + node.service, full, full)
    if kind.fills_up and not kind.is_physical:
        return Prefix(start + node.service + (full - energy), full, full)
    return Prefix(start + node.service, energy, full)


@inline
def at_end(kind: Kind) -> Suffix:
    """The suffix on reaching the end depot."""
    need = 0.0 if kind.is_physical else kind.end_kwh * kind.pace
    return Suffix(kind.ends_by, need, need)


@inline
def before_leg(suffix: Suffix, kind: Kind, leg: Leg) -> Suffix:
    """The suffix on departure."""
    used, full = leg.km * (kind.kwh_per_km * kind.pace), kind.usable_kwh * kind.pace
    over = max(0.0, suffix.need + used - full)
    least = suffix.least_need + used
    latest = suffix.latest - leg.minutes - over if least <= full else -math.inf
    return Suffix(latest, suffix.need + used - over, least)


@inline
def before_stop(suffix: Suffix, kind: Kind, node: Node, charges: bool) -> Suffix:
    """The suffix on arrival."""
    need, least = suffix.need, suffix.least_need
    if charges:
        need, least = kind.usable_kwh * kind.pace if kind.fills_up and not kind.is_physical else need, 0.0
        need = 0.0 if node.swaps else need
    unbounded = suffix.latest - node.service
    latest = min(unbounded, node.closes)
    if latest < node.opens:
        return Suffix(-math.inf, 0.0, 0.0)
    need = max(least, need - (unbounded - latest))
    return Suffix(latest, need, max(least, need - (latest - node.opens)))
