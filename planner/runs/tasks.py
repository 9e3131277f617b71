"""The Celery task of runs."""

from __future__ import annotations

from celery import Task

from planner.celery import app
from planner.runs.models import Run
from planner.runs.taking import take_jobs


@app.task(name=Run.task, bind=True)  # type: ignore[untyped-decorator]
def solve(task: Task, run_id: int) -> None:
    take_jobs(task.request.hostname)
