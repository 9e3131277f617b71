import os

import numpy as np
import pytest

from solver import Options, solve
from solver.deliveries.core import new_state
from solver.routing import annealing, loading, reasons, timing
from solver.routing.packing import pack
from tests.solver import tiny
from tests.solver.deliveries.invented import random_problem
from tests.solver.rides.invented import random_rides, with_swaps_and_hills


def test_one_compiled_version_for_each_core_serves_every_problem():
    for seed in range(6):
        solve(with_swaps_and_hills(random_rides(seed), seed), Options(iterations=10))
    for problem in (tiny.problem(), tiny.problem(requests=[]), tiny.problem(sites=[]), *map(random_problem, range(12))):
        solve(problem, Options(iterations=10))
    entries = (annealing.anneal, loading.load, annealing.enqueue, reasons._try_alone, timing._schedule)
    assert [len(entry.signatures) for entry in entries] == [2] * 5


if os.environ.get("NUMBA_BOUNDSCHECK") == "1":

    def test_bounds_checks_reach_the_kernels_behind_an_entry_point():
        data = pack(tiny.problem()).data
        with pytest.raises(IndexError):
            annealing.enqueue(new_state(data, 1, 70), np.array([99]))
