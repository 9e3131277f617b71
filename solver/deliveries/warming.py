"""Calling each entry point of the search once, which compiles it or loads it from the cache."""

from __future__ import annotations

from functools import cache

from solver.deliveries.core import DeliveryCore
from solver.options import Options
from solver.problem import Depot, Place, Problem, Request, Vehicle
from solver.search.budget import Budget
from solver.search.strand import Aim, Strand


@cache
def warm_up() -> None:
    """Plan one delivery. Every problem is packed into the same types, so this serves them all."""
    here = Place(x=0, y=0)
    depot, request = Depot(id="depot", place=here), Request(id="stop", place=here)
    van = Vehicle(id="van", depot=depot.id)
    core = DeliveryCore(Problem(depots=[depot], vehicles=[van], requests=[request]))
    core.plan(Strand(core, Budget(Options(), 1), "", lambda _: None).build(Aim(0, 1, 1.0)), Options())
