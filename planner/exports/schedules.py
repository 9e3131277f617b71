"""A run's plan as the schedule that every file and sheet is made from."""

from __future__ import annotations

from dataclasses import replace

from planner.api.errors import Missing
from planner.runs.models import Run
from planner.runs.planned import leg_lines, plan_problem, run_distances, run_plan
from solver.exports.schedule import Schedule, make_schedule


def schedule_of(run: Run, *, drawn: bool = False) -> Schedule:
    """The plan of a run that has one, on the problem that it was made for. `drawn` adds the lines of its legs."""
    plan = run_plan(run)
    return make_schedule(
        plan_problem(run, plan),
        plan,
        title=f"{run.scenario.name}, run {run.pk}",
        distances=run_distances(run)["text"],
        lines=leg_lines(run) if drawn else (),
    )


def only_route(schedule: Schedule, number: str) -> Schedule:
    """The schedule of the route with this number, or of all if it is blank."""
    if not number:
        return schedule
    if duties := [duty for duty in schedule.duties if str(duty.number) == number]:
        return replace(schedule, duties=duties, unserved=())
    raise Missing("The plan has no such route.")
