"""One process solves many problems, so each search gives its arrays back, and must not mind what they held before."""

import gc
import weakref
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from solver import Options, solve
from solver.jit import records
from solver.rides import state as rides_state
from solver.routing import packing, stretches
from solver.routing.state import draft, memory
from tests.solver import tiny
from tests.solver.deliveries.invented import random_problem, with_candidates
from tests.solver.rides.invented import random_rides

RIDES = random_rides(1, 6, 2, mixed=False)
ONE_END = replace(
    RIDES, vehicles=[replace(RIDES.vehicles[0], count=1)], settings=replace(RIDES.settings, exclusive_ends=True)
)


@pytest.mark.parametrize("problem", [tiny.problem(), with_candidates(random_problem(5, 12, 4), 5), RIDES, ONE_END])
def test_no_table_waits_for_the_garbage_collector(problem, monkeypatch):
    first, made = solve(problem, Options(iterations=0)), []
    for module in (packing, draft):

        def watched(*arguments, make=module.grid):
            grid = make(*arguments)
            made.append(weakref.ref(grid.base))
            return grid

        monkeypatch.setattr(module, "grid", watched)
    gc.disable()
    try:
        solve(problem, Options(iterations=300, threads=2), lambda progress: None, starts=[first])
        alive = [table for table in made if table() is not None]
    finally:
        gc.enable()
    assert made
    assert alive == []


@pytest.mark.parametrize("seed", range(4))
def test_no_plan_depends_on_what_was_in_its_scratch_space(seed, monkeypatch):
    def filled_with(byte):
        def empty(*arguments):
            array = np.zeros(*arguments)
            array.view(np.uint8).fill(byte)
            return array

        with monkeypatch.context() as patch:
            for module in (records, memory, rides_state, stretches):
                patch.setattr(module, "np", SimpleNamespace(**vars(np) | {"empty": empty}))
            return solve((random_rides if seed % 2 else random_problem)(seed, 8, 4), Options(iterations=300))

    assert filled_with(0) == filled_with(0xFF) == filled_with(0x41)
