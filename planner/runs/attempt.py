"""One worker's try at one run: a claim that also stores the run's plans."""

from __future__ import annotations

import json
from collections.abc import Callable

from django.db.models import F

from planner.roads.lines import Lines
from planner.runs import figures
from planner.runs.claim import Claim
from planner.runs.models import Run, Status
from planner.runs.roads import missing_lines
from solver.check import check
from solver.formats import plan_from_dict, plan_to_dict
from solver.plan import Plan
from solver.problem import Problem


class Attempt(Claim):
    model = Run

    def offer(
        self, problem: Problem, plan: Plan, draw: Callable[[Plan], Lines] | None = None, **fields: object
    ) -> None:
        """Store the plan, unless the run has a better one from an earlier attempt, or this very one.

        `draw` gives the lines of a plan by road. The `fields` are stored with the plan.
        """
        stored = self.held.values_list("figures", "plan").first()
        if stored is None:
            return
        best, best_text = stored
        report = check(problem, plan)
        offered = figures.key_figures(problem, plan, report)
        text = json.dumps(plan_to_dict(plan, report=report), allow_nan=False)
        if best is None or (text != best_text and figures.rank(problem, offered) <= figures.rank(problem, best)):
            lines = draw(plan) if draw else None
            self.held.update(plan=text, figures=offered, lines=lines, plan_version=F("plan_version") + 1, **fields)

    def complete_lines(self, draw: Callable[[Plan], Lines]) -> None:
        """Draw the stored plan again if it lacks lines."""
        text, lines = self.held.values_list("plan", "lines").first() or ("", None)
        if missing_lines(lines):
            drawn = draw(plan_from_dict(json.loads(text)))
            if missing_lines(drawn) < missing_lines(lines):
                self.held.update(lines=drawn, plan_version=F("plan_version") + 1)

    def finish(self, *, stopped: bool) -> None:
        if stopped:
            self.held.end(Status.STOPPED)
        else:
            self.held.end(Status.FINISHED, progress=1.0)
