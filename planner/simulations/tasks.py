"""The Celery task of comparisons."""

from __future__ import annotations

from celery import Task

from planner.celery import app
from planner.runs.taking import take_jobs
from planner.simulations.models import Comparison


@app.task(name=Comparison.task, bind=True)  # type: ignore[untyped-decorator]
def compare(task: Task, comparison_id: int) -> None:
    take_jobs(task.request.hostname)
