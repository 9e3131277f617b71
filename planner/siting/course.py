"""Starting a study, moving it from one round to the next, and stopping it.

Whatever makes or ends steps holds the lock on the study's row, so a round begins once, and never after a stop.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction

from planner.roads.distances import describe_distances
from planner.roads.survey import goes_by_road
from planner.runs import queue
from planner.runs.admission import require_room
from planner.runs.models import ACTIVE, Status
from planner.scenarios import storage
from planner.scenarios.models import Scenario
from planner.sharing.pooling import pool
from planner.siting.models import Part, Snapshot, Step, Study
from planner.siting.parts import discreetly
from solver._memory import refuse_oversized
from solver.formats import problem_to_tables
from solver.siting.design import Case, Design
from solver.siting.document import options_to_dict
from solver.siting.options import StudyOptions
from solver.siting.rounds import ROUNDS

ROADS_ROUND = 0


def start(scenario: Scenario, options: StudyOptions, *, roads: bool | None = None) -> Study:
    """Queue a study of the scenario as it is now. One that is unfit for it raises `InputError`.

    It goes by road where it can, unless `roads` is false. Once another team has joined, it is a joint study.
    """
    require_room(scenario)
    (problem, sources), revision = pool(scenario), scenario.revision
    refuse_oversized(problem, elsewhere=True)
    with discreetly(is_joint=bool(sources)):
        design, tables = Design(problem, options), problem_to_tables(problem)
    by_road = goes_by_road(problem, wanted=roads)
    distances = describe_distances(problem, by_road=by_road)
    with storage.locked(scenario):
        study = Study.objects.create(
            scenario=scenario,
            scenario_revision=revision,
            options=options_to_dict(options),
            roads=by_road,
            distances=distances,
            is_joint=bool(sources),
            steps_planned=_steps_planned(design, by_road=by_road),
        )
        Snapshot.objects.create(study=study, tables=tables)
        Part.objects.bulk_create(Part(study=study, **source._asdict()) for source in sources)
        _begin_round(study.pk, design, ROADS_ROUND if by_road else 1)
    return study


@contextmanager
def locked(study_id: int) -> Iterator[None]:
    """A transaction in which nobody else ends or makes steps of this study."""
    with transaction.atomic():
        list(Study.objects.select_for_update().filter(pk=study_id).values_list("pk"))
        yield


def advance(step: Step, design: Design) -> None:
    """Begin the next round of a `locked` study, if the step that has just finished was the last of its own."""
    if step.round == ROADS_ROUND:  # with what is cut off, a company or a charger may have gone, and its cases too
        Study.objects.filter(pk=step.study_id).update(steps_planned=_steps_planned(design, by_road=True))
    if not Step.objects.filter(study=step.study_id).exclude(status=Status.FINISHED).exists():
        _begin_round(step.study_id, design, step.round + 1)


def stop(study_id: int) -> None:
    """End a study without a report. Its searches notice at their next heartbeat."""
    with locked(study_id):
        Step.objects.filter(study=study_id, status__in=ACTIVE).end(Status.STOPPED, stop_requested=True)


def _steps_planned(design: Design, *, by_road: bool) -> int:
    return by_road + ROUNDS * len(design.cases) + 1


def _begin_round(study_id: int, design: Design, number: int) -> None:
    cases = [_stored(case) for case in design.cases] if 1 <= number <= ROUNDS else [None]
    steps = Step.objects.bulk_create(Step(study_id=study_id, round=number, case=case) for case in cases)
    queue.announce(f"Round {number} of study {study_id}", Step, *(step.pk for step in steps))


def _stored(case: Case) -> dict[str, Any]:
    return {"companies": sorted(case.group), "price_factor": case.price_factor}


def case_of(stored: dict[str, Any]) -> Case:
    """The case that a step holds."""
    return Case(frozenset(stored["companies"]), stored["price_factor"])
