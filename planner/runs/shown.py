"""A run's plan as one user may see it. Screens, comparisons and exports get a run's plan only here."""

from __future__ import annotations

from typing import NamedTuple

from django.shortcuts import get_object_or_404

from planner.accounts.models import Visitor
from planner.api.errors import Missing
from planner.roads.lines import Lines
from planner.runs.models import Run
from planner.runs.planned import plan_problem, run_plan
from solver.plan import Plan
from solver.problem import Problem


class Shown(NamedTuple):
    run: Run
    problem: Problem
    """With only the road legs that the plan rests on."""
    plan: Plan
    lines: Lines | None
    """In the order of the plan's routes."""


def run_with_plan(user: Visitor, run_id: int) -> Run:
    """The run, if the user may see it and it has a plan."""
    run = get_object_or_404(Run.objects.visible_to(user).select_related("scenario"), pk=run_id)
    if not run.plan:
        raise Missing("This run has no plan." if run.finished_at else "This run has no plan yet.")
    return run


def visible_plan(user: Visitor, run_id: int) -> Shown:
    """A run's plan and the problem that it was made for."""
    run = run_with_plan(user, run_id)
    plan = run_plan(run)
    return Shown(run, plan_problem(run, plan), plan, run.lines)
