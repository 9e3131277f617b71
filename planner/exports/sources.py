"""What a user may export. Every file and sheet is made from one of these two, so they alone decide who sees what."""

from __future__ import annotations

from django.http import Http404
from django.shortcuts import get_object_or_404

from planner.runs.models import Run
from planner.runs.planned import leg_lines, plan_problem, run_distances, run_plan
from planner.scenarios import storage
from planner.scenarios.models import Scenario, Visitor
from solver.exports.schedule import Schedule, make_schedule
from solver.formats import Tables, problem_to_tables


class NoPlan(Http404):
    """The user may see the run, but it has no plan."""


def visible_schedule(user: Visitor, run_id: int, *, drawn: bool = False) -> tuple[Run, Schedule]:
    """A run's plan on the problem that it was made for. `drawn` adds the lines of its legs."""
    run = get_object_or_404(Run.objects.visible_to(user).select_related("scenario"), pk=run_id)
    if not run.plan:
        raise NoPlan("This run has no plan." if run.finished_at else "This run has no plan yet.")
    plan = run_plan(run)
    return run, make_schedule(
        plan_problem(run, plan),
        plan,
        title=f"{run.scenario.name}, run {run.pk}",
        distances=run_distances(run)["text"],
        lines=leg_lines(run) if drawn else (),
    )


def visible_tables(user: Visitor, scenario_id: int) -> tuple[Scenario, Tables]:
    """A scenario's tables as they are now."""
    scenario = get_object_or_404(Scenario.objects.visible_to(user), pk=scenario_id)
    with storage.locked(scenario):
        problem = storage.load(scenario)
    return scenario, problem_to_tables(problem)
