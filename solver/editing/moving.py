"""Moving one request to another vehicle."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral

from solver._wording import counted, quoted, suggestion
from solver.check import check
from solver.editing.changes import requests_of
from solver.editing.draft import INSERTING, REORDERING, Draft
from solver.editing.part import Part
from solver.editing.refusals import Refusal
from solver.editing.rules import broken_rules
from solver.errors import Fault, InputError
from solver.exports.schedule import route_labels
from solver.plan import Plan
from solver.problem import Problem, Request


@dataclass(frozen=True, kw_only=True)
class Move:
    """What comes of a move."""

    plan: Plan | None = None
    """None if the move breaks a rule."""
    rules: tuple[str, ...] = ()
    """Of "company", "capacity", "ride_limit", "shift", "window", "site_visits" and "range"."""
    reason: str = ""
    """A sentence for each of the rules."""


def move(problem: Problem, plan: Plan, request: str, route: int | None, vehicle: str | None) -> Move:
    """See `solver.move_request`."""
    if faults := check(problem, plan).faults:
        message = f"The plan does not fit the problem. {faults[0]}"
        raise InputError([Fault(message=message, remedy="Use replan first.")])
    problem = plan.options.applied_to(problem)
    opened = {opening.site: opening.charger for opening in plan.opened}
    draft = Draft(problem, dict(enumerate(plan.routes)), opened, len(plan.routes))
    row = _request(problem, request)
    _require_target(draft, row, route, vehicle)

    vehicles = {one.id: one for one in problem.vehicles}
    labels = list(route_labels([vehicles[one.vehicle] for one in plan.routes]))
    # The request leaves first, which may free a visit to a site or an end depot.
    if (source := draft.key_of.get(request)) is not None:
        relieved = _without(draft, source, row, labels[source])
        if isinstance(relieved, Move):
            return relieved
        draft = relieved
    if route is None:
        spare = vehicles[str(vehicle)]
        moved = _with(draft, [], {spare.id: 1}, row, spare.name or spare.id)
    else:
        moved = _with(draft, [route], {}, row, labels[route])
    if isinstance(moved, Move):
        return moved
    return Move(plan=moved.plan([left for left in plan.unserved if left.id != request], plan.options))


def require_routes(plan: Plan, locked: Collection[int]) -> None:
    """Raises `InputError` unless the plan has all these routes."""
    if faults := [fault for index in locked if (fault := _index_fault("locked", index, len(plan.routes)))]:
        raise InputError(faults)


def _index_fault(column: str, index: object, routes: int) -> Fault | None:
    if isinstance(index, Integral) and not isinstance(index, bool) and 0 <= int(index) < routes:
        return None
    message = f"There is no route {quoted(index)}: the plan has {counted(routes, 'route')}."
    return Fault(column=column, message=message, remedy="Give a route's index, counting from 0.")


def _request(problem: Problem, request: str) -> Request:
    for row in problem.requests:
        if row.id == request:
            return row
    remedy = suggestion(str(request), [row.id for row in problem.requests], "Give a request's id.")
    raise InputError([Fault(column="request", message=f"There is no request {quoted(request)}.", remedy=remedy)])


def _require_target(draft: Draft, request: Request, route: int | None, vehicle: str | None) -> None:
    fault = None
    if (route is None) == (vehicle is None):
        fault = Fault(message="A move needs either a route or a spare vehicle.", remedy="Give one of them.")
    elif route is not None:
        fault = _index_fault("route", route, len(draft.routes))
        if not fault and draft.key_of.get(request.id) == route:
            message = f"{quoted(request.id)} is on that route already."
            fault = Fault(column="route", message=message, remedy="Choose another.")
    elif not isinstance(vehicle, str) or vehicle not in draft.spares:
        remedy = suggestion(str(vehicle), draft.spares, "Choose one of the plan's routes.")
        fault = Fault(column="vehicle", message=f"There is no spare vehicle {quoted(vehicle)}.", remedy=remedy)
    if fault:
        raise InputError([fault])


def _without(draft: Draft, key: int, request: Request, label: str) -> Draft | Move:
    if requests_of(draft.routes[key]) == [request.id] and not draft.problem.settings.exclusive_ends:
        return replace(draft, routes={other: route for other, route in draft.routes.items() if other != key})
    cut = partial(Draft.part, keys=[key], drop=[request.id])
    try:
        if fitted := draft.fitted([key], cut(draft), INSERTING, REORDERING):
            return fitted
    except InputError:  # with exclusive ends, the empty vehicle does not get to its end
        pass
    rules = _broken(draft, cut)
    # A travel table can make the way past a stop longer than the way through it.
    reason = (
        f"Without {quoted(request.name or request.id)}, {label} cannot drive the rest of its route, because of: "
        f"{', '.join(rules).replace('_', ' ')}. Its quickest way leads past that stop."
    )
    return Move(rules=tuple(rules), reason=reason)


def _with(draft: Draft, keys: list[int], spares: dict[str, float], request: Request, label: str) -> Draft | Move:
    cut = partial(Draft.part, keys=keys, add=[request.id], spares=spares)
    part = cut(draft)
    refusal = Refusal(draft.problem, part.problem, label, request)
    if not (rules := refusal.plain_rules()):
        if fitted := draft.fitted(keys, part, INSERTING, REORDERING):
            return fitted
        rules = _broken(draft, cut)
    return Move(rules=tuple(rules), reason=" ".join(map(refusal.sentence, rules)))


def _broken(draft: Draft, cut: Callable[[Draft], Part]) -> list[str]:
    unlimited = draft.problem.with_settings(replace(draft.problem.settings, site_visits=math.inf))
    return broken_rules(cut(draft), cut(replace(draft, problem=unlimited)))
