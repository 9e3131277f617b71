"""Exact evaluation: how much to charge at each stop of a fixed route, for the least charging time.

Without windows each level can be chosen on its own, at a bend of this charger's curve or of the next one's. Where
those levels miss a window or the limit on duration, `needs` says whether any levels will do. A linear program then
finds the best, once for each combination of ranges in which the curves are straight. Chargers of constant power have
just one such combination. Where there are too many, it descends from the levels at hand, range by range.
"""

from __future__ import annotations

import math

from solver.energy.curves import minutes_to, step_at
from solver.jit.declare import inline, kernel
from solver.jit.records import Table
from solver.routing.amounts_program import best_within_ranges
from solver.routing.data import NEVER, Data
from solver.routing.needs import FOUND, IMPOSSIBLE, find_levels
from solver.routing.policies import hold_to_policy
from solver.routing.stretches import SLACK, Stretch, Worksheet, bound_levels, departure, time_levels

_MOST_WORK = 100_000
"""A combination counts as the cube of the number of charging stops. Past this much, not all are tried."""


@kernel
def charging_minutes(data: Data, sheet: Worksheet, kind_index: int, charges: int) -> float:
    """The least charging time that makes the stretches feasible, or infinity. Leaves the levels in them."""
    kind, stretches = data.kinds[kind_index], sheet.stretches
    if not bound_levels(kind, stretches, charges):
        return math.inf
    if kind.is_held:
        hold_to_policy(data, kind_index, stretches, charges)
    for index in range(1, charges):
        stretches[index].level = _quickest_level(data, kind_index, stretches, index, charges)
    minutes, possible = time_levels(data, kind_index, stretches, charges)
    if possible and departure(kind, stretches, charges) < NEVER:
        return minutes
    if kind.fills_up or kind.is_held or charges == 0 or (possible and charges == 1):
        return math.inf
    if possible and minutes + _work(stretches, charges) > kind.max_duration + SLACK:
        return math.inf
    verdict = find_levels(data, sheet, kind_index, charges)
    if verdict == IMPOSSIBLE:
        return math.inf
    least = math.inf
    if verdict == FOUND:
        minutes = time_levels(data, kind_index, stretches, charges)[0]
        least = minutes if departure(kind, stretches, charges) < NEVER else math.inf
    if _count_combinations(data, kind_index, stretches, charges) * charges**3 <= _MOST_WORK:
        least = _search_ranges(data, sheet, kind_index, charges, least)
    else:
        least = _descend(data, sheet, kind_index, charges, least)
    return least if least == math.inf else time_levels(data, kind_index, stretches, charges)[0]


@inline
def _work(stretches: Table[Stretch], charges: int) -> float:
    total = 0.0
    for index in range(charges + 1):
        total += stretches[index].work
    return total


@kernel
def _next_bend(data: Data, kind_index: int, stretches: Table[Stretch], index: int, charges: int, level: float) -> float:
    """The next level at which the pace changes, here or on arriving at the next charger."""
    stretch = stretches[index]
    bend = step_at(data.curves[kind_index, stretch.charger], level + SLACK).top
    if index < charges:
        onward = data.curves[kind_index, stretches[index + 1].charger]
        bend = min(bend, step_at(onward, level - stretch.kwh + SLACK).top + stretch.kwh)
    return max(level, min(bend, stretch.most))


@inline
def _quickest_level(data: Data, kind_index: int, stretches: Table[Stretch], index: int, charges: int) -> float:
    """The level that takes the least time here and at the next charger together."""
    stretch = stretches[index]
    level = best = stretch.least
    here, onward = data.curves[kind_index, stretch.charger], data.curves[kind_index, stretches[index + 1].charger]
    least = math.inf
    for _ in range(len(here) + len(onward)):
        minutes = minutes_to(here, level) - minutes_to(onward, level - stretch.kwh)
        if minutes < least - SLACK:
            best, least = level, minutes
        if level >= stretch.most:
            break
        level = _next_bend(data, kind_index, stretches, index, charges, level)
    return best


@inline
def _count_combinations(data: Data, kind_index: int, stretches: Table[Stretch], charges: int) -> float:
    combinations = 1.0
    for index in range(1, charges + 1):
        level, ranges = stretches[index].least, 0
        while ranges == 0 or level < stretches[index].most:
            level, ranges = _next_bend(data, kind_index, stretches, index, charges, level), ranges + 1
        combinations *= ranges
    return combinations


@inline
def _descend(data: Data, sheet: Worksheet, kind_index: int, charges: int, least: float) -> float:
    """Improve the levels within their ranges. One at a bend takes the range above it and that below by turns."""
    stretches, calm, lean = sheet.stretches, 0, SLACK
    while calm < 2:
        for index in range(1, charges + 1):
            stretch = stretches[index]
            stretch.low = stretch.least
            stretch.high = _next_bend(data, kind_index, stretches, index, charges, stretch.low)
            while stretch.high < min(stretch.level + lean, stretch.most):
                stretch.low = stretch.high
                stretch.high = _next_bend(data, kind_index, stretches, index, charges, stretch.low)
        before, least = least, best_within_ranges(data, sheet, kind_index, charges, least)
        calm, lean = 0 if least < before - 1e-4 else calm + 1, -lean
    return least


@inline
def _search_ranges(data: Data, sheet: Worksheet, kind_index: int, charges: int, least: float) -> float:
    """Try each combination of ranges. Levels that take less than `least` go into the stretches."""
    is_first = True
    while next_ranges(data, kind_index, sheet.stretches, charges, is_first):
        is_first = False
        if _least_in_ranges(data, kind_index, sheet.stretches, charges) < least:
            least = best_within_ranges(data, sheet, kind_index, charges, least)
    return least


@kernel
def next_ranges(data: Data, kind_index: int, stretches: Table[Stretch], charges: int, is_first: bool) -> bool:
    """Turn `low` and `high` to the next combination, like an odometer. False after the last."""
    turned = 0 if is_first else charges
    while turned > 0 and stretches[turned].high >= stretches[turned].most:
        turned -= 1
    if turned == 0 and not is_first:
        return False
    for index in range(max(1, turned), charges + 1):
        stretch = stretches[index]
        stretch.low = stretch.high if index == turned else stretch.least
        stretch.high = _next_bend(data, kind_index, stretches, index, charges, stretch.low)
    return True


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
