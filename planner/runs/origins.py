"""What a run says about the earlier one that it was made from."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from planner.runs.models import Run
from solver.editing.changes import changed_requests
from solver.plan import Plan, Route

MOVE, REPLAN, FREE_REPLAN = "move", "replan", "free_replan"


def origin(earlier: Run, edit: str) -> dict[str, Any]:
    """`Run.origin` until there is an `outcome`."""
    return {"run": earlier.pk, "edit": edit, "changed": None, "locked": []}


def outcome(before: Plan, after: Plan, locked: Collection[int]) -> dict[str, Any]:
    """How many requests changed vehicle, and the indices that the locked routes have now."""
    kept = {_identity(before.routes[index]) for index in locked}
    return {
        "changed": len(changed_requests(before, after)),
        "locked": [index for index, route in enumerate(after.routes) if _identity(route) in kept],
    }


def _identity(route: Route) -> tuple[str, ...]:
    return route.vehicle, *(stop.id for stop in route.stops)
