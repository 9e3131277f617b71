"""A route cut at its charging stops. Only the amounts charged are then left to decide."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.deliveries.data import NEVER, NONE, Data, Kind, is_site
from solver.jit.declare import inline
from solver.jit.records import Floats, Ints, Record, Table, table

MAX_CHARGES = 64
"""The most charging stops in one route."""
SLACK = 1e-6
"""Minutes or kWh that exact evaluation forgives, so that rounding never makes it refuse what a quick test passed."""


class Stretch(Record):
    """From the depot, or from the moment that charging begins, to the next such moment or the end."""

    charger: int
    kwh: float
    need: float
    """The least level to set off with."""
    work: float
    """Minutes of driving, service and plugging in."""
    latest: float
    """The last moment to set off."""
    done: float
    """The first moment at which it can be over, however early it began."""
    charging: float
    """Minutes of charging before setting off."""
    level: float
    """The level to set off with."""
    low: float
    high: float
    """The range of levels under trial."""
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
    totals, tableau = np.zeros((size, size)), np.zeros((size * (size + 4), size))
    return Worksheet(table(Stretch, size), table(Point, 1 << 15), totals, tableau)


@inline
def cut(data: Data, kind: Kind, stops: Ints, length: int, stretches: Table[Stretch]) -> int:
    """Fill the stretches and return the number of charging stops, or NONE if no amounts can save the route."""
    charges, km, work, latest, done = 0, 0.0, 0.0, kind.leaves_by, kind.leaves_from
    for position in range(1, length):
        leg, node = data.legs_from[stops[position - 1]][stops[position]], data.nodes[stops[position]]
        ends = position == length - 1
        closes = kind.ends_by if ends else node.closes
        km += leg.km
        latest = min(latest, closes - work - leg.minutes)
        done = max(done + leg.minutes, node.opens)
        if done > closes + SLACK:
            return NONE
        work += leg.minutes + node.service
        done += node.service
        if ends or is_site(data, stops[position]):
            stretch = stretches[charges]
            stretch.kwh, stretch.work, stretch.latest, stretch.done = km * kind.kwh_per_km, work, latest, done
            stretch.need = stretch.kwh + (kind.end_kwh if ends else 0.0)
            if stretch.need > (kind.usable_kwh if charges else kind.start_kwh) + SLACK:
                return NONE
            if not ends:
                if charges == MAX_CHARGES:
                    return NONE
                charges, km, work, latest, done = charges + 1, 0.0, 0.0, NEVER, -NEVER
                stretches[charges].charger = node.charger
    stretches[0].level = stretches[0].low = stretches[0].high = kind.start_kwh
    stretches[0].charging = 0.0
    return charges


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
