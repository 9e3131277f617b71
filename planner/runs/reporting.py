"""What a worker tells the database while it carries out a job: that it lives, how far it is, and why it failed."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection

from planner.roads.errors import Abandoned, RoadsError
from planner.runs import rides_kernels
from planner.runs.claim import Claim
from planner.runs.models import Phase, Status
from solver.errors import InputError
from solver.plan import Plan
from solver.progress import Progress
from solver.solving import kernels_ready

logger = logging.getLogger(__name__)

REPORT_EVERY_S = 0.5


def first_phase(*, of_rides: bool = False) -> Phase:
    """What a job that is claimed now begins with."""
    ready = rides_kernels.are_ready() if of_rides else kernels_ready()
    return Phase.SEARCHING if ready else Phase.COMPILING


@contextmanager
def guarded(claim: Claim) -> Iterator[None]:
    """Turn whatever goes wrong into the job's failure, with a reason that its owner can read."""
    try:
        yield
    except OperationalError:
        logger.exception("%s lost the database, and will be tried again.", claim)
    except (InputError, RoadsError) as error:
        claim.fail(str(error))
    except Abandoned:
        claim.held.end(Status.STOPPED)
    except MemoryError:
        claim.fail("The worker ran out of memory. Try fewer threads or a smaller scenario.")
    except Exception as error:
        logger.exception("%s failed.", claim)
        claim.fail(f"Voltplan ran into a fault of its own ({type(error).__name__}: {error}). See the server's log.")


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

    def _keep_reporting(self) -> None:
        try:
            while not self._done.wait(REPORT_EVERY_S):
                try:
                    self._report()
                except OperationalError as error:
                    logger.warning("%s could not report its progress: %s", self._claim, error)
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
