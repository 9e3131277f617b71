"""The Celery task of runs."""

from __future__ import annotations

from celery import Task

from planner.celery import app
from planner.runs.execution import execute
from planner.runs.models import Run


@app.task(name=Run.task, bind=True)  # type: ignore[untyped-decorator]
def solve(task: Task, run_id: int) -> None:
    execute(run_id, task.request.hostname)
