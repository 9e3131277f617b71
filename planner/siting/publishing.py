"""Storing a study's findings: the report, and the joint plan as a finished run, which the Plan screen can show."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any, NamedTuple

from django.db.models import Sum
from django.utils import timezone

from planner.roads.distances import describe_distances
from planner.roads.network import Network
from planner.roads.points import trips_of
from planner.runs import models as runs
from planner.runs.figures import key_figures
from planner.runs.roads import lines_of
from planner.siting.models import Step, Study
from planner.siting.roads import road_warnings
from solver.check import check
from solver.formats import Tables, plan_to_dict, problem_to_tables
from solver.siting import results
from solver.siting.design import Design
from solver.siting.document import study_to_dict


class Publication(NamedTuple):
    """All that is to be stored, made ready before the lock is taken."""

    report: dict[str, Any]
    figures: dict[str, Any]
    run_fields: dict[str, Any]
    tables: Tables
    """The joint venture's, with the forced sites written in."""
    network: bytes | None = None


def prepare(design: Design, found: results.Study, network: Network | None = None) -> Publication:
    """The findings as they are stored. The design is of the scenario's own tables, without the `network`'s legs."""
    own = problem = design.problem_of(design.joint)
    plan = found.plan
    if network:
        problem, plan = network.to_check(own, trips_of(plan)), network.completed(own, plan)
        found = replace(found, options=design.options, warnings=[*road_warnings(own, network), *found.warnings])
    report, checked = study_to_dict(design.problem, found), check(problem, plan)
    figures = {name: report[name] for name in ("cost", "site_cost", "alone_cost", "saving")}
    run_fields = {
        "options": {name: getattr(plan.options, name) for name in ("time_limit_s", "charging", "seed", "threads")},
        "figures": key_figures(problem, plan, checked),
        "plan": json.dumps(plan_to_dict(plan, report=checked), allow_nan=False),
        "roads": network is not None,
        "distances": describe_distances(own, by_road=network is not None),
        "lines": lines_of(own, plan) if network else None,
    }
    counts = {"opened": len(plan.opened), "unserved": len(plan.unserved)}
    return Publication(
        report, figures | counts, run_fields, problem_to_tables(own), network.packed() if network else None
    )


def publish(study_id: int, publication: Publication) -> None:
    """Store the findings of a `locked` study, and drop its steps' plans, which are of no more use."""
    study, steps = Study.objects.get(pk=study_id), Step.objects.filter(study=study_id)
    run = runs.Run.objects.create(
        scenario_id=study.scenario_id,
        scenario_revision=study.scenario_revision,
        status=runs.Status.FINISHED,
        phase=runs.Phase.DONE,
        progress=1.0,
        started_at=study.created_at,
        finished_at=timezone.now(),
        plan_version=1,
        **steps.aggregate(elapsed_s=Sum("elapsed_s"), iterations=Sum("iterations")),
        **publication.run_fields,
    )
    runs.Snapshot.objects.create(run=run, tables=publication.tables, network=publication.network)
    Study.objects.filter(pk=study_id).update(report=publication.report, figures=publication.figures, run=run)
    steps.update(plan="")
