"""How the plans of two runs differ."""

from __future__ import annotations

from planner.runs.details import describe, labels_of
from planner.runs.shown import Shown
from planner.scenarios.places import Json
from solver.editing.changes import changed_requests, pair_routes, routes_by_request


def differences(first: Shown, second: Shown) -> Json:
    """The figures of both plans, and each request that they treat differently."""
    totals = [describe(side.problem, side.plan)["totals"] for side in (first, second)]
    figures = {}
    for name in totals[0]:
        one, other = (side[name] for side in totals)
        figures[name] = {"first": one, "second": other, "difference": None if None in (one, other) else other - one}
    pairs = pair_routes(first.plan.routes, second.plan.routes)
    requests = _requests(first, second)
    return {
        "first": first.run.pk,
        "second": second.run.pk,
        "plan_versions": [first.run.plan_version, second.run.plan_version],
        "figures": figures,
        "changed": sum(request["change"] == "vehicle" for request in requests),
        "requests": requests,
        "same_vehicle": [pairs.get(index) for index in range(len(second.plan.routes))],
    }


def _requests(first: Shown, second: Shown) -> list[Json]:
    before, after = _whereabouts(first), _whereabouts(second)
    moved = set(changed_requests(first.plan, second.plan))
    names = {request.id: request.name for side in (first, second) for request in side.problem.requests}
    found = []
    for id, name in names.items():
        was, now = before.get(id), after.get(id)
        if change := "vehicle" if id in moved else _other_change(was, now):
            found.append({"id": id, "name": name, "change": change, "first": was, "second": now})
    return sorted(found, key=lambda request: request["change"] != "vehicle")


def _other_change(was: Json | None, now: Json | None) -> str:
    if was is None or now is None:
        return "added" if was is None else "removed"
    if (was["route"] is None) == (now["route"] is None):
        return ""
    return "served" if was["route"] is None else "unserved"


def _whereabouts(side: Shown) -> dict[str, Json]:
    labels = labels_of(side.problem, side.plan)
    places: dict[str, Json] = {left.id: {"route": None, "label": None} for left in side.plan.unserved}
    return places | {id: {"route": n, "label": labels[n]} for id, n in routes_by_request(side.plan.routes).items()}
