"""The limit on what one team may have in the queue."""

from __future__ import annotations

from rest_framework.exceptions import APIException

from planner import limits
from planner.runs.models import ACTIVE, kinds
from planner.scenarios.models import Scenario


class QueueFull(APIException):
    status_code = 429


def require_room(scenario: Scenario) -> None:
    """Raises `QueueFull` unless the scenario's team may start one more run, study or comparison."""
    of_team = {kind: kind.all().filter(status__in=ACTIVE, **{kind.team_path: scenario.team_id}) for kind in kinds()}
    count = sum(jobs.order_by().values(kind.whole).distinct().count() for kind, jobs in of_team.items())
    if count >= limits.QUEUED_JOBS.value:
        remedy = limits.QUEUED_JOBS.remedy("Stop some, wait for them")
        raise QueueFull(f"Your team has {count} runs, studies and comparisons under way, which is the limit. {remedy}")
