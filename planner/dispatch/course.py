"""The course of a day: starting it from a plan, setting its clock, ending it, and taking it up after a restart."""

from __future__ import annotations

import math
from datetime import date
from zoneinfo import ZoneInfo

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from planner.dispatch import clocks, kernels, store
from planner.dispatch.errors import Conflict
from planner.dispatch.models import LiveDay, Origin
from planner.runs.models import Run, Snapshot
from planner.runs.planned import own_problem, run_plan, run_problem
from planner.scenarios.places import Json
from solver import Day, Fault, InputError, Plan
from solver._wording import clock

_LOADING_S = 20.0
_LEAD_MIN = 10
"""A replay begins so long before the first vehicle leaves."""
_MOST_DAYS_AWAY = 7


def start(run: Run, fields: Json) -> LiveDay:
    """A day on the run's present plan. The fields are those of `StartSerializer`."""
    if not run.plan:
        raise InputError([Fault(message="This run has no plan to start from.", remedy="Wait for one, or solve again.")])
    if not own_problem(run).has_rides:
        raise InputError([Fault(message="A live day is only for rides.", remedy="Give each request a drop-off.")])
    kernels.require(_LOADING_S)
    problem, plan = run_problem(run), run_plan(run)
    row = LiveDay(scenario_id=run.scenario_id, run=run, roads=run.roads, **_clock_fields(plan, fields))
    now_min = row.minutes_at(timezone.now()) if row.date else row.set_min
    day = Day.start(problem, plan, now_min=now_min, charging=fields["charging"], recall_min=fields["recall_min"])
    row.charging, row.reached_min, row.state = day.problem.settings.charging, day.now_min, store.encoded(day)
    row.set_at = timezone.now()
    with transaction.atomic():
        snapshot = get_object_or_404(Snapshot, run=run)
        row.save()
        Origin.objects.create(day=row, tables=snapshot.tables, network=snapshot.network)
    store.keep_open(row, row.version, day)
    return row


def set_clock(day_id: int, fields: Json) -> None:
    """Pause a replay, change its speed or move it forward. The fields are those of `ClockSerializer`."""
    for _ in range(store.MOST_ATTEMPTS):
        row, moment = get_object_or_404(LiveDay.objects.without_state(), pk=day_id), timezone.now()
        store.refuse_if_ended(row)
        if row.date:
            raise Conflict("This day runs on the real clock, which cannot be set.")
        now_min = row.minutes_at(moment)
        if (wanted := fields.get("now_min", now_min)) < now_min:
            message = f"{clock(wanted)} has passed: it is {clock(math.ceil(now_min))}."
            raise InputError([Fault(column="now_min", message=message, remedy="A day only moves forward.")])
        pace = {name: fields[name] for name in ("speed", "paused") if name in fields}
        if row.unchanged().update(set_min=wanted, set_at=moment, **pace):
            return
    raise store.busy()


def end(day_id: int) -> None:
    """Stop the clock for good. The record stays."""
    for _ in range(store.MOST_ATTEMPTS):
        row, day = store.present(day_id)
        if row.ended_at or store.swap(row, day, store.encoded(day), ended_at=timezone.now(), improve_at=None):
            return
    raise store.busy()


def resume() -> None:
    """For a server that starts with an empty broker: no slice is under way, and a caller may ring at any moment."""
    if LiveDay.objects.running().update(slice_sent_at=None):
        kernels.begin()


def _clock_fields(plan: Plan, fields: Json) -> Json:
    first = min((route.stops[0].depart_min for route in plan.routes), default=0.0)
    if fields["clock"] == "replay":
        usual = max(0, math.floor(first) - _LEAD_MIN)
        start_min = usual if fields.get("start_min") is None else fields["start_min"]
        return {"set_min": start_min, "speed": fields.get("speed", 1.0), "paused": fields.get("paused", False)}
    zone, last = ZoneInfo(fields["time_zone"]), max((route.stops[-1].arrive_min for route in plan.routes), default=0.0)
    chosen: date = fields.get("date") or clocks.usual_date(zone, timezone.now(), first, last)
    if abs((chosen - timezone.localdate(timezone=zone)).days) > _MOST_DAYS_AWAY:
        message = f"{chosen} is more than {_MOST_DAYS_AWAY} days from today."
        raise InputError([Fault(column="date", message=message, remedy="Give a nearer date, or replay the day.")])
    return {"time_zone": fields["time_zone"], "date": chosen}
