"""A route cut at its charging stops. Only the amounts charged are then left to decide."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.energy.curves import minutes_to
from solver.jit.declare import inline, kernel
from solver.jit.records import Floats, Record, Table, scratch, table
from solver.routing.data import NEVER, Data, Kind, Stay
from solver.routing.drains import Drain, no_drain, then

MAX_CHARGES = 64
"""The most charging stops in one route."""
SLACK = 1e-6
"""Minutes or kWh that exact evaluation forgives, so that rounding never makes it refuse what a quick test passed."""


class Stretch(Record):
    """From the depot, or from the moment that charging begins, to the next such moment or the end."""

    charger: int
    need: float
    kwh: float
    cap: float
    """Its `Drain`."""
    least: float
    most: float
    """The levels that are worth setting off with."""
    work: float
    """Minutes of driving, service and plugging in."""
    latest: float
    """The last moment to set off."""
    idle_until: float
    """The last moment to set off that does not delay the next stop."""
    done: float
    """The first moment at which it can be over, however early it began."""
    charging: float
    """Minutes of charging before setting off."""
    level: float
    """The level to set off with."""
    low: float
    high: float
    """The range of levels under trial."""
    leaves: float
    """When the level under trial is reached, at the earliest."""
    first_point: int
    end_point: int
    """Where its need is in `Worksheet.points`."""


class Point(Record):
    """A corner of a piecewise-linear function of time."""

    moment: float
    value: float


class Worksheet(NamedTuple):
    """Scratch space for the exact evaluation of one route."""

    stretches: Table[Stretch]
    points: Table[Point]
    totals: Floats
    tableau: Floats


def new_worksheet() -> Worksheet:
    """Room for a route with `MAX_CHARGES` charging stops."""
    size = MAX_CHARGES + 1
    totals, tableau = np.zeros((size, size)), np.empty((size * (size + 4), size))
    return Worksheet(table(Stretch, size), scratch(Point, 1 << 15), totals, tableau)


@inline
def begin_route(kind: Kind, stretch: Stretch) -> None:
    """Make the stretch the first, and empty."""
    begin_charging(stretch, 0)
    stretch.latest, stretch.done, stretch.charging = kind.leaves_by, kind.leaves_from, 0.0


@inline
def begin_charging(stretch: Stretch, charger: int) -> None:
    """Make the stretch one that sets off from the charger, and empty."""
    stretch.charger, stretch.work, stretch.latest, stretch.done = charger, 0.0, NEVER, -NEVER
    stretch.need, stretch.kwh, stretch.cap = no_drain()


@inline
def extend(stretch: Stretch, minutes: float, stay: Stay, closes: float, drain: Drain) -> bool:
    """Add a leg and the stay at its end. False if that must begin too late."""
    start = max(stretch.done + minutes, stay.opens)
    stretch.idle_until = stay.opens - minutes if stretch.done == -NEVER else stretch.idle_until
    stretch.latest = min(stretch.latest, closes - stretch.work - minutes)
    stretch.work, stretch.done = stretch.work + minutes + stay.service, start + stay.service
    stretch.need, stretch.kwh, stretch.cap = then(Drain(stretch.need, stretch.kwh, stretch.cap), drain)
    return start <= closes + SLACK


@inline
def bound_levels(kind: Kind, stretches: Table[Stretch], charges: int) -> bool:
    """Fill in `least` and `most`, between which a stretch ends with just `kwh` less. False if no level will do."""
    arrival = kind.start_kwh
    for index in range(charges + 1):
        stretch = stretches[index]
        if stretch.need > (kind.usable_kwh if index else kind.start_kwh) + SLACK:
            return False
        least = arrival if index == 0 else kind.usable_kwh if kind.fills_up else max(stretch.need, arrival)
        stretch.kwh = max(stretch.kwh, least - stretch.cap)
        stretch.most = max(least, min(kind.usable_kwh, stretch.cap + stretch.kwh)) if index else least
        stretch.least = stretch.level = stretch.low = stretch.high = least
        arrival = least - stretch.kwh
    return True


@inline
def pin_level(stretch: Stretch, level: float) -> None:
    """Leave the stretch no other level to set off with."""
    stretch.least = stretch.most = stretch.level = stretch.low = stretch.high = level
    stretch.kwh = max(stretch.kwh, level - stretch.cap)


@kernel
def time_levels(data: Data, kind_index: int, stretches: Table[Stretch], charges: int) -> tuple[float, bool]:
    """Set each stretch's `charging` from the levels. Returns the sum, and whether no stop would have to discharge."""
    total, possible = 0.0, True
    for index in range(1, charges + 1):
        stretch, before = stretches[index], stretches[index - 1]
        curve = data.curves[kind_index, stretch.charger]
        possible = possible and stretch.level >= before.level - before.kwh - SLACK
        stretch.charging = max(0.0, minutes_to(curve, stretch.level) - minutes_to(curve, before.level - before.kwh))
        total += stretch.charging
    return total, possible


@inline
def departure(kind: Kind, stretches: Table[Stretch], charges: int) -> float:
    """When to leave, given the stretches' `charging`: as late as does not delay the return. NEVER if infeasible."""
    clock, busy, latest = kind.leaves_from, 0.0, NEVER
    for index in range(charges + 1):
        stretch = stretches[index]
        if clock + stretch.charging > stretch.latest + SLACK:
            return NEVER
        latest = min(latest, stretch.latest - busy - stretch.charging)
        busy += stretch.charging + stretch.work
        clock = max(clock + stretch.charging + stretch.work, stretch.done)
    leaves = min(latest, clock - busy)
    return leaves if clock - leaves <= kind.max_duration + SLACK else NEVER
