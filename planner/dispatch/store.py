"""Opening a stored day, and changing it by compare-and-swap. No database lock is held while a change is worked out."""

from __future__ import annotations

import json
import threading
from collections import OrderedDict
from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from planner.dispatch.errors import Conflict, TryAgain
from planner.dispatch.models import LiveDay, Origin
from planner.dispatch.receipts import Answer, Call
from planner.roads.network import Network
from solver import Day, Problem
from solver.formats import problem_from_tables

MOST_ATTEMPTS = 8
_MOST_OPEN = 8

_open: OrderedDict[tuple[int, datetime], tuple[int, Day]] = OrderedDict()
_open_lock = threading.Lock()
_turns = [threading.Lock() for _ in range(16)]
"""Threads of one process take turns at a day, which spares them work that would only be thrown away."""


class Present(NamedTuple):
    """A row, and the day of its version, advanced to the time on its clock."""

    row: LiveDay
    day: Day


def present(day_id: int) -> Present:
    """Raises `Http404` for a day that has been deleted."""
    row = get_object_or_404(LiveDay.objects.without_state(), pk=day_id)
    version, day = _open.get((row.pk, row.created_at), (0, None))
    if day is None or version != row.version:
        row = get_object_or_404(LiveDay.objects.select_related("scenario"), pk=day_id)
        day = Day.from_dict(_problem(row.pk, row.created_at), json.loads(row.state))
        keep_open(row, row.version, day)
    return Present(row, day.advance(row.minutes_at(timezone.now())))


def change(day_id: int, step: Callable[[Present], tuple[Day, Answer]], call: Call) -> Answer:
    """Store what the step makes of the day, with its answer. If another writer comes first, the step is taken anew."""
    with _turns[day_id % len(_turns)]:
        for _ in range(MOST_ATTEMPTS):
            # In this order, a twin of this call has either left its receipt or will spoil the swap.
            before = present(day_id)
            if earlier := call.earlier_answer(day_id):
                return earlier
            refuse_if_ended(before.row)
            day, answer = step(before)
            state = encoded(day)
            with transaction.atomic():
                if is_stored := swap(before.row, day, state):
                    call.record(day_id, answer)
            if is_stored:
                keep_open(before.row, before.row.version + 1, day)
                return answer
    raise busy()


def swap(row: LiveDay, day: Day, state: str, **fields: object) -> bool:
    """Make the day, whose `encoded` form is `state`, the row's next version, unless the row has changed."""
    fields = {"improve_at": timezone.now(), "idle_slices": 0} | fields
    return bool(row.unchanged().update(version=row.version + 1, reached_min=day.now_min, state=state, **fields))


def encoded(day: Day) -> str:
    return json.dumps(day.to_dict(), allow_nan=False, separators=(",", ":"))


def keep_open(row: LiveDay, version: int, day: Day) -> None:
    """Remember a version that is committed. The time tells a restored database's days apart."""
    with _open_lock:
        _open[row.pk, row.created_at] = version, day
        _open.move_to_end((row.pk, row.created_at))
        if len(_open) > _MOST_OPEN:
            _open.popitem(last=False)


def refuse_if_ended(row: LiveDay) -> None:
    if row.ended_at:
        raise Conflict("This day has ended. Nothing was changed.")


def busy() -> TryAgain:
    return TryAgain("The day kept changing meanwhile. Nothing was changed; try again.")


@lru_cache(maxsize=_MOST_OPEN)
def _problem(day_id: int, created_at: datetime) -> Problem:
    origin = get_object_or_404(Origin, day=day_id)
    problem = problem_from_tables(origin.tables)
    return Network.unpacked(origin.network).to_check(problem) if origin.network else problem
