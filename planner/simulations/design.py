"""Which days a comparison simulates, and in what order (Gilbert 2021, section 6.2)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.errors import Fault, InputError
from solver.options import Options
from solver.problem import Problem

POLICIES = ("full", "minimal", "conservative", "partial")
UNLIMITED = "unlimited"
DEFAULT_SECONDS = 2.0


class Setting(NamedTuple):
    """When rides are booked. With neither figure, it is at their own `booked_at`."""

    dynamism: float | None
    lead_time_min: float | None


class Trial(NamedTuple):
    """One day to simulate."""

    seed: int
    setting: Setting
    policy: str


@dataclass(frozen=True, kw_only=True)
class Design:
    """The options of a comparison. The default settings are the seven of the paper's Tables 1 and 2."""

    policies: Sequence[str] = POLICIES[:3]
    dynamisms: Sequence[float] = (0.2, 0.5, 0.8, 1.0)
    at_lead_time_min: float = 60.0
    lead_times_min: Sequence[float] = (10.0, 45.0, 60.0, 90.0)
    at_dynamism: float = 0.5
    use_booked_at: bool = False
    seeds: int = 5
    seed: int = 1
    time_limit_s: float | None = DEFAULT_SECONDS
    iterations: int | None = None
    site_visits: int | str | None = None

    @property
    def series(self) -> dict[str, list[Setting]]:
        """The settings of each table, by what varies in it."""
        if self.use_booked_at:
            return {"booked_at": [Setting(None, None)]}
        series = {
            "dynamism": [Setting(share, self.at_lead_time_min) for share in self.dynamisms],
            "lead_time_min": [Setting(self.at_dynamism, lead) for lead in self.lead_times_min],
        }
        return {varied: settings for varied, settings in series.items() if settings}

    @property
    def settings(self) -> list[Setting]:
        """Each once, though it be in both tables."""
        return list(dict.fromkeys(setting for settings in self.series.values() for setting in settings))

    @property
    def trials(self) -> list[Trial]:
        """Seed by seed, with the policies side by side, so that the first days can be compared already.

        Stored comparisons resume by their place in this order.
        """
        seeds, settings = range(self.seed, self.seed + self.seeds), self.settings
        return [Trial(seed, setting, policy) for seed in seeds for setting in settings for policy in self.policies]

    def options_of(self, trial: Trial) -> Options:
        return Options(
            time_limit_s=self.time_limit_s,
            iterations=self.iterations,
            seed=trial.seed,
            charging=trial.policy,
            site_visits=math.inf if isinstance(self.site_visits, str) else self.site_visits,
        )

    def check(self, problem: Problem) -> None:
        """Raise `InputError` if there would be nothing to compare."""
        if fault := self._fault(problem):
            raise InputError([fault])

    def _fault(self, problem: Problem) -> Fault | None:
        if not problem.has_rides:
            return Fault(message="Only rides can be simulated.", remedy="Give each request a drop-off.")
        if self.use_booked_at:
            if any(request.booked_at is not None for request in problem.requests):
                return None
            remedy = "Fill in that column of the requests, or draw the bookings at random."
            return Fault(column="use_booked_at", message="No ride has a booked_at.", remedy=remedy)
        if any(round((setting.dynamism or 0) * len(problem.requests)) for setting in self.settings):
            return None
        message = "No ride would be booked during the day."
        return Fault(column="dynamisms", message=message, remedy="Give a share that comes to at least one ride.")
