"""Runs that plan again from the plan of an earlier one, on the scenario as it is now."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import solver
from planner.runs.models import Run
from planner.runs.origins import FREE_REPLAN, REPLAN, origin, outcome
from planner.runs.planned import own_problem, run_plan
from solver.editing.keeping import locked_draft
from solver.editing.moving import require_routes
from solver.formats import plan_from_dict, plan_to_dict
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress


@dataclass(frozen=True)
class Start:
    """What a re-plan goes on from. Its snapshot keeps a copy, so the earlier run may be deleted meanwhile."""

    plan: Plan
    locked: Sequence[int]
    origin: dict[str, Any]

    @classmethod
    def of(cls, run: Run, locked: Sequence[int], *, freely: bool) -> Self:
        plan = run_plan(run)
        require_routes(plan, locked)
        return cls(plan, locked, origin(run, FREE_REPLAN if freely else REPLAN))

    @classmethod
    def unpacked(cls, packed: dict[str, Any]) -> Self:
        return cls(plan_from_dict(packed["plan"]), packed["locked"], packed["origin"])

    def packed(self) -> dict[str, Any]:
        return vars(self) | {"plan": plan_to_dict(self.plan)}

    def require_possible(self, problem: Problem) -> None:
        """Raises `InputError` with the rules that the locked routes break."""
        locked_draft(problem, self.plan, self.locked)

    def resumed(self, saved: Plan | None) -> Self:
        """To go on from the plan that an interrupted attempt saved, where the locked routes have other indices."""
        if saved is None:
            return self
        return replace(self, plan=saved, locked=outcome(self.plan, saved, self.locked)["locked"])

    def solve(
        self,
        problem: Problem,
        options: Options,
        on_progress: Callable[[Progress], None],
        *,
        should_stop: Callable[[], bool],
    ) -> Plan:
        """In the place of `solver.solve`."""
        freely = self.origin["edit"] == FREE_REPLAN
        return solver.replan(
            problem, self.plan, options, on_progress, locked=self.locked, freely=freely, should_stop=should_stop
        ).plan

    def origin_of(self, plan: Plan) -> dict[str, Any]:
        """`Run.origin` for a run with this plan."""
        return self.origin | outcome(self.plan, plan, self.locked)


def chosen_policy(run: Run) -> str | None:
    """The run's charging policy, unless it only followed the scenario's setting, which may have changed since."""
    policy: str | None = run.options.get("charging")
    return None if policy == own_problem(run).settings.charging else policy
