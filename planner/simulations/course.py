"""Starting, stopping and deleting a comparison."""

from __future__ import annotations

from dataclasses import asdict

from django.db import transaction

from planner.roads.survey import goes_by_road
from planner.runs import queue
from planner.runs.admission import require_room
from planner.runs.models import ACTIVE, Status
from planner.scenarios import storage
from planner.scenarios.models import Scenario
from planner.scenarios.remembering import problem_of
from planner.simulations.design import Design
from planner.simulations.models import Comparison, Snapshot
from solver._memory import refuse_oversized
from solver.formats import problem_to_tables


def start(scenario: Scenario, design: Design, *, roads: bool | None = None) -> Comparison:
    """Queue a comparison on the scenario as it is now. One that is unfit for it raises `InputError`.

    It goes by road where it can, unless `roads` is false.
    """
    require_room(scenario)
    problem, revision = problem_of(scenario), scenario.revision
    refuse_oversized(problem, elsewhere=True)
    design.check(problem)
    tables, by_road = problem_to_tables(problem), goes_by_road(problem, wanted=roads)
    with storage.locked(scenario):
        comparison = Comparison.objects.create(
            scenario=scenario,
            scenario_revision=revision,
            options=asdict(design),
            roads=by_road,
            days_planned=len(design.trials),
        )
        Snapshot.objects.create(comparison=comparison, tables=tables)
        queue.announce(comparison, Comparison, comparison.pk)
    return comparison


def stop(comparison_id: int) -> None:
    """End a comparison at once, keeping its finished days. Its worker notices at the next heartbeat."""
    Comparison.objects.filter(pk=comparison_id, status__in=ACTIVE).end(Status.STOPPED, stop_requested=True)


@transaction.atomic
def delete(comparison_id: int) -> None:
    """Stopping first locks the row, so that no day is added while the others are deleted."""
    stop(comparison_id)
    Comparison.objects.filter(pk=comparison_id).delete()
