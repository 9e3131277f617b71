"""Picking the compiled core that a problem needs, and compiling it."""

from __future__ import annotations

from functools import cache

from solver.deliveries import core as deliveries
from solver.options import Options
from solver.problem import Depot, Place, Problem, Request, Vehicle
from solver.rides import core as rides
from solver.routing.core import RoutingCore
from solver.routing.state import StateMaker
from solver.search.budget import Budget
from solver.search.strand import Aim, Strand


def state_maker(problem: Problem) -> StateMaker:
    """The `new_state` of the problem's core. Kernels pick their hooks by the state."""
    return rides.new_state if problem.has_rides else deliveries.new_state


@cache
def warm_up(for_rides: bool, method: str = "default") -> None:
    """Plan one request, which compiles each entry point or loads it. All of a core's problems have the same types."""
    here = Place(x=0, y=0)
    depot, request = Depot(id="depot", place=here), Request(id="stop", place=here, dropoff=here if for_rides else None)
    problem = Problem(depots=[depot], vehicles=[Vehicle(id="van", depot=depot.id)], requests=[request])
    core = RoutingCore(problem, state_maker(problem))
    strand = Strand(core, Budget.endless(), "", lambda _: None)
    if method == "default":
        core.plan(strand.build(Aim(0, 1, 1.0)), Options())
    else:
        from solver.methods.course import driver_of
        from solver.methods.walk import Walk

        Walk(core, Budget.endless(), strand, driver_of(method).iterate).build([0])
