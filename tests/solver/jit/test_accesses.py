import numba
import numpy as np
import pytest

from solver.jit.accesses import Compiler
from solver.jit.records import Record, table


class Row(Record):
    cost: float
    is_open: bool
    node: int


def compiled(function):
    return numba.njit(pipeline_class=Compiler, boundscheck=True)(function)


@compiled
def copy_row(rows, source, target):
    rows[target] = rows[source]


@compiled
def double_cell(cells, row, column):
    cells[row, column] = 2 * cells[row][column]


@pytest.mark.parametrize(("source", "target"), [(0, 1), (2, 1), (1, 1)])
def test_a_record_is_copied_whole_and_over_no_other(source, target):
    rows, expected = table(Row, 3), [(0.5, True, 7), (1.5, False, -8), (2.5, True, 9)]
    rows[:] = expected
    copy_row(rows, source, target)
    expected[target] = expected[source]
    assert rows.tolist() == expected


def test_an_index_counts_from_the_start():
    cells = np.array([[1, 2, 3], [4, 5, 6]])
    double_cell(cells, 1, 2)
    assert cells.tolist() == [[1, 2, 3], [4, 5, 12]]


@pytest.mark.parametrize("index", [-1, 3])
def test_bounds_checks_catch_an_index_outside_either_end(index):
    with pytest.raises(IndexError):
        copy_row(table(Row, 3), 0, index)
    with pytest.raises(IndexError):
        double_cell(np.zeros((3, 3)), 0, index)
