"""The Celery task of a study's steps."""

from __future__ import annotations

from celery import Task

from planner.celery import app
from planner.runs.taking import take_jobs
from planner.siting.models import Step


@app.task(name=Step.task, bind=True)  # type: ignore[untyped-decorator]
def study_step(task: Task, step_id: int) -> None:
    take_jobs(task.request.hostname)
