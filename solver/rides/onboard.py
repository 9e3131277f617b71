"""Charging with passengers on board. Amounts then lengthen rides, so one linear program picks them and the waits.

Its variables are each level's rise within its range (see `amounts`), the delay in leaving the depot, and the wait
before each further waypoint.
"""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Floats
from solver.rides.state import MOST_VARIABLES, State
from solver.routing.amounts import next_ranges
from solver.routing.amounts_program import fill_totals, start_from_cheap_ends
from solver.routing.data import NEVER, NONE, Data, Kind, is_charger
from solver.routing.policies import hold_to_policy
from solver.routing.stretches import SLACK, bound_levels, time_levels
from solver.search.simplex import minimise

_MOST_COMBINATIONS = 500
_NUDGE = 1e-7
"""A price on minutes that have none, so that of equally cheap schedules a brisk one is taken."""


@kernel
def least_cost_aboard(data: Data, state: State, kind_index: int, count: int, charges: int) -> float:
    """What charging and the longer rides cost, or infinity. Leaves the levels and charging times in the stretches."""
    kind, stretches, tableau = data.kinds[kind_index], state.sheet.stretches, state.own.tableau
    variables, least, cost = charges + count, math.inf, math.inf
    if variables > MOST_VARIABLES or not bound_levels(kind, stretches, charges):
        return math.inf
    if kind.is_held:
        _spare_riders(data, state, count)
        hold_to_policy(data, kind_index, stretches, charges)
    for number in range(_MOST_COMBINATIONS):
        if not next_ranges(data, kind_index, stretches, charges, number == 0):
            break
        fill_totals(data, kind_index, stretches, charges, state.sheet.totals)
        _fill_starts(data, state, kind, count, charges)
        rows = _add_times(data, state, kind, count, charges, _add_levels(state, charges, variables))
        start_from_cheap_ends(stretches, charges, tableau, rows)
        if minimise(tableau, rows, variables) and tableau[0, 0] < least:
            least = tableau[0, 0]
            cost = tableau[rows - 2, 0] * kind.per_charging_minute + tableau[rows - 1, 0] * data.per_excess_minute
            for index in range(1, charges + 1):
                stretches[index].level = stretches[index].low + tableau[index, 0]
    time_levels(data, kind_index, stretches, charges)
    return cost


@inline
def _spare_riders(data: Data, state: State, count: int) -> None:
    """Time with passengers on board is not idle."""
    charged = 0
    for index in range(1, count):
        waypoint = state.placing.waypoints[index]
        if is_charger(data, waypoint.node):
            charged += 1
            if waypoint.riders:
                state.sheet.stretches[charged].idle_until = -NEVER


@inline
def _fill_starts(data: Data, state: State, kind: Kind, count: int, charges: int) -> None:
    """Row k of `starts`: when waypoint k begins, as a constant plus multiples of the variables."""
    waypoints, starts, totals = state.placing.waypoints, state.own.starts, state.sheet.totals
    clock, charged = kind.leaves_from, 0
    for index in range(count):
        if index:
            before = waypoints[index - 1]
            clock += before.service + data.legs_from[before.exit][waypoints[index].node].minutes
            charged += is_charger(data, before.node)
        for column in range(charges + count + 1):
            starts[index, column] = (
                totals[charged, column] if column <= charges else 1.0 * (column <= charges + 1 + index)
            )
        starts[index, 0] += clock


@inline
def _add_levels(state: State, charges: int, variables: int) -> int:
    """Each variable, the top of each range, and that no stop discharges. Returns the number of rows so far."""
    tableau, totals, stretches = state.own.tableau, state.sheet.totals, state.sheet.stretches
    for row in range(variables + 2 * charges + 1):
        for column in range(variables + 1):
            tableau[row, column] = 1.0 * (0 < row == column)
    for index in range(1, charges + 1):
        top, gain = variables + index, variables + charges + index
        tableau[top, 0], tableau[top, index] = stretches[index].high - stretches[index].low, -1.0
        for column in range(charges + 1):
            tableau[gain, column] = totals[index, column] - totals[index - 1, column]
    return variables + 2 * charges + 1


@inline
def _add_times(data: Data, state: State, kind: Kind, count: int, charges: int, rows: int) -> int:
    """The windows and limits, and lastly the minutes of charging and of longer rides, which make the objective."""
    waypoints, moments, starts, tableau = (
        state.placing.waypoints,
        state.own.moments,
        state.own.starts,
        state.own.tableau,
    )
    width = charges + count + 1
    for column in range(width):
        tableau[0, column] = 0.0  # gathers the longer rides
    rows = _add_span(starts, tableau, rows, width, NONE, 0, kind.leaves_by)
    rows = _add_span(starts, tableau, rows, width, 0, count - 1, kind.max_duration)
    for index in range(1, count):
        waypoint, moment = waypoints[index], moments[waypoints[index].position]
        rows = _add_span(starts, tableau, rows, width, index, NONE, -waypoint.opens)
        rows = _add_span(starts, tableau, rows, width, NONE, index, waypoint.closes)
        if data.requests <= waypoint.node < data.first_site:
            pickup, work = index - (waypoint.position - moment.pickup), moment.work - moments[moment.pickup].work
            rows = _add_span(starts, tableau, rows, width, pickup, index, work + moment.slack)
            for column in range(width):
                tableau[0, column] += starts[index, column] - starts[pickup, column]
            tableau[0, 0] -= work
    for column in range(width):
        charging, longer = state.sheet.totals[charges, column] if column <= charges else 0.0, tableau[0, column]
        tableau[rows, column], tableau[rows + 1, column] = charging, longer
        tableau[0, column] = charging * (kind.per_charging_minute + _NUDGE) + longer * (data.per_excess_minute + _NUDGE)
    return rows + 2


@inline
def _add_span(starts: Floats, tableau: Floats, row: int, width: int, earlier: int, later: int, most: float) -> int:
    """That one waypoint begins at most so long after another. NONE stands for midnight."""
    if most > NEVER / 2:
        return row
    for column in range(width):
        before = starts[earlier, column] if earlier != NONE else 0.0
        tableau[row, column] = before - (starts[later, column] if later != NONE else 0.0)
    tableau[row, 0] += most + SLACK / 8
    return row + 1
