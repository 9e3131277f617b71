"""Going on with a search that was interrupted, for the time or iterations that it has left."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Self

from planner.runs.claim import Claim
from planner.runs.plan_text import plan_from_text
from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress
from solver.search.budget import Budget


@dataclass(frozen=True)
class Saved:
    """What earlier attempts at a job have left. Without a plan, they count for nothing."""

    plan: Plan | None = None
    fraction: float = 0.0
    elapsed_s: float = 0.0
    iterations: int = 0

    @classmethod
    def of(cls, claim: Claim, plan_field: str) -> Self:
        found = claim.held.filter(elapsed_s__gt=0).values_list(plan_field, "progress", "elapsed_s", "iterations")
        text, *spent = found.first() or ("",)
        return cls(plan_from_text(text), *spent) if text else cls()

    @property
    def starts(self) -> list[Plan]:
        return [self.plan] if self.plan else []

    def rest_of(self, options: Options, problem: Problem) -> Options:
        if self.plan is None:
            return options
        seconds, iterations = Budget(options, len(problem.requests)).seconds, options.iterations
        return replace(
            options,
            time_limit_s=seconds and max(0.0, seconds - self.elapsed_s),
            iterations=iterations and max(0, iterations - self.iterations // options.threads),
        )

    def plus(self, progress: Progress) -> Progress:
        """The progress of all attempts together."""
        return replace(
            progress,
            fraction=self.fraction + (1 - self.fraction) * progress.fraction,
            elapsed_s=self.elapsed_s + progress.elapsed_s,
            iterations=self.iterations + progress.iterations,
        )
