"""Where to wait inside a block, so that every ride keeps its limit and the riders wait least in all."""

from __future__ import annotations

import math

import numpy as np

from solver.jit.declare import inline, kernel
from solver.jit.records import Floats, Ints, Table
from solver.rides.state import MOST_VARIABLES, Moment, State
from solver.routing.data import NONE, Data
from solver.routing.stretches import SLACK
from solver.search.chance import scramble
from solver.search.simplex import minimise


@kernel
def least_waiting(data: Data, state: State, stops: Ints, first: int, last: int, start: float, is_final: bool) -> float:
    """The minutes that riders wait, summed over them, or infinity. If final, the waits are left in `Moment.shift`.

    Where they are neither final nor priced, it is enough that some will do, and the sum is 0.
    """
    moments = state.own.moments
    if is_final:
        _wait_late(moments, first, last, start, 10 * SLACK)
        return _wait_least(moments, first, last, state.own.tableau)
    if data.per_excess_minute == 0.0:
        return 0.0 if _wait_late(moments, first, last, start, SLACK / 4) else math.inf
    key = np.uint64(0)
    for position in range(first, last + 1):
        key = scramble(key ^ data.nodes[stops[position]].mark)
    known = state.own.waits[int(key & np.uint64(len(state.own.waits) - 1))]
    if known.key != key:
        is_feasible = _wait_late(moments, first, last, start, SLACK / 4)
        known.key, known.cost = key, _wait_least(moments, first, last, state.own.tableau) if is_feasible else math.inf
    return known.cost


@kernel
def _wait_late(moments: Table[Moment], first: int, last: int, start: float, leeway: float) -> bool:
    """Find the earliest feasible times (Bellman and Ford): a pickup is put off only as far as its ride's limit asks."""
    for position in range(first, last + 1):
        moments[position].shift = moments[position].low
    has_changed = True
    while has_changed:
        shift, has_changed = start, False
        for position in range(first, last + 1):
            moment = moments[position]
            moment.shift = shift = max(shift, moment.shift)
            if shift > moment.high + leeway:
                return False
        for position in range(last, first, -1):
            moment = moments[position]
            if moment.pickup != NONE and moment.shift - moments[moment.pickup].shift > max(0.0, moment.slack) + 1e-9:
                moments[moment.pickup].shift, has_changed = moment.shift - max(0.0, moment.slack), True
    return True


@kernel
def _wait_least(moments: Table[Moment], first: int, last: int, tableau: Floats) -> float:
    """Improve feasible shifts by a linear program with a variable for the wait on each leg. Sum what riders wait."""
    legs, start = last - first, moments[first].shift
    is_needed = 1 < legs <= MOST_VARIABLES and moments[last].shift > start
    if is_needed and minimise(tableau, _fill(moments, first, last, tableau), legs):
        for leg in range(1, legs + 1):
            moments[first + leg].shift = moments[first + leg - 1].shift + max(0.0, tableau[leg, 0])
    total = 0.0
    for position in range(first, last):
        total += moments[position].riders * (moments[position + 1].shift - moments[position].shift)
    return total


@inline
def _fill(moments: Table[Moment], first: int, last: int, tableau: Floats) -> int:
    """Write the program, leaving out the limits that cannot bind. Returns its number of rows."""
    legs, start, end = last - first, moments[first].shift, moments[last].shift
    for leg in range(legs + 1):
        _put_row(tableau, leg, legs, 0.0, leg - 1, leg, 1.0 * (leg > 0))
        tableau[0, leg] = moments[first + leg - 1].riders if leg else 0.0
    rows, opens = legs + 1, start
    for leg in range(1, legs + 1):
        moment = moments[first + leg]
        if moment.low > opens:
            rows, opens = _put_row(tableau, rows, legs, start - moment.low, 0, leg, 1.0), moment.low
        if moment.high < end:
            rows = _put_row(tableau, rows, legs, max(moment.high, moment.shift) - start, 0, leg, -1.0)
        if moment.pickup != NONE and moment.slack < end - start:
            rows = _put_row(tableau, rows, legs, max(0.0, moment.slack), moment.pickup - first, leg, -1.0)
    return rows


@inline
def _put_row(tableau: Floats, row: int, legs: int, constant: float, after: int, through: int, factor: float) -> int:
    """The constant, plus the factor times the waits on a run of legs."""
    for leg in range(1, legs + 1):
        tableau[row, leg] = factor if after < leg <= through else 0.0
    tableau[row, 0] = constant
    return row + 1
