"""Both peers count in whole numbers. Times are rounded to the safe side, so that their plans hold unrounded."""

from __future__ import annotations

import math

import numpy as np

from solver.jit.records import Ints, columns
from solver.routing.data import LENIENCE, Data, Kind

SCALE = 1000
"""Units to a minute, to a cost of one and to a load of one."""
Orders = list[tuple[int, list[int]]]
"""For each route its kind of vehicle and its nodes, without the depots."""


def up(value: float) -> int:
    """For what must be waited for."""
    return math.ceil((value - LENIENCE) * SCALE)


def down(value: float) -> int:
    """For a limit."""
    return math.floor((value + LENIENCE) * SCALE)


def minutes(data: Data) -> Ints:
    """Of each leg."""
    whole: Ints = np.ceil(columns(data.legs_from).minutes * SCALE).astype(np.int64)
    return whole


def costs(data: Data, kind: Kind) -> Ints:
    """Of each leg. Service costs the same in every plan, as long as all vehicles have one price for time."""
    legs = columns(data.legs_from)
    whole: Ints = np.round((legs.km * kind.per_km + legs.minutes * kind.per_minute) * SCALE).astype(np.int64)
    return whole
