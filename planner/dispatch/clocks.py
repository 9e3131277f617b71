"""The two clocks that a day can run on. Both give minutes after the midnight at which the day begins."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class RealClock:
    """The clock on the dispatcher's wall, which callers' times go by. It goes on past 24:00."""

    date: date
    zone: ZoneInfo

    def minutes_at(self, moment: datetime) -> float:
        """It waits at 00:00 for its date, and stands still through an hour that is repeated when summer time ends."""
        wall = moment.astimezone(self.zone)
        if wall.fold:
            wall = wall.replace(second=0, microsecond=0)
            while wall.replace(fold=0).utcoffset() != wall.replace(fold=1).utcoffset():
                wall += MINUTE
        return max(0.0, (wall.replace(tzinfo=None) - datetime.combine(self.date, time())) / MINUTE)


@dataclass(frozen=True)
class ReplayClock:
    """It showed `set_min` at `set_at`, and has run `speed` times as fast as a real one since."""

    set_min: float
    set_at: datetime
    speed: float

    def minutes_at(self, moment: datetime) -> float:
        return self.set_min + self.speed * max(0.0, (moment - self.set_at) / MINUTE)


def usual_date(zone: ZoneInfo, moment: datetime, first_min: float, last_min: float) -> date:
    """The date of a plan that runs between these times: today, unless it is a night's plan that is still under way."""
    today = moment.astimezone(zone).date()
    now_min = RealClock(today, zone).minutes_at(moment)
    return today - timedelta(days=1) if now_min < first_min and now_min + 24 * 60 <= last_min else today
