"""Carrying out a run in a worker."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection

import solver
from planner.runs.attempt import Attempt
from planner.runs.models import Phase, Snapshot
from solver.errors import InputError
from solver.formats import problem_from_tables
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress
from solver.solving import kernels_ready

logger = logging.getLogger(__name__)

REPORT_EVERY_S = 0.5


def execute(run_id: int, worker: str) -> None:
    """Solve a queued run. For any other, as when a message comes twice, do nothing."""
    attempt = Attempt.claim(run_id, worker, Phase.SEARCHING if kernels_ready() else Phase.COMPILING)
    if attempt is None:
        return
    try:
        _solve(attempt)
    except OperationalError:
        logger.exception("Run %d lost the database, and will be tried again.", run_id)
    except InputError as error:
        attempt.fail(str(error))
    except MemoryError:
        attempt.fail("The worker ran out of memory. Try fewer threads or a smaller scenario.")
    except Exception as error:
        logger.exception("Run %d failed.", run_id)
        attempt.fail(f"Voltplan ran into a fault of its own ({type(error).__name__}: {error}). See the server's log.")


def _solve(attempt: Attempt) -> None:
    reporter = _Reporter(attempt)
    with reporter.running():
        found = Snapshot.objects.filter(run=attempt.run_id).values_list("tables", "run__options").first()
        if found is None:
            return
        tables, keywords = found
        options = Options(**keywords)
        problem = reporter.problem = options.applied_to(problem_from_tables(tables))
        plan = solver.solve(problem, options, reporter.note, should_stop=reporter.should_stop.is_set)
    attempt.beat(reporter.latest)
    attempt.offer(problem, plan)
    attempt.finish(stopped=reporter.should_stop.is_set())


class _Reporter:
    """Writes the heartbeat, the progress and the best plan from a thread of its own.

    So the search never waits for the database, and the heartbeat goes on while the kernels compile.
    """

    def __init__(self, attempt: Attempt) -> None:
        self.problem: Problem | None = None
        self.latest: Progress | None = None
        self.should_stop = threading.Event()
        self._attempt = attempt
        self._offered: Plan | None = None
        self._done = threading.Event()
        self._error: Exception | None = None

    def note(self, progress: Progress) -> None:
        self.latest = progress

    @contextmanager
    def running(self) -> Iterator[None]:
        thread = threading.Thread(target=self._keep_reporting, name=f"run-{self._attempt.run_id}", daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._done.set()
            thread.join()
        if self._error is not None:
            raise self._error

    def _keep_reporting(self) -> None:
        try:
            while not self._done.wait(REPORT_EVERY_S):
                try:
                    self._report()
                except OperationalError as error:
                    logger.warning("Run %d could not report its progress: %s", self._attempt.run_id, error)
        except Exception as error:
            self._error = error
            self.should_stop.set()
        finally:
            connection.close()

    def _report(self) -> None:
        progress = self.latest
        if not self._attempt.beat(progress):
            self.should_stop.set()
        if self.problem and progress and progress.plan and progress.plan is not self._offered:
            self._attempt.offer(self.problem, progress.plan)
            self._offered = progress.plan
