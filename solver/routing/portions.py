"""Choosing, at each charging stop of a fixed route, between a fixed portion and a full battery."""

from __future__ import annotations

import math

from solver.energy.curves import minutes_to
from solver.jit.declare import inline, kernel
from solver.jit.records import Table
from solver.routing.data import NEVER, Data
from solver.routing.stretches import SLACK, Stretch, departure, pin_level

_MOST_STEPS = 4096
"""Enough to try every combination for ten stops."""


@kernel
def choose_portions(data: Data, kind_index: int, stretches: Table[Stretch], charges: int) -> None:
    """Pin the levels that take the least time, found depth first. If none will do, they are full, which won't either.

    Meanwhile `level` is the one under trial, `low` the charging time up to there and `high` the best level so far.
    """
    kind, index, least = data.kinds[kind_index], 1, math.inf
    stretches[0].leaves, stretches[0].low = kind.leaves_from, 0.0
    for number in range(1, charges + 1):
        stretches[number].level, stretches[number].high = -1.0, kind.usable_kwh
    for _ in range(_MOST_STEPS if charges else 0):
        if stretches[index].level >= kind.usable_kwh:
            stretches[index].level, index = -1.0, index - 1
            if index == 0:
                break
        elif _take_next_amount(data, kind_index, stretches[index - 1], stretches[index], least):
            if index < charges:
                index += 1
            elif departure(kind, stretches, charges) < NEVER:
                least = stretches[index].low
                for number in range(1, charges + 1):
                    stretches[number].high = stretches[number].level
    for number in range(charges + 1):
        pin_level(stretches[number], stretches[number].high)


@inline
def _take_next_amount(data: Data, kind_index: int, before: Stretch, stretch: Stretch, least: float) -> bool:
    """Try the portion, or after that a full battery. False if it is too little or too slow."""
    kind, curve = data.kinds[kind_index], data.curves[kind_index, stretch.charger]
    arrival = min(before.level - before.kwh, before.cap)
    stretch.level = min(arrival + kind.portion_kwh, kind.usable_kwh) if stretch.level < 0.0 else kind.usable_kwh
    stretch.charging = max(0.0, minutes_to(curve, stretch.level) - minutes_to(curve, arrival))
    stretch.low = before.low + stretch.charging
    stretch.leaves = max(before.leaves + before.work, before.done) + stretch.charging
    return stretch.level >= stretch.need - SLACK and stretch.leaves <= stretch.latest + SLACK and stretch.low < least
