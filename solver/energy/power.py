"""Which of two chargers is the more powerful, for the search and for a siting study alike."""

from __future__ import annotations

import math
from itertools import pairwise

from solver.problem import Charger, Problem

_USUAL_TOP_PCT = 80.0
"""Above this, vehicles seldom charge on the road."""


def mean_kw(problem: Problem, charger: Charger) -> float:
    """The mean power from empty to 80%. A swap counts as the power that would fill the largest battery in its time."""
    if charger.power_kw is not None:
        return charger.power_kw
    if charger.swap_min is not None:
        largest_kwh = max((row.battery_kwh for row in problem.vehicles if row.has_battery), default=0.0)
        return largest_kwh * 60 / charger.swap_min if charger.swap_min else math.inf
    steps = pairwise([(0.0, 0.0), *charger.curve])
    return _USUAL_TOP_PCT / sum(max(0.0, min(top, _USUAL_TOP_PCT) - bottom) / kw for (bottom, _), (top, kw) in steps)
