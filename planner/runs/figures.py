"""The key figures of a plan, which a run stores so that polling it stays cheap."""

from __future__ import annotations

from collections.abc import Mapping

from solver.plan import Plan
from solver.problem import Problem
from solver.report import Report


def key_figures(problem: Problem, plan: Plan, report: Report) -> dict[str, float]:
    return {
        "cost": round(plan.objective, 6),
        "km": round(report.km, 6),
        "vehicles": len(plan.routes),
        "served": len(problem.requests) - len(plan.unserved),
        "unserved": len(plan.unserved),
    }


def rank(problem: Problem, figures: Mapping[str, float]) -> tuple[float, float, float]:
    """Of two plans, the one with the lower rank is better."""
    return figures["unserved"], figures["vehicles"] if problem.settings.fewest_vehicles else 0, figures["cost"]
