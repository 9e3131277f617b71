"""Running a search on its threads while the caller's thread keeps the clock, reports and listens for a stop."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait

from solver.check import check
from solver.cores import state_maker
from solver.errors import InternalError
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress
from solver.routing.core import RoutingCore
from solver.search.budget import Budget
from solver.search.course import Course
from solver.search.crew import Crew
from solver.search.solution import Solution

_POLL_SECONDS = 0.1
_WATCHING_SHARE = 0.03
"""The most of the time that goes into timing and checking plans for `on_progress`."""


class Supervisor:
    """One call of `solve`."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        self._problem, self._options, self._on_progress, self._should_stop = problem, options, on_progress, should_stop
        self._budget = Budget(options, len(problem.requests))
        self._core = RoutingCore(problem, state_maker(problem))
        self._executor = ThreadPoolExecutor(options.threads + 1, "voltplan-search")
        self._course = self._choose_course()
        self._solution: Solution | None = None
        self._plan: Plan | None = None
        self._next_plan = 0.0

    def _choose_course(self) -> Crew:
        options = self._options
        if options.method == "default":
            return Course(self._core, self._budget, options.seed, options.threads, self._executor)
        from solver.methods.course import MethodCourse  # importing takes time that the default should not pay

        return MethodCourse(self._core, self._budget, options, self._executor)

    def run(self, starts: Sequence[Plan] = ()) -> Plan:
        """Search, and return the checked plan."""
        with self._executor:
            search = self._executor.submit(self._course.run, self._core.hints(starts))
            try:
                self._watch(search)
            finally:
                self._budget.stop()
                wait([search])
        plan = self._checked(search.result())
        self._report("done", 1.0, plan)
        return plan

    def _watch(self, search: Future[Solution]) -> None:
        while not search.done():
            try:
                if self._should_stop and self._should_stop():
                    self._budget.stop()
                if self._on_progress:
                    self._report("searching", self._course.spent, self._latest_plan())
                wait([search], _POLL_SECONDS)
            except KeyboardInterrupt:
                self._budget.stop()

    def _latest_plan(self) -> Plan | None:
        solution, began = self._course.shown.best, time.monotonic()
        if solution is not None and solution is not self._solution and began >= self._next_plan:
            self._solution, self._plan = solution, self._checked(solution)
            self._next_plan = began + min(5.0, (time.monotonic() - began) / _WATCHING_SHARE)
        return self._plan

    def _checked(self, solution: Solution) -> Plan:
        plan = self._core.plan(solution, self._options)
        report = check(self._problem, plan)
        if not report.ok:
            raise InternalError(f"The search made a plan that breaks a rule: {report.faults[0]}")
        return plan

    def _report(self, phase: str, fraction: float, plan: Plan | None) -> None:
        if self._on_progress:
            elapsed, iterations = self._budget.elapsed, self._course.iterations
            self._on_progress(
                Progress(phase=phase, fraction=fraction, elapsed_s=elapsed, iterations=iterations, plan=plan)
            )
