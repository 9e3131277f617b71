"""A dual simplex method for linear programs of a few variables, small enough to run inside a kernel.

It minimises `costs @ x` over `x >= 0` with `costs >= 0`. Each row of the tableau is a quantity that must not be
negative, written as a constant (column 0) plus multiples of the variables that are now zero (columns 1 and up).
Row 0 is the objective, and rows 1 to `variables` are the variables themselves.
"""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Floats

_FEASIBLE = 1e-7
_NONZERO = 1e-9


@kernel
def minimise(tableau: Floats, rows: int, variables: int) -> bool:
    """Pivot until column 0 holds the optimum of every row. False if there is no feasible point."""
    for pivots in range(50 * rows):
        # The worst row is the quick choice; the first one is Bland's rule, which cannot cycle.
        row = _violated_row(tableau, rows, pivots < rows)
        if row == 0:
            return True
        column = _entering_column(tableau, row, variables)
        if column == 0:
            return False
        _pivot(tableau, rows, variables, row, column)
    return False


@inline
def _violated_row(tableau: Floats, rows: int, worst: bool) -> int:
    found, lowest = 0, -_FEASIBLE
    for row in range(1, rows):
        if tableau[row, 0] < lowest:
            found, lowest = row, tableau[row, 0]
            if not worst:
                break
    return found


@inline
def _entering_column(tableau: Floats, row: int, variables: int) -> int:
    found, cheapest = 0, math.inf
    for column in range(1, variables + 1):
        if tableau[row, column] > _NONZERO:
            price = tableau[0, column] / tableau[row, column]
            if price < cheapest:
                found, cheapest = column, price
    return found


@inline
def _pivot(tableau: Floats, rows: int, variables: int, row: int, column: int) -> None:
    for other in range(rows):
        factor = tableau[other, column] / tableau[row, column]
        if other != row and factor != 0.0:
            for index in range(variables + 1):
                tableau[other, index] -= factor * tableau[row, index]
            tableau[other, column] = factor
    for index in range(variables + 1):
        tableau[row, index] = 1.0 if index == column else 0.0
