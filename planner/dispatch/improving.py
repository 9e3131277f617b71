"""Improving running days in short slices, in the worker places that solves leave free, or else beside them."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime, timedelta

from django.http import Http404
from django.utils import timezone

from planner.dispatch import store
from planner.dispatch.models import LiveDay
from planner.runs import queue, rides_kernels
from planner.runs.models import ACTIVE, Worker, kinds
from planner.runs.rides_compiler import ONE_RIDE
from solver import Day, Options
from solver.solving import compile_kernels

TASK = "voltplan.improve_day"
SLICE_S = 1.0
MARGIN_S = 1.5
"""A slice changes nothing until so long after it should end, which leaves time to store its result."""
LOST_AFTER = timedelta(seconds=60)
OVERDUE_AFTER = timedelta(seconds=5)
SHORTEST_PAUSE_S, LONGEST_PAUSE_S = 2, 300


def send_due() -> None:
    """Hand the days that have waited longest to idle workers. No day has two slices under way."""
    now, running = timezone.now(), LiveDay.objects.running()
    free = running.exclude(slice_sent_at__gt=now - LOST_AFTER)
    due = list(free.filter(improve_at__lte=now).order_by("improve_at").values_list("pk", flat=True))
    if not due or not rides_kernels.are_ready():
        return
    room = _idle_slots() - running.filter(slice_sent_at__gt=now - LOST_AFTER).count()
    for day_id in due[: max(0, room)]:
        if free.filter(pk=day_id).update(slice_sent_at=now):
            queue.nudge(f"Day {day_id}", TASK, day_id, now.isoformat())


def take_overdue() -> None:
    """Improve the day that has waited longest, on this thread, if no place has come free for it in time."""
    now = timezone.now()
    free = LiveDay.objects.running().exclude(slice_sent_at__gt=now - LOST_AFTER)
    overdue = free.filter(improve_at__lte=now - OVERDUE_AFTER)
    day_id = overdue.order_by("improve_at").values_list("pk", flat=True).first()
    if day_id and rides_kernels.are_ready() and overdue.filter(pk=day_id).update(slice_sent_at=now):
        run_slice(day_id, now)


def run_slice(day_id: int, sent_at: datetime) -> None:
    """Carry out one message. One that comes twice, or was given up for lost, does nothing."""
    row, began = LiveDay.objects.filter(pk=day_id), timezone.now()
    if not row.running().filter(slice_sent_at=sent_at).update(slice_sent_at=began):
        return
    try:
        with suppress(Http404):
            compile_kernels(ONE_RIDE)  # loading them must not use up the margin
            _improve(*store.present(day_id))
    except Exception:
        row.update(improve_at=timezone.now() + timedelta(seconds=LONGEST_PAUSE_S))
        raise
    finally:
        row.filter(slice_sent_at=began).update(slice_sent_at=None)


def keep(row: LiveDay, better: Day, from_min: float) -> bool:
    """Store an improvement of the row's version, unless that has changed or the clock has passed `from_min`."""
    state, now = store.encoded(better), timezone.now()
    return row.minutes_at(now) <= from_min and store.swap(row, better, state, improve_at=now + _pause(0))


def _improve(row: LiveDay, day: Day) -> None:
    if not any(ride.status in ("planned", "on_board", "unplaced") for ride in day.rides):
        row.unchanged().update(improve_at=None)
        return
    from_min = max(day.now_min, row.minutes_at(timezone.now() + timedelta(seconds=SLICE_S + MARGIN_S)))
    better = day.improve(Options(time_limit_s=SLICE_S, seed=row.idle_slices), from_min=from_min)
    if better is not day and keep(row, better, from_min):
        store.keep_open(row, row.version + 1, better)
    else:
        row.unchanged().update(idle_slices=row.idle_slices + 1, improve_at=timezone.now() + _pause(row.idle_slices + 1))


def _pause(idle_slices: int) -> timedelta:
    return timedelta(seconds=min(LONGEST_PAUSE_S, SHORTEST_PAUSE_S << min(idle_slices, 16)))


def _idle_slots() -> int:
    return Worker.objects.places() - sum(kind.all().filter(status__in=ACTIVE).count() for kind in kinds())
