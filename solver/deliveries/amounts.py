"""Exact evaluation: how much to charge at each stop of a fixed route, for the least charging time.

Without windows each level can be chosen on its own, at a bend of this charger's curve or of the next one's. Where
those levels miss a window or the limit on duration, `needs` says whether any levels will do. A linear program then
finds the best, once for each combination of ranges in which the curves are straight. Chargers of constant power have
just one such combination. Where there are too many, it descends from the levels at hand, range by range.
"""

from __future__ import annotations

import math

from solver.deliveries.amounts_program import best_within_ranges
from solver.deliveries.data import NEVER, NONE, Data, Kind
from solver.deliveries.needs import FOUND, IMPOSSIBLE, find_levels
from solver.deliveries.stretches import SLACK, Stretch, Worksheet, cut, departure
from solver.energy.curves import minutes_to, step_at
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints, Table

_MOST_WORK = 100_000
"""A combination counts as the cube of the number of charging stops. Past this much, not all are tried."""


@kernel
def charging_minutes(data: Data, sheet: Worksheet, kind_index: int, stops: Ints, length: int) -> float:
    """The least charging time that makes the route feasible, or infinity. Leaves the levels in the stretches."""
    kind, stretches = data.kinds[kind_index], sheet.stretches
    charges = cut(data, kind, stops, length, stretches)
    if charges == NONE:
        return math.inf
    for index in range(1, charges + 1):
        stretches[index].level = (
            kind.usable_kwh if kind.fills_up else _quickest_level(data, kind_index, stretches, index, charges)
        )
    minutes, possible = _time_levels(data, kind_index, stretches, charges)
    if possible and departure(kind, stretches, charges) < NEVER:
        return minutes
    if kind.fills_up or charges == 0 or (possible and charges == 1):
        return math.inf
    if possible and minutes + _work(stretches, charges) > kind.max_duration + SLACK:
        return math.inf
    verdict = find_levels(data, sheet, kind_index, charges)
    if verdict == IMPOSSIBLE:
        return math.inf
    least = math.inf
    if verdict == FOUND:
        minutes = _time_levels(data, kind_index, stretches, charges)[0]
        least = minutes if departure(kind, stretches, charges) < NEVER else math.inf
    if _count_combinations(data, kind_index, stretches, charges) * charges**3 <= _MOST_WORK:
        least = _search_ranges(data, sheet, kind_index, charges, least)
    else:
        least = _descend(data, sheet, kind_index, charges, least)
    return least if least == math.inf else _time_levels(data, kind_index, stretches, charges)[0]


@inline
def _work(stretches: Table[Stretch], charges: int) -> float:
    total = 0.0
    for index in range(charges + 1):
        total += stretches[index].work
    return total


@inline
def _lowest_level(kind: Kind, stretches: Table[Stretch], index: int) -> float:
    """The least level to set off with. Arriving is never emptier than when nothing was charged before."""
    uncharged = kind.start_kwh
    for earlier in range(index):
        uncharged -= stretches[earlier].kwh
    return max(stretches[index].need, uncharged)


@kernel
def _next_bend(data: Data, kind_index: int, stretches: Table[Stretch], index: int, charges: int, level: float) -> float:
    """The next level at which the pace changes, here or on arriving at the next charger."""
    stretch = stretches[index]
    bend = step_at(data.curves[kind_index, stretch.charger], level + SLACK).top
    if index < charges:
        onward = data.curves[kind_index, stretches[index + 1].charger]
        bend = min(bend, step_at(onward, level - stretch.kwh + SLACK).top + stretch.kwh)
    return max(level, min(bend, data.kinds[kind_index].usable_kwh))


@inline
def _quickest_level(data: Data, kind_index: int, stretches: Table[Stretch], index: int, charges: int) -> float:
    """The level that takes the least time here and at the next charger together."""
    kind, stretch = data.kinds[kind_index], stretches[index]
    level = best = _lowest_level(kind, stretches, index)
    if index == charges:
        return level
    here, onward = data.curves[kind_index, stretch.charger], data.curves[kind_index, stretches[index + 1].charger]
    least = math.inf
    for _ in range(len(here) + len(onward)):
        minutes = minutes_to(here, level) - minutes_to(onward, level - stretch.kwh)
        if minutes < least - SLACK:
            best, least = level, minutes
        if level >= kind.usable_kwh:
            break
        level = _next_bend(data, kind_index, stretches, index, charges, level)
    return best


@kernel
def _time_levels(data: Data, kind_index: int, stretches: Table[Stretch], charges: int) -> tuple[float, bool]:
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
def _count_combinations(data: Data, kind_index: int, stretches: Table[Stretch], charges: int) -> float:
    kind, combinations = data.kinds[kind_index], 1.0
    for index in range(1, charges + 1):
        level, ranges = _lowest_level(kind, stretches, index), 0
        while ranges == 0 or level < kind.usable_kwh:
            level, ranges = _next_bend(data, kind_index, stretches, index, charges, level), ranges + 1
        combinations *= ranges
    return combinations


@inline
def _descend(data: Data, sheet: Worksheet, kind_index: int, charges: int, least: float) -> float:
    """Improve the levels within their ranges. One at a bend takes the range above it and that below by turns."""
    kind, stretches, calm, lean = data.kinds[kind_index], sheet.stretches, 0, SLACK
    while calm < 2:
        for index in range(1, charges + 1):
            stretch = stretches[index]
            stretch.low = _lowest_level(kind, stretches, index)
            stretch.high = _next_bend(data, kind_index, stretches, index, charges, stretch.low)
            while stretch.high < min(stretch.level + lean, kind.usable_kwh):
                stretch.low = stretch.high
                stretch.high = _next_bend(data, kind_index, stretches, index, charges, stretch.low)
        before, least = least, best_within_ranges(data, sheet, kind_index, charges, least)
        calm, lean = 0 if least < before - 1e-4 else calm + 1, -lean
    return least


@inline
def _search_ranges(data: Data, sheet: Worksheet, kind_index: int, charges: int, least: float) -> float:
    """Try each combination of ranges, like an odometer. Levels that take less than `least` go into the stretches."""
    kind, stretches, turned = data.kinds[kind_index], sheet.stretches, 0
    while True:
        for index in range(1, charges + 1):
            stretch = stretches[index]
            if index > turned:
                stretch.low = _lowest_level(kind, stretches, index)
            stretch.high = _next_bend(data, kind_index, stretches, index, charges, stretch.low)
        if _least_in_ranges(data, kind_index, stretches, charges) < least:
            least = best_within_ranges(data, sheet, kind_index, charges, least)
        turned = charges
        while turned > 0 and stretches[turned].high >= kind.usable_kwh:
            turned -= 1
        if turned == 0:
            return least
        stretches[turned].low = stretches[turned].high


@inline
def _least_in_ranges(data: Data, kind_index: int, stretches: Table[Stretch], charges: int) -> float:
    """A lower bound on the charging time, from arriving as full and leaving as empty as the ranges allow."""
    total = 0.0
    for index in range(1, charges + 1):
        stretch, before = stretches[index], stretches[index - 1]
        curve = data.curves[kind_index, stretch.charger]
        stretch.charging = max(0.0, minutes_to(curve, stretch.low) - minutes_to(curve, before.high - before.kwh))
        total += stretch.charging
    return total if departure(data.kinds[kind_index], stretches, charges) < NEVER else math.inf
