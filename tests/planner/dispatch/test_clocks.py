from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from planner.dispatch.clocks import RealClock, ReplayClock, usual_date
from planner.dispatch.models import LiveDay

BERLIN = ZoneInfo("Europe/Berlin")


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


@pytest.mark.parametrize(
    ("moment", "minutes"),
    [("2026-07-01 06:30", 510), ("2026-07-01 23:30", 1530), ("2026-06-30 21:00", 0)],
    ids=["by day", "past midnight", "the evening before"],
)
def test_a_real_clock_shows_the_time_on_the_dispatchers_wall(moment, minutes):
    assert RealClock(date(2026, 7, 1), BERLIN).minutes_at(utc(moment)) == minutes


@pytest.mark.parametrize(
    ("night", "readings"),
    [("2026-03-29", [60, 90, 180, 210, 240, 270]), ("2026-10-25", [120, 150, 180, 180, 180, 210])],
)
def test_a_real_clock_follows_summer_time_but_never_runs_backwards(night, readings):
    clock = RealClock(date.fromisoformat(night), BERLIN)
    assert [clock.minutes_at(utc(night) + timedelta(minutes=30 * step)) for step in range(6)] == readings


@pytest.mark.parametrize(("first", "last", "day"), [(1320, 1680, 1), (480, 1080, 2), (0, 1680, 2)])
def test_after_midnight_a_nights_plan_is_still_yesterdays(first, last, day):
    assert usual_date(BERLIN, utc("2026-07-01 22:30"), first, last) == date(2026, 7, day)


def test_a_replay_runs_at_its_speed_from_where_it_was_set():
    assert ReplayClock(480, utc("2026-07-01 12:00"), 60).minutes_at(utc("2026-07-01 12:00:30")) == 510


def test_a_day_keeps_its_time_when_the_machines_clock_is_put_back():
    row = LiveDay(date=date(2026, 7, 1), time_zone="Europe/Berlin", reached_min=600)
    assert row.minutes_at(utc("2026-07-01 06:30")) == 600
