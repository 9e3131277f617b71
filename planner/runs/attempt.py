"""One worker's try at one run: a claim that also stores the run's plans."""

from __future__ import annotations

import json

from django.db.models import F

from planner.runs import figures
from planner.runs.claim import Claim
from planner.runs.models import Run, Status
from solver.check import check
from solver.formats import plan_to_dict
from solver.plan import Plan
from solver.problem import Problem


class Attempt(Claim):
    model = Run

    def offer(self, problem: Problem, plan: Plan) -> None:
        """Store the plan, unless the run has a better one from an earlier attempt, or this very one."""
        stored = self.held.values_list("figures", "plan").first()
        if stored is None:
            return
        best, best_text = stored
        report = check(problem, plan)
        offered = figures.key_figures(problem, plan, report)
        text = json.dumps(plan_to_dict(plan, report=report), allow_nan=False)
        if best is None or (text != best_text and figures.rank(problem, offered) <= figures.rank(problem, best)):
            self.held.update(plan=text, figures=offered, plan_version=F("plan_version") + 1)

    def finish(self, *, stopped: bool) -> None:
        if stopped:
            self.held.end(Status.STOPPED)
        else:
            self.held.end(Status.FINISHED, progress=1.0)
