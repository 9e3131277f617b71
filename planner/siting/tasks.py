"""The Celery task of a study's steps."""

from __future__ import annotations

from celery import Task

from planner.celery import app
from planner.siting.execution import execute
from planner.siting.models import Step


@app.task(name=Step.task, bind=True)  # type: ignore[untyped-decorator]
def study_step(task: Task, step_id: int) -> None:
    execute(step_id, task.request.hostname)
