from datetime import datetime, timedelta

import pytest
from django.utils import timezone

from planner.dispatch import improving
from planner.dispatch.models import LiveDay
from planner.runs.models import Run, Status, Worker
from solver import Day, Recall
from tests.planner.dispatch.line import RIDE


@pytest.fixture
def take_slice(messages, monkeypatch):
    """Looks for due days as a worker with one place does, and carries out what it sends."""
    monkeypatch.setattr(improving, "SLICE_S", 0.02)

    def take():
        Worker.objects.announce("worker", 1, compiled=True)
        improving.send_due()
        sent = messages()
        for day_id, sent_at in sent:
            improving.run_slice(day_id, datetime.fromisoformat(sent_at))
        return len(sent)

    return take


@pytest.fixture
def slow_search(monkeypatch):
    """Makes the search find a day that can be told by its recall at 15:00, after something else has happened."""

    def meanwhile(happen):
        def improve(day, options, from_min):
            happen(from_min)
            return day.report(Recall(at_min=900))

        monkeypatch.setattr(Day, "improve", improve)

    return meanwhile


def test_an_improvement_is_stored_if_nothing_came_between(board, slow_search, take_slice):
    slow_search(lambda from_min: None)
    assert take_slice() == 1
    assert (board.get()["version"], board.get("details/")["recall_min"]) == (2, 900)


def test_a_slow_improvement_loses_to_a_newer_booking(board, slow_search, take_slice):
    slow_search(lambda from_min: board.post("bookings/", RIDE))
    assert take_slice() == 1
    assert (board.statuses(), board.get("details/")["recall_min"]) == ({"ann": "planned", "B1": "planned"}, 1080)
    assert LiveDay.objects.get().improve_at <= timezone.now()


def test_an_improvement_is_dropped_if_the_clock_was_moved_on_meanwhile(board, slow_search, take_slice):
    slow_search(lambda from_min: board.set_clock(now_min=from_min + 1))
    assert (take_slice(), board.get()["version"]) == (1, 1)


def test_an_improvement_is_dropped_if_it_took_too_long(board, slow_search, take_slice, monkeypatch):
    board.set_clock(paused=False)
    later = timezone.now() + timedelta(hours=1)
    slow_search(lambda from_min: monkeypatch.setattr(timezone, "now", lambda: later))
    assert (take_slice(), board.get()["version"]) == (1, 1)


def test_slices_that_gain_nothing_come_ever_more_seldom_until_the_next_booking(board, take_slice, monkeypatch):
    now, pauses = timezone.now(), []
    monkeypatch.setattr(timezone, "now", lambda: now)
    for _ in range(3):
        assert (take_slice(), take_slice()) == (1, 0)
        due = LiveDay.objects.get().improve_at
        pauses.append((due - now).total_seconds())
        now = due
    assert (pauses, take_slice(), board.get()["version"]) == ([4, 8, 16], 1, 1)
    board.post("bookings/", RIDE)
    assert take_slice() == 1


def test_slices_do_not_pile_up_and_a_lost_one_is_replaced(board, messages):
    Worker.objects.announce("worker", 4, compiled=True)
    for _ in range(3):
        improving.send_due()
    ((day_id, sent_at),) = messages()
    LiveDay.objects.update(slice_sent_at=timezone.now() - improving.LOST_AFTER)
    improving.send_due()
    improving.run_slice(day_id, datetime.fromisoformat(sent_at))
    assert (len(messages()), LiveDay.objects.get().idle_slices) == (1, 0)


@pytest.mark.parametrize("status", [Status.QUEUED, Status.RUNNING])
def test_no_slice_takes_the_place_of_a_solve(board, take_slice, status):
    Run.objects.update(status=status)
    assert take_slice() == 0


def test_a_day_that_finds_no_free_place_is_improved_beside_the_solves(board, take_slice):
    Run.objects.update(status=Status.RUNNING)
    LiveDay.objects.update(improve_at=timezone.now() + improving.LOST_AFTER)
    improving.take_overdue()
    assert LiveDay.objects.get().idle_slices == 0
    LiveDay.objects.update(improve_at=timezone.now() - improving.OVERDUE_AFTER)
    improving.take_overdue()
    assert LiveDay.objects.values_list("idle_slices", "slice_sent_at").get() == (1, None)


def test_a_day_with_no_ride_left_is_let_be(board, take_slice):
    board.set_clock(now_min=1000)
    assert (take_slice(), LiveDay.objects.get().improve_at) == (1, None)
