import numpy as np
import pytest
from scipy.optimize import linprog

from solver.search.simplex import minimise


def test_random_programs_agree_with_a_full_solver():
    dice, feasible = np.random.default_rng(1), 0
    for _ in range(200):
        variables, rows = dice.integers(1, 6), dice.integers(1, 9)
        # Small whole numbers make many ties, which is where a simplex method goes wrong.
        costs, terms = dice.integers(0, 4, variables), dice.integers(-3, 4, (rows, variables + 1))
        tableau = np.vstack([[0, *costs], np.eye(variables + 1)[1:], terms]).astype(float)
        expected = linprog(costs, A_ub=-terms[:, 1:], b_ub=terms[:, 0])
        assert minimise(tableau, len(tableau), variables) == expected.success
        if expected.success:
            feasible += 1
            assert tableau[0, 0] == pytest.approx(expected.fun, abs=1e-6)
            assert tableau[1 : variables + 1, 0] @ costs == pytest.approx(expected.fun, abs=1e-6)
    assert 50 < feasible < 180
