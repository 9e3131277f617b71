"""What a worker tells the database while it carries out a job: that it lives, how far it is, and why it failed."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import connection

from planner.roads.errors import Abandoned, RoadsError
from planner.runs.claim import Claim
from planner.runs.models import ACTIVE, Phase
from planner.runs.outages import DATABASE_ERRORS, first_line, reconnect
from planner.runs.rides_compiler import ONE_RIDE
from solver.errors import InputError
from solver.plan import Plan
from solver.progress import Progress
from solver.solving import kernels_ready

logger = logging.getLogger(__name__)

REPORT_EVERY_S = 0.5


def first_phase(*, of_rides: bool = False, method: str = "default") -> Phase:
    """What a job that is claimed now begins with."""
    ready = kernels_ready(ONE_RIDE if of_rides else None, method)
    return Phase.SEARCHING if ready else Phase.COMPILING


@contextmanager
def guarded(claim: Claim) -> Iterator[None]:
    """Turn whatever goes wrong into the job's failure, with a reason that its owner can read."""
    try:
        yield
    except DATABASE_ERRORS as error:
        logger.warning("%s lost the database, and will be tried again: %s", claim, first_line(error))
        if reconnect():  # otherwise the fault may be the job's own, so it goes quiet, which counts as a crash
            claim.break_off()
    except (InputError, RoadsError) as error:
        claim.fail(str(error))
    except Abandoned:
        claim.break_off()
    except MemoryError:
        claim.fail("The worker ran out of memory. Try fewer threads or a smaller scenario.")
    except Exception as error:
        logger.exception("%s failed.", claim)
        claim.fail(f"Voltplan ran into a fault of its own ({type(error).__name__}: {error}). See the server's log.")
    _log_ending(claim)


def _log_ending(claim: Claim) -> None:
    ended = claim.model.all().filter(pk=claim.job_id, attempt=claim.number).exclude(status__in=ACTIVE)
    for status, seconds, error in ended.values_list("status", "elapsed_s", "error"):
        if error:  # it may quote a person's text, which must not pass for lines of the log
            logger.warning("%s is %s: %r", claim, status, error)
        else:
            logger.info("%s is %s, after %.1f s.", claim, status, seconds)


class Reporter:
    """Writes the heartbeat and the progress, and hands each better plan to `on_plan`, from a thread of its own.

    So the search never waits for the database, and the heartbeat goes on while the kernels compile.
    """

    def __init__(self, claim: Claim) -> None:
        self.on_plan: Callable[[Plan], None] | None = None
        self.latest: Progress | None = None
        self.should_stop = threading.Event()
        self._claim = claim
        self._offered: Plan | None = None
        self._done = threading.Event()
        self._error: Exception | None = None

    def note(self, progress: Progress) -> None:
        self.latest = progress

    @contextmanager
    def running(self) -> Iterator[None]:
        thread = threading.Thread(target=self._keep_reporting, name=str(self._claim), daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._done.set()
            thread.join()
        if self._error is not None:
            raise self._error
        reconnect()  # this thread's connection has lain idle, and the database may have been restarted meanwhile

    def _keep_reporting(self) -> None:
        in_touch = True
        try:
            while not self._done.wait(REPORT_EVERY_S):
                try:
                    self._report()
                    in_touch = True
                except DATABASE_ERRORS as error:
                    if in_touch:
                        logger.warning("%s could not report its progress: %s", self._claim, first_line(error))
                    in_touch = False
                    connection.close()
        except Exception as error:
            self._error = error
            self.should_stop.set()
        finally:
            connection.close()

    def _report(self) -> None:
        progress = self.latest
        if not self._claim.beat(progress):
            self.should_stop.set()
        if self.on_plan and progress and progress.plan and progress.plan is not self._offered:
            self.on_plan(progress.plan)
            self._offered = progress.plan
