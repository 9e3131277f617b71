"""The linear program for charging amounts, with each level held to a range in which the curves are straight.

Waiting is free, so windows only cap the charging time over each run of consecutive stops, and the limit on duration
caps it over each run that wraps round from the end of the route to its start. No variable is needed for a time.
"""

from __future__ import annotations

from solver.energy.curves import step_at
from solver.jit.declare import inline, kernel
from solver.jit.records import Floats, Table
from solver.routing.data import NEVER, Data, Kind
from solver.routing.stretches import SLACK, Stretch, Worksheet
from solver.search.simplex import minimise


@kernel
def best_within_ranges(data: Data, sheet: Worksheet, kind_index: int, charges: int, to_beat: float) -> float:
    """The least charging time, with the stretches' levels set to match; or `to_beat`, if that is no more."""
    stretches, totals, tableau = sheet.stretches, sheet.totals, sheet.tableau
    fill_totals(data, kind_index, stretches, charges, totals)
    rows = _add_levels(stretches, charges, totals, tableau)
    rows = _add_times(data.kinds[kind_index], stretches, charges, totals, tableau, rows)
    start_from_cheap_ends(stretches, charges, tableau, rows)
    if not minimise(tableau, rows, charges) or tableau[0, 0] >= to_beat:
        return to_beat
    for index in range(1, charges + 1):
        stretches[index].level = stretches[index].low + tableau[index, 0]
    return float(tableau[0, 0])


@inline
def fill_totals(data: Data, kind_index: int, stretches: Table[Stretch], charges: int, totals: Floats) -> None:
    """Row k: the charging time of the first k stops, as a constant plus multiples of each level's rise over `low`."""
    for column in range(charges + 1):
        totals[0, column] = 0.0
    for index in range(1, charges + 1):
        stretch, before = stretches[index], stretches[index - 1]
        curve, arrival = data.curves[kind_index, stretch.charger], before.low - before.kwh
        first, last = step_at(curve, arrival + SLACK), step_at(curve, stretch.low + SLACK)
        for column in range(charges + 1):
            totals[index, column] = totals[index - 1, column]
        totals[index, 0] += last.minutes + (stretch.low - last.bottom) * last.pace
        totals[index, 0] -= first.minutes + (arrival - first.bottom) * first.pace
        totals[index, index] += last.pace
        if index > 1:
            totals[index, index - 1] -= first.pace


@inline
def _add_levels(stretches: Table[Stretch], charges: int, totals: Floats, tableau: Floats) -> int:
    """The objective, both ends of each range, and that no stop discharges."""
    for column in range(charges + 1):
        tableau[0, column] = totals[charges, column]
        for index in range(1, charges + 1):
            tableau[index, column] = 1.0 if column == index else 0.0
            tableau[charges + index, column] = -tableau[index, column]
            tableau[2 * charges + index, column] = totals[index, column] - totals[index - 1, column]
    for index in range(1, charges + 1):
        tableau[charges + index, 0] = stretches[index].high - stretches[index].low
    return 3 * charges + 1


@inline
def _add_times(kind: Kind, stretches: Table[Stretch], charges: int, totals: Floats, tableau: Floats, rows: int) -> int:
    """One row for each pair of a stretch that cannot be over sooner and a stretch that cannot begin later."""
    work = 0.0
    for index in range(charges + 1):
        work += stretches[index].work
    rows = _add_cap(totals, tableau, rows, charges, 0, 0, True, kind.max_duration - work)
    work_through_first = 0.0
    for first in range(charges + 1):
        work_through_first += stretches[first].work
        work_before_last = 0.0
        for last in range(charges + 1):
            spare = stretches[last].latest - stretches[first].done - (work_before_last - work_through_first)
            wraps = last <= first
            cap = spare + kind.max_duration - work if wraps else spare
            rows = _add_cap(totals, tableau, rows, charges, first, last, wraps, cap)
            work_before_last += stretches[last].work
    return rows


@inline
def _add_cap(
    totals: Floats, tableau: Floats, row: int, charges: int, after: int, through: int, wraps: bool, cap: float
) -> int:
    if cap > NEVER / 2:
        return row
    for column in range(charges + 1):
        tableau[row, column] = totals[after, column] - totals[through, column] - wraps * totals[charges, column]
    tableau[row, 0] += cap + SLACK / 2
    return row + 1


@inline
def start_from_cheap_ends(stretches: Table[Stretch], charges: int, tableau: Floats, rows: int) -> None:
    """Count a level down from `high` where raising it saves time: the method needs costs that are not negative."""
    for index in range(1, charges + 1):
        if tableau[0, index] < -1e-12:
            for row in range(rows):
                tableau[row, 0] += tableau[row, index] * (stretches[index].high - stretches[index].low)
                tableau[row, index] = -tableau[row, index]
