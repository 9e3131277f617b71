"""Room for the dynamic program that places chargers."""

from __future__ import annotations

from typing import NamedTuple

from solver.jit.records import Ints, Record, Table, ints, scratch, table
from solver.routing.data import NONE, Data, Stay


class Waypoint(Stay):
    """A stop, or stops that no charger may come between, with bounds on the rest of the route."""

    node: int
    exit: int
    """Its first and last node."""
    position: int
    """Of the first in the route."""
    payload_kg: float
    riders: int
    """Both on the way to it."""
    need: float
    kwh: float
    cap: float
    """Its own `Drain`."""
    latest: float
    cost_ahead: float
    minutes_ahead: float
    kwh_ahead: float
    detour_ahead: float
    """The cost of the cheapest charging stop from here on."""
    detours: float
    """The cost of the cheapest charging stop on the leg that leaves here, with those that must follow it."""


class Label(Record):
    """One way to reach a stop. How much to charge at its last charger is still open, between `paid` and `most`."""

    node: int
    parent: int
    sibling: int
    """The next label at the same stop."""
    alive: bool
    is_upper: bool
    """Whether another label, for a lower step of the same charge, covers the levels up to `paid`."""
    cost: float
    work: float
    paid: float
    """The level that `cost` and `work` include."""
    earliest: float
    energy: float
    """The level that can be had by `earliest`."""
    most: float
    pace: float
    latest_start: float
    riders: int
    """On board at its last charger."""
    ridden: float
    """Minutes times riders, outside the waypoints. More of it may break a limit on ride time."""


class Placing(NamedTuple):
    """Scratch space for placing chargers."""

    waypoints: Table[Waypoint]
    labels: Table[Label]
    first_label: Ints
    """By node."""
    bare: Ints
    """The route without its charging stops."""
    chain: Ints
    trial: Ints
    """The nodes of a label and its forebears, and the stops that they stand for."""


def new_placing(data: Data, longest: int) -> Placing:
    """For routes of up to so many stops."""
    waypoints, labels = table(Waypoint, longest), scratch(Label, 1 << 17)
    return Placing(waypoints, labels, ints(len(data.nodes), NONE), ints(2 * longest), ints(longest), ints(longest))
