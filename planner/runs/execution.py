"""Carrying out a run in a worker."""

from __future__ import annotations

from functools import partial

import solver
from planner.runs.attempt import Attempt
from planner.runs.models import Snapshot
from planner.runs.reporting import Reporter, first_phase, guarded
from solver.formats import problem_from_tables
from solver.options import Options


def execute(run_id: int, worker: str) -> None:
    """Solve a queued run. For any other, as when a message comes twice, do nothing."""
    if attempt := Attempt.claim(run_id, worker, first_phase()):
        with guarded(attempt):
            _solve(attempt)


def _solve(attempt: Attempt) -> None:
    reporter = Reporter(attempt)
    with reporter.running():
        found = Snapshot.objects.filter(run=attempt.job_id).values_list("tables", "run__options").first()
        if found is None:
            return
        tables, keywords = found
        options = Options(**keywords)
        problem = options.applied_to(problem_from_tables(tables))
        reporter.on_plan = partial(attempt.offer, problem)
        plan = solver.solve(problem, options, reporter.note, should_stop=reporter.should_stop.is_set)
    attempt.beat(reporter.latest)
    attempt.offer(problem, plan)
    attempt.finish(stopped=reporter.should_stop.is_set())
