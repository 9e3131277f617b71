"""The program that compiles the rides kernels into the cache for a worker, at a low priority."""

from __future__ import annotations

import os

from planner.lifeline import exit_with_parent
from solver.problem import Depot, Place, Problem, Request, Vehicle
from solver.solving import compile_kernels

NICENESS = 10
"""Searches come first, but a run that waits for these kernels on a busy machine is not starved."""

_HERE = Place(x=0, y=0)
ONE_RIDE = Problem(
    depots=[Depot(id="depot", place=_HERE)],
    vehicles=[Vehicle(id="van", depot="depot")],
    requests=[Request(id="ride", place=_HERE, dropoff=_HERE)],
)
"""All problems with rides share their kernels, so this one stands for them."""


def main(*, deliveries_first: bool = False) -> None:
    exit_with_parent(1)
    if deliveries_first:
        compile_kernels()  # at full priority, since a worker that shares the cache can solve nothing until then
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    compile_kernels(ONE_RIDE)


if __name__ == "__main__":
    main()
