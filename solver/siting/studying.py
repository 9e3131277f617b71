"""A whole study on this machine's threads, while the caller's thread reports and listens for a stop."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from functools import partial
from typing import Any

from solver._memory import refuse_oversized
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress
from solver.siting.conclusion import conclude
from solver.siting.design import Case, Design
from solver.siting.options import StudyOptions
from solver.siting.results import Study
from solver.siting.rounds import ROUNDS, search, settle
from solver.solving import compile_kernels

_POLL_SECONDS = 0.1


def study(
    problem: Problem,
    options: StudyOptions | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    *,
    should_stop: Callable[[], bool] | None = None,
    threads: int | None = None,
) -> Study:
    """Where the problem's companies should build together, what that saves, who pays what, and how firm it is.

    `threads` searches run at once, by default one for each core. Both callbacks are called on this thread. When
    `should_stop` returns true, or on Ctrl-C, the searches are cut short and the study is made of the plans so far.
    """
    design = Design(problem, options or StudyOptions())
    refuse_oversized(problem)
    threads = _cores() if threads is None else Options(threads=threads).threads
    compile_kernels(on_progress=on_progress)
    return _Driver(design, on_progress, should_stop).run(threads)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Driver:
    """One call of `study`."""

    def __init__(
        self, design: Design, on_progress: Callable[[Progress], None] | None, should_stop: Callable[[], bool] | None
    ) -> None:
        self._design, self._on_progress, self._should_stop = design, on_progress, should_stop
        self._began = time.monotonic()
        self._hurry, self._abandon = threading.Event(), threading.Event()
        self._latest: dict[tuple[int, Case], Progress] = {}
        self._joint_plan: Plan | None = None

    def run(self, threads: int) -> Study:
        executor = ThreadPoolExecutor(threads, "voltplan-study")
        try:
            plans: dict[Case, Plan] = {}
            for number in range(1, ROUNDS + 1):
                plans = self._round(executor, number, plans)
            stopped = self._hurry.is_set()
            settling = executor.submit(settle, self._design, plans, self._abandon.is_set)
            self._watch([settling])
        finally:
            self._hurry.set()
            self._abandon.set()
            executor.shutdown(cancel_futures=True)
        found = conclude(self._design, settling.result(), stopped=stopped)
        self._joint_plan = found.plan
        self._report("done")
        return found

    def _round(self, executor: ThreadPoolExecutor, number: int, earlier: dict[Case, Plan]) -> dict[Case, Plan]:
        design, hurries = self._design, self._hurry.is_set
        searches = {
            case: executor.submit(search, design, case, number, earlier, partial(self._note, number, case), hurries)
            for case in design.cases
        }
        self._watch(searches.values())
        return {case: future.result() for case, future in searches.items()}

    def _note(self, number: int, case: Case, progress: Progress) -> None:
        self._latest[number, case] = progress
        if case == self._design.joint and progress.plan:
            self._joint_plan = progress.plan

    def _watch(self, futures: Collection[Future[Any]]) -> None:
        """Wait for all, or raise the first error. One Ctrl-C hurries the study on, and a second gives it up."""
        pending = set(futures)
        while pending:
            try:
                if self._should_stop and self._should_stop():
                    self._hurry.set()
                self._report("searching")
                done, pending = wait(pending, _POLL_SECONDS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
            except KeyboardInterrupt:
                if self._hurry.is_set():
                    raise
                self._hurry.set()

    def _report(self, phase: str) -> None:
        if self._on_progress:
            latest = list(self._latest.values())
            spent = sum(progress.fraction for progress in latest) / (ROUNDS * len(self._design.cases))
            self._on_progress(
                Progress(
                    phase=phase,
                    fraction=1.0 if phase == "done" else spent,
                    elapsed_s=time.monotonic() - self._began,
                    iterations=sum(progress.iterations for progress in latest),
                    plan=self._joint_plan,
                )
            )
