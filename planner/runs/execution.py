"""Carrying out a run in a worker."""

from __future__ import annotations

from functools import partial

import solver
from planner.roads.distances import describe_distances
from planner.roads.network import Network
from planner.roads.points import trips_of
from planner.runs import rides_kernels
from planner.runs.attempt import Attempt
from planner.runs.models import Snapshot
from planner.runs.replans import Start
from planner.runs.reporting import Reporter, first_phase, guarded
from planner.runs.roads import kept_network, lines_of
from solver.formats import problem_from_tables
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem


def execute(run_id: int, worker: str) -> None:
    """Solve a queued run. For any other, as when a message comes twice, do nothing."""
    if attempt := Attempt.claim(run_id, worker, first_phase(of_rides=_has_rides(run_id))):
        with guarded(attempt):
            _solve(attempt)


def _has_rides(run_id: int) -> bool:
    """Rides are never mixed with deliveries, so the first request tells."""
    return Snapshot.objects.filter(run=run_id, tables__requests__0__has_any_keys=["dropoff_lat", "dropoff_x"]).exists()


def _solve(attempt: Attempt) -> None:
    reporter = Reporter(attempt)
    should_stop = reporter.should_stop.is_set
    with reporter.running():
        snapshot = Snapshot.objects.filter(run=attempt.job_id)
        found = snapshot.values_list("tables", "start", "run__options", "run__roads").first()
        if found is None:
            return
        tables, packed_start, keywords, by_road = found
        start = Start.unpacked(packed_start) if packed_start else None
        options = Options(**keywords)
        problem = options.applied_to(problem_from_tables(tables))
        network = kept_network(snapshot, problem, should_stop) if by_road else None
        if network:
            attempt.held.update(distances=describe_distances(problem, by_road=True))
        if problem.has_rides and not rides_kernels.are_ready():
            rides_kernels.wait(reporter.should_stop)
            if should_stop():
                attempt.finish(stopped=True)
                return
        reporter.on_plan = offer = partial(_offer, attempt, problem, network, start)
        searched = network.to_search(problem) if network else problem
        plan = (start.solve if start else solver.solve)(searched, options, reporter.note, should_stop=should_stop)
    attempt.beat(reporter.latest)
    offer(plan)
    if network:
        with Reporter(attempt).running():  # for the heartbeat, as the road server may take its time
            attempt.complete_lines(partial(lines_of, problem))
    attempt.finish(stopped=should_stop())


def _offer(attempt: Attempt, problem: Problem, network: Network | None, start: Start | None, plan: Plan) -> None:
    fields = {"origin": start.origin_of(plan)} if start else {}
    if network:
        checkable = network.to_check(problem, trips_of(plan))
        attempt.offer(checkable, network.completed(problem, plan), partial(lines_of, problem, hasty=True), **fields)
    else:
        attempt.offer(problem, plan, None, **fields)
