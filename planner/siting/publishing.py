"""Storing a study's findings: the report, and the joint plan as a finished run, which the Plan screen can show."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from django.db.models import Sum
from django.utils import timezone

from planner.roads.distances import describe_distances
from planner.roads.network import Network
from planner.roads.points import trips_of
from planner.runs import models as runs
from planner.runs.figures import key_figures
from planner.runs.plan_text import plan_to_text
from planner.runs.roads import lines_of
from planner.siting.models import Part, Study
from planner.siting.parts import cut
from planner.siting.roads import road_warnings
from solver.check import check
from solver.formats import Tables, problem_to_tables
from solver.plan import Plan
from solver.problem import Problem
from solver.siting import results
from solver.siting.design import Design
from solver.siting.document import study_to_dict


class Result(NamedTuple):
    """A plan as a finished run stores it."""

    run_fields: dict[str, Any]
    tables: Tables
    """With the forced sites written in."""
    network: bytes | None


class Publication(NamedTuple):
    """All that is to be stored, made ready before the lock is taken."""

    report: dict[str, Any]
    figures: dict[str, Any]
    whole: Result | None
    """None for a joint study."""
    parts: dict[str, Result]
    """By prefix, for the teams of a joint study that have requests."""


def prepare(
    design: Design, found: results.Study, network: Network | None = None, parts: Iterable[Part] = ()
) -> Publication:
    """The findings as they are stored. The design is of the scenario's own tables, without the `network`'s legs."""
    own = design.problem_of(design.joint)
    if network:
        found = replace(found, options=design.options, warnings=[*road_warnings(own, network), *found.warnings])
    report = study_to_dict(design.problem, found)
    figures = {name: report[name] for name in ("cost", "site_cost", "alone_cost", "saving")}
    unserved = [*found.plan.unserved, *(network.unserved(own) if network else ())]
    figures |= {"opened": len(found.plan.opened), "unserved": len(unserved)}
    cuts = {part.prefix: cut(own, found.plan, network, part.prefix) for part in parts}
    whole = None if cuts else _result(own, found.plan, network)
    return Publication(report, figures, whole, {prefix: _result(*one) for prefix, one in cuts.items() if one})


def _result(own: Problem, plan: Plan, network: Network | None) -> Result:
    problem = own
    if network:
        problem, plan = network.to_check(own, trips_of(plan)), network.completed(own, plan)
    checked = check(problem, plan)
    run_fields = {
        "options": {name: getattr(plan.options, name) for name in ("time_limit_s", "charging", "seed", "threads")},
        "figures": key_figures(problem, plan, checked),
        "plan": plan_to_text(plan, checked),
        "roads": network is not None,
        "distances": describe_distances(own, by_road=network is not None),
        "lines": lines_of(own, plan) if network else None,
    }
    return Result(run_fields, problem_to_tables(own), network.packed() if network else None)


def publish(study_id: int, publication: Publication) -> None:
    """Store the findings of a `locked` study, and drop its steps' plans, which are of no more use."""
    study, report = Study.objects.get(pk=study_id), publication.report
    run = _store(study, study, publication.whole)
    for part in study.parts.select_for_update():  # which a guest who deletes its scenario has to wait for
        depots = [
            depot | {"id": depot["id"].removeprefix(part.prefix)}
            for depot in report["depots"]
            if depot["id"].startswith(part.prefix)
        ]
        own_run = _store(study, part, publication.parts.get(part.prefix))
        Part.objects.filter(pk=part.pk).update(depots=depots, run=own_run)
    shared = report | {"depots": []} if study.is_joint else report
    Study.objects.filter(pk=study_id).update(report=shared, figures=publication.figures, run=run)
    study.steps.update(plan="")


def _store(study: Study, source: Study | Part, result: Result | None) -> runs.Run | None:
    """The run goes to the scenario that its rows came from, and so to the team that knows them."""
    if result is None or source.scenario_id is None:
        return None
    run = runs.Run.objects.create(
        scenario_id=source.scenario_id,
        scenario_revision=source.scenario_revision,
        status=runs.Status.FINISHED,
        phase=runs.Phase.DONE,
        progress=1.0,
        started_at=study.created_at,
        finished_at=timezone.now(),
        plan_version=1,
        **study.steps.aggregate(elapsed_s=Sum("elapsed_s"), iterations=Sum("iterations")),
        **result.run_fields,
    )
    runs.Snapshot.objects.create(run=run, tables=result.tables, network=result.network)
    return run
