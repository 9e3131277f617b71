"""The tables of a comparison, from the days that it has finished."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean, stdev
from typing import Any

from planner.simulations.design import Design, Setting
from planner.simulations.verdict import Figures, verdict

MEASURES = ("acceptance", "served_share", "value_of_information")
ANSWER_TIMES = ("answer_median_ms", "answer_p95_ms", "answer_max_ms")
SPREAD = ("mean", "sd", "min", "max")


def results(design: Design, days: Sequence[Figures]) -> dict[str, Any]:
    """A day counts once every policy has had it, so that the policies are always compared on the same bookings."""
    counted = _whole(days, len(design.policies))
    cells: dict[tuple[Setting, str], list[Figures]] = defaultdict(list)
    for day in counted:
        cells[Setting(day["dynamism"], day["lead_time_min"]), day["policy"]].append(day)
    return {
        "policies": list(design.policies),
        "verdict": verdict(design.policies, _whole(days, len(design.policies) * len(design.settings))),
        "tables": [
            {"varies": varied, "rows": [_row(design, setting, cells) for setting in settings]}
            for varied, settings in design.series.items()
        ],
        "answer_times": {
            policy: _answer_times([day for day in counted if day["policy"] == policy]) for policy in design.policies
        },
    }


def _whole(days: Sequence[Figures], size: int) -> Sequence[Figures]:
    return days[: len(days) - len(days) % size]


def _row(design: Design, setting: Setting, cells: Mapping[tuple[Setting, str], list[Figures]]) -> dict[str, Any]:
    by_policy = {policy: cells.get((setting, policy), []) for policy in design.policies}
    return {
        **setting._asdict(),
        "seeds": len(by_policy[design.policies[0]]),
        "policies": {
            policy: {measure: _spread(_known(days, measure)) for measure in MEASURES} | _answer_times(days)
            for policy, days in by_policy.items()
        },
    }


def _known(days: Sequence[Figures], name: str) -> list[float]:
    return [day[name] for day in days if day[name] is not None]


def _spread(values: list[float]) -> dict[str, float | None] | None:
    if not values:
        return None
    deviation = stdev(values) if len(values) > 1 else None
    return dict(zip(SPREAD, (fmean(values), deviation, min(values), max(values)), strict=True))


def _answer_times(days: Sequence[Figures]) -> dict[str, Any]:
    """The means of the days' medians and 95th percentiles, and the slowest answer of all."""
    medians, highs, slowest = (_known(days, name) for name in ANSWER_TIMES)
    figures = (fmean(medians), fmean(highs), max(slowest)) if medians else (None, None, None)
    return dict(zip(ANSWER_TIMES, figures, strict=True))
