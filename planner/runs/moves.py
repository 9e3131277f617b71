"""Moving a request in a run's plan. It is done in the web process, so that busy workers never hold it up."""

from __future__ import annotations

from collections.abc import Collection
from itertools import permutations

from django.utils import timezone
from rest_framework.exceptions import APIException

import solver
from planner.roads.points import places_of, trips_of
from planner.runs import rides_kernels
from planner.runs.figures import key_figures
from planner.runs.models import Phase, Run, Snapshot, Status
from planner.runs.origins import MOVE, origin, outcome
from planner.runs.plan_text import plan_to_text
from planner.runs.planned import own_problem, plan_problem, run_distances, run_network
from planner.runs.roads import lines_after_edit
from planner.scenarios import storage
from solver.editing.changes import requests_of, routes_by_request
from solver.editing.moving import Move, require_routes
from solver.errors import Fault, InputError
from solver.plan import Plan
from solver.problem import DROPOFF_SUFFIX, Problem
from solver.solving import kernels_ready


class Compiling(APIException):
    """`wait` becomes the Retry-After header."""

    status_code = 503
    default_detail = "The solver is compiling, which takes about a minute, once. Try again then."
    wait = 10


def try_move(
    run: Run, plan: Plan, request: str, route: int | None, vehicle: str | None, locked: Collection[int]
) -> Move:
    """What would come of a move in the run's plan, on the tables and roads that the run was made with."""
    require_routes(plan, locked)
    concerned = {routes_by_request(plan.routes).get(request), route}
    if held := [index for index in locked if index in concerned]:
        return Move(rules=("locked",), reason=f"Locked: route {held[0] + 1} has to stay as it is. Unlock it first.")
    for left in plan.unserved:
        if left.id == request and left.cause == "road":
            return Move(rules=("road",), reason=f"Road: {left.reason}")
    _require_kernels(own_problem(run))
    served = [id for index, one in enumerate(plan.routes) if index in concerned for id in requests_of(one)]
    return solver.move_request(_with_legs(run, plan, {request, *served}), plan, request, route=route, vehicle=vehicle)


def keep(run: Run, before: Plan, after: Plan, locked: Collection[int]) -> Run:
    """A new run that holds the edited plan, beside a copy of the earlier run's tables and roads."""
    problem = plan_problem(run, after)
    report, now = solver.check(problem, after), timezone.now()
    lines = lines_after_edit(own_problem(run), before, run.lines, after) if run.roads else None
    with storage.locked(run.scenario):
        snapshot = Snapshot.objects.filter(run=run).values("tables", "network").first()
        if snapshot is None:
            raise InputError([Fault(message="The run has just been deleted.")])
        kept = Run.objects.create(
            scenario=run.scenario,
            scenario_revision=run.scenario_revision,
            options=run.options,
            roads=run.roads,
            distances=run_distances(run),
            origin=origin(run, MOVE) | outcome(before, after, locked),
            status=Status.FINISHED,
            phase=Phase.DONE,
            progress=1.0,
            started_at=now,
            finished_at=now,
            plan_version=1,
            figures=key_figures(problem, after, report),
            plan=plan_to_text(after, report),
            lines=lines,
        )
        Snapshot.objects.create(run=kept, **snapshot)
    return kept


def _require_kernels(problem: Problem) -> None:
    """Compiling here would hold up every page. A worker compiles those for deliveries as it starts."""
    if problem.has_rides and not rides_kernels.are_ready():
        rides_kernels.begin()
        raise Compiling
    # A vehicle that has to drive with no ride is planned as for deliveries.
    if (not problem.has_rides or problem.settings.exclusive_ends) and not kernels_ready():
        raise Compiling


def _with_legs(run: Run, plan: Plan, requests: Collection[str]) -> Problem:
    """The run's problem, with the road legs of its plan and all among these requests, the sites and the depots."""
    problem, network = own_problem(run), run_network(run)
    if network is None:
        return problem
    wanted = {f"request:{id}{end}" for id in requests for end in ("", DROPOFF_SUFFIX)}
    ends = [end for end in places_of(problem) if end in wanted or not end.startswith("request:")]
    trips = permutations((end for end in ends if end not in network.cut_off), 2)
    return network.to_check(problem, trips_of(plan).union(trips))
