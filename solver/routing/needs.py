"""Whether any charging amounts keep a fixed route within its windows, in time that is polynomial in its stops.

Going back from the end, each stretch gets a *need*: the least level to set off with, as a piecewise-linear function of
the moment of setting off (after Froger et al. 2019). Its points run from the latest moment to earlier ones, and before
the last of them it is constant.
"""

from __future__ import annotations

from solver.energy.curves import Step, level_after, minutes_to
from solver.jit.declare import inline, kernel
from solver.jit.records import Table
from solver.routing.data import NEVER, Data
from solver.routing.stretches import SLACK, Point, Stretch, Worksheet

IMPOSSIBLE, UNSURE, FOUND = range(3)
_DEADLINES = 12


@kernel
def find_levels(data: Data, sheet: Worksheet, kind_index: int, charges: int) -> int:
    """Look for levels that keep every limit, and leave them in the stretches.

    A limit on duration becomes a deadline. If that makes the vehicle leave earlier, the deadline moves up as well.
    """
    kind, first = data.kinds[kind_index], sheet.stretches[0]
    leaves = first.latest
    for _ in range(_DEADLINES):
        deadline = min(leaves + kind.max_duration, NEVER)
        verdict = _find_needs(data, sheet, kind_index, charges, deadline)
        if verdict != FOUND:
            return verdict
        leaves = sheet.points[first.first_point].moment
        if leaves < kind.leaves_from - SLACK:
            return IMPOSSIBLE
        if deadline - leaves <= kind.max_duration + SLACK / 4:
            _meet_needs(data, sheet, kind_index, charges, leaves if deadline < NEVER else kind.leaves_from)
            return FOUND
    return UNSURE


@inline
def _find_needs(data: Data, sheet: Worksheet, kind_index: int, charges: int, deadline: float) -> int:
    points = sheet.points
    first, end = 0, _put(points, 0, deadline, 0.0)
    for index in range(charges, -1, -1):
        stretch = sheet.stretches[index]
        first, end = end, _before_stretch(points, first, end, stretch, stretch.most + SLACK / 4)
        stretch.first_point, stretch.end_point = first, end
        if first == end:
            return IMPOSSIBLE
        if index:
            curve = data.curves[kind_index, stretch.charger]
            if end + 8 * (end - first + len(curve) + 1) > len(points):
                return UNSURE
            first, end = end, _convert(points, first, end, curve, True)
            first, end = end, _before_charging(points, first, end)
            first, end = end, _convert(points, first, end, curve, False)
    return FOUND


@inline
def _put(points: Table[Point], index: int, moment: float, value: float) -> int:
    points[index].moment, points[index].value = moment, value
    return index + 1


@inline
def _moment_of(later: Point, earlier: Point, value: float) -> float:
    return earlier.moment + (later.moment - earlier.moment) * (value - earlier.value) / (later.value - earlier.value)


@kernel
def _value_at(points: Table[Point], first: int, end: int, moment: float) -> float:
    for index in range(first, end):
        earlier = points[index]
        if earlier.moment <= moment:
            if index == first:
                return earlier.value
            later = points[index - 1]
            share = (moment - earlier.moment) / (later.moment - earlier.moment)
            return earlier.value + share * (later.value - earlier.value)
    return points[end - 1].value


@inline
def _before_stretch(points: Table[Point], first: int, end: int, stretch: Stretch, most: float) -> int:
    """From the need after the stretch, append that before it. Like each step here, it returns where the points end."""
    latest = min(points[first].moment, stretch.latest + stretch.work + SLACK / 4)
    for index in range(first + 1, end):
        if points[index].value <= most - stretch.kwh < points[index - 1].value:
            latest = min(latest, _moment_of(points[index - 1], points[index], most - stretch.kwh))
    least = _value_at(points, first, end, stretch.done)
    if points[first].moment < stretch.done - SLACK or least + stretch.kwh > most + SLACK:
        return end
    if latest <= stretch.done:
        return _put(points, end, min(stretch.latest, stretch.done - stretch.work), least + stretch.kwh)
    top = _put(points, end, latest - stretch.work, _value_at(points, first, end, latest) + stretch.kwh)
    for index in range(first, end):
        if stretch.done < points[index].moment < latest:
            top = _put(points, top, points[index].moment - stretch.work, points[index].value + stretch.kwh)
    if stretch.done > points[end - 1].moment:
        top = _put(points, top, stretch.done - stretch.work, least + stretch.kwh)
    return top


@kernel
def _convert(points: Table[Point], first: int, end: int, curve: Table[Step], to_minutes: bool) -> int:
    """Append the same function in minutes of charging from empty, or back in levels. It gains a point at each bend."""
    top = end
    for index in range(first, end):
        point = points[index]
        for number in range(len(curve) - 1 if index > first else 0, 0, -1):
            step = curve[number]
            bend, converted = (step.bottom, step.minutes) if to_minutes else (step.minutes, step.bottom)
            if point.value < bend < points[index - 1].value:
                top = _put(points, top, _moment_of(points[index - 1], point, bend), converted)
        value = minutes_to(curve, point.value) if to_minutes else level_after(curve, point.value)
        top = _put(points, top, point.moment, value)
    return top


@inline
def _before_charging(points: Table[Point], first: int, end: int) -> int:
    """Append the need on plugging in, in minutes: the least of any later moment's need less the time until then."""
    top, excess = _put(points, end, points[first].moment, points[first].value), 0.0
    for index in range(first + 1, end):
        point, later, last = points[index], points[index - 1], points[top - 1]
        before, excess = excess, point.value - (last.value - (last.moment - point.moment))
        if excess <= 0.0:
            if before > 0.0:
                crossing = later.moment + (point.moment - later.moment) * before / (before - excess)
                top = _put(points, top, crossing, last.value - (last.moment - crossing))
            top, excess = _put(points, top, point.moment, point.value), 0.0
    return _put(points, top, points[top - 1].moment - points[top - 1].value, 0.0)


@inline
def _meet_needs(data: Data, sheet: Worksheet, kind_index: int, charges: int, leaves: float) -> None:
    """Drive the route, leaving each charger as soon as the level meets the need."""
    clock = leaves
    for index in range(1, charges + 1):
        stretch, before = sheet.stretches[index], sheet.stretches[index - 1]
        curve = data.curves[kind_index, stretch.charger]
        clock = max(clock + before.work, before.done)
        on_arrival = minutes_to(curve, before.level - before.kwh)
        charging = _time_to_meet(sheet.points, stretch, curve, clock, on_arrival)
        level = level_after(curve, on_arrival + charging)
        stretch.level = max(stretch.least, min(level, stretch.most))
        clock += charging


@inline
def _time_to_meet(points: Table[Point], stretch: Stretch, curve: Table[Step], clock: float, minutes: float) -> float:
    """How long to charge, being `minutes` along the curve. It writes over the needs of earlier stretches."""
    first = stretch.end_point
    end = _convert(points, stretch.first_point, first, curve, True)
    moment, short = clock, _value_at(points, first, end, clock) - minutes
    best, least = moment, short  # rounding may leave every moment a hair short
    for index in range(end - 1, first - 1, -1):
        point = points[index]
        if short > 0.0 and point.moment > moment:
            still = point.value - minutes - (point.moment - clock)
            if still < 0.0:
                return moment + (point.moment - moment) * short / (short - still) - clock
            moment, short = point.moment, still
            best, least = moment if short < least else best, min(short, least)
    return best - clock
