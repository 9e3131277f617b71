"""A worker's turn at a comparison: day after day, until all are done or another job needs the place."""

from __future__ import annotations

import threading
import time
from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.models import F

from planner.runs import queue, rides_kernels
from planner.runs.claim import Claim
from planner.runs.models import Phase, Status, kinds
from planner.runs.reporting import Reporter, first_phase, guarded
from planner.runs.roads import kept_network
from planner.simulations.design import Design, Trial
from planner.simulations.models import Comparison, SimulatedDay, Snapshot
from solver import simulate
from solver._wording import counted
from solver.errors import Fault, InputError
from solver.formats import problem_from_tables
from solver.problem import Problem
from solver.progress import Progress

TURN_S = 30.0
"""How long a comparison may keep another one waiting. Any other job waits for the end of the day only."""


class _Interrupted(Exception):
    """The comparison was stopped, deleted or given to another worker."""


class Turn(Claim):
    model = Comparison

    def keep(self, number: int, figures: dict[str, Any], seconds: float) -> bool:
        """Store a finished day, and say whether the claim still holds."""
        with transaction.atomic():
            # Only crashes with no day between them tell that a comparison cannot go on.
            held = self.held.update(days_done=number + 1, elapsed_s=F("elapsed_s") + seconds, crashes=0)
            if held:
                SimulatedDay.objects.create(comparison_id=self.job_id, number=number, figures=figures)
        return bool(held)

    def end(self) -> None:
        """Finish the comparison or, if days are left, send it to the back of the queue."""
        if not self.held.filter(days_done=F("days_planned")).end(Status.FINISHED, progress=1.0) and self.held.exists():
            queue.requeue(self.held, crashed=False)
            queue.send(Comparison, self.job_id)


def execute(comparison_id: int, worker: str) -> None:
    """Go on with a queued comparison. For any other, as when a message comes twice, do nothing."""
    if turn := Turn.claim(comparison_id, worker, first_phase(of_rides=True)):
        with guarded(turn):
            reporter = Reporter(turn)
            with reporter.running(), suppress(_Interrupted):
                _work(turn, reporter.should_stop)
            turn.end()


def _work(turn: Turn, should_stop: threading.Event) -> None:
    comparison = turn.held.select_related("snapshot").defer("snapshot__network").first()
    if comparison is None:
        return
    design, problem = comparison.design, problem_from_tables(comparison.snapshot.tables)
    if comparison.roads:
        problem = _by_road(turn, design, problem, should_stop)
    rides_kernels.wait(should_stop)
    turn.held.update(phase=Phase.SEARCHING)
    turn_began = time.monotonic()
    for number, trial in enumerate(design.trials[comparison.days_done :], comparison.days_done):
        began = time.monotonic()
        figures = _simulated(problem, design, trial, should_stop)
        now = time.monotonic()
        if not turn.keep(number, figures, now - began) or _keeps_others_waiting(now - turn_began):
            return


def _by_road(turn: Turn, design: Design, problem: Problem, should_stop: threading.Event) -> Problem:
    """The problem with road legs, and without what no road reaches, of which the comparison then warns."""
    network = kept_network(Snapshot.objects.filter(comparison=turn.job_id), problem, should_stop.is_set)
    warnings = network.warnings(problem)
    if lost := network.unserved(problem):
        warnings.append(f"The figures leave out {counted(len(lost), 'ride')} that no road reaches.")
    turn.held.update(warnings=warnings)
    if len(lost) == len(problem.requests):
        raise InputError([Fault(message="No road reaches any ride.", remedy="Check the coordinates.")])
    reached = network.to_search(problem)
    design.check(reached)
    return reached


def _keeps_others_waiting(seconds: float) -> bool:
    rivals = [kind for kind in kinds() if kind is not Comparison or seconds >= TURN_S]
    return any(kind.all().filter(status=Status.QUEUED).exists() for kind in rivals)


def _simulated(problem: Problem, design: Design, trial: Trial, should_stop: threading.Event) -> dict[str, Any]:
    def give_up_if_asked(_: Progress | None = None) -> None:
        if should_stop.is_set():
            raise _Interrupted

    give_up_if_asked()
    setting = trial.setting._asdict()
    day = simulate(problem, design.options_of(trial), give_up_if_asked, **setting)
    bookings = day.plan.bookings or ()
    return {
        "seed": trial.seed,
        **setting,
        "policy": trial.policy,
        "requests": len(problem.requests),
        "served": len(problem.requests) - len(day.plan.unserved),
        "bookings": len(bookings),
        "accepted": sum(booking.accepted for booking in bookings),
        "acceptance": day.acceptance,
        "served_share": day.served_share,
        "cost": day.plan.objective,
        "hindsight_cost": day.hindsight.objective,
        "value_of_information": day.value_of_information,
        "answer_median_ms": day.answer_ms(0.5),
        "answer_p95_ms": day.answer_ms(0.95),
        "answer_max_ms": day.answer_ms(1.0),
    }
