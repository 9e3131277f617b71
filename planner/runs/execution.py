"""Carrying out a run in a worker."""

from __future__ import annotations

from functools import partial

import solver
from planner.runs import rides_kernels
from planner.runs.attempt import Attempt
from planner.runs.models import Snapshot
from planner.runs.reporting import Reporter, first_phase, guarded
from solver.formats import problem_from_tables
from solver.options import Options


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
    with reporter.running():
        found = Snapshot.objects.filter(run=attempt.job_id).values_list("tables", "run__options").first()
        if found is None:
            return
        tables, keywords = found
        options = Options(**keywords)
        problem = options.applied_to(problem_from_tables(tables))
        if problem.has_rides and not rides_kernels.are_ready():
            rides_kernels.wait(reporter.should_stop)
            if reporter.should_stop.is_set():
                attempt.finish(stopped=True)
                return
        reporter.on_plan = partial(attempt.offer, problem)
        plan = solver.solve(problem, options, reporter.note, should_stop=reporter.should_stop.is_set)
    attempt.beat(reporter.latest)
    attempt.offer(problem, plan)
    attempt.finish(stopped=reporter.should_stop.is_set())
