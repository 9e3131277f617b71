"""Turning a plan into a running day."""

from __future__ import annotations

import math
from dataclasses import replace

from solver.check import check
from solver.errors import Fault, InputError
from solver.live.fleet import vehicle_id, with_spares
from solver.live.nouns import DayVehicle
from solver.live.repair import repaired
from solver.live.state import ACCEPTED, REFUSED, Fate, State
from solver.plan import Plan
from solver.problem import Problem


def started(problem: Problem, plan: Plan, now: float, recall: float | None) -> State:
    """The problem is under the day's rules. It runs from midnight, so a late start is the same day, only later."""
    if faults := check(problem, plan).faults:
        raise InputError(Fault(message=f"The plan does not fit the problem. {fault}") for fault in faults)
    rows, vehicles = {row.id: row for row in problem.vehicles}, dict[str, DayVehicle]()
    for route in plan.routes:
        key = vehicle_id(rows[route.vehicle], vehicles, rows)
        vehicles[key] = DayVehicle(id=key, row=route.vehicle, stops=tuple(route.stops))
    fates = dict.fromkeys((request.id for request in problem.requests), Fate(ACCEPTED))
    fates |= {entry.id: Fate(REFUSED, entry.reason, entry.cause) for entry in plan.unserved}
    recall = _usual_recall(problem, plan) if recall is None else recall
    state = with_spares(State(problem=problem, now=0.0, recall=recall, vehicles=tuple(vehicles.values()), fates=fates))
    order = {key: number for number, key in enumerate(rows)}
    state = state.but(vehicles=tuple(sorted(state.vehicles, key=lambda vehicle: order[vehicle.row])))
    state = state.with_entry("start", f"The day began, with {problem.settings.charging} charging.")
    state = repaired(state, state, list(vehicles))
    log = tuple(replace(entry, at_min=now) for entry in state.log)
    return state.but(now=now, log=log, alerts=tuple(replace(alert, raised_min=now) for alert in state.alerts))


def _usual_recall(problem: Problem, plan: Plan) -> float:
    """The end of the last shift or, where shifts have none, of the plan's last route."""
    closes = {depot.id: depot.closes for depot in problem.depots}
    limits = (min(row.shift_end, max(closes[end] for end in row.ends)) for row in problem.vehicles)
    ends = (route.stops[-1].start_min for route in plan.routes)
    return max([*(limit for limit in limits if limit < math.inf), *ends], default=0.0)
