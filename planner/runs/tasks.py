"""The one Celery task."""

from __future__ import annotations

from celery import Task

from planner.celery import app
from planner.runs.execution import execute
from planner.runs.queue import SOLVE_TASK


@app.task(name=SOLVE_TASK, bind=True)  # type: ignore[untyped-decorator]
def solve(task: Task, run_id: int) -> None:
    execute(run_id, task.request.hostname)
