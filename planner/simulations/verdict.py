"""Which policy accepts the most bookings, and whether its lead is more than chance.

A seed gives every policy the same bookings, so the test is a paired t-test. The settings of one seed share rides, and
so count as one observation.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean, stdev
from typing import Any, NamedTuple

from solver._wording import counted, listed

Figures = Mapping[str, Any]

FEWEST_SEEDS = 3
"""Shares of a few bookings are coarse, so two seeds too often agree by chance."""
_TIE = 1e-9
# Student's t for a two-sided 95% interval, by degrees of freedom. Between entries, the larger value is used.
_T = {2: 4.303, 3: 3.183, 4: 2.777, 5: 2.571, 6: 2.447, 7: 2.365, 8: 2.307, 9: 2.263, 11: 2.201, 14: 2.145}
_T |= {19: 2.094, 29: 2.046, 49: 2.010}


class _Lead(NamedTuple):
    over: str
    mean: float
    margin: float | None

    @property
    def is_clear(self) -> bool:
        return self.margin is not None and self.mean > self.margin + _TIE


def verdict(policies: Sequence[str], days: Sequence[Figures]) -> dict[str, Any] | None:
    """From the days of whole seeds. None if there are none, or no two policies to compare."""
    accepted = _by_seed(policies, days, "acceptance")
    if len(policies) < 2 or not (seeds := len(accepted[policies[0]])):
        return None
    best = max(policies, key=lambda policy: fmean(accepted[policy]))
    leads = [_lead(accepted, best, policy) for policy in policies if policy != best]
    share = f"{fmean(accepted[best]):.1%}"
    beyond_noise = all(lead.is_clear for lead in leads)
    if tied := [lead.over for lead in leads if lead.mean < _TIE]:
        names = listed((policy for policy in policies if policy in (best, *tied)), "and")
        clauses = [f"No policy does best: over {counted(seeds, 'seed')}, {names} each accept {share} of the bookings"]
    else:
        least_sure = min(leads, key=lambda lead: lead.mean - (lead.margin or 0))
        clauses = [f"{best.capitalize()} accepts the most bookings, {share}, {_judgement(least_sure, seeds)}"]
    if not beyond_noise and (behind := [lead.over for lead in leads if lead.is_clear]):
        clauses.append(f"{listed(behind, 'and')} {'is' if len(behind) == 1 else 'are'} clearly behind")
    if not tied and (most := _serves_more(policies, days, best)):
        clauses.append(f"{most} serves more rides in all")
    sentence = "; ".join(clauses) + "."
    return {"best": None if tied else best, "beyond_noise": beyond_noise, "seeds": seeds, "sentence": sentence}


def margin(values: Sequence[float]) -> float | None:
    """Half the width of the 95% confidence interval of the mean."""
    if len(values) < FEWEST_SEEDS:
        return None
    t = _T[max(freedom for freedom in _T if freedom < len(values))]
    return t * stdev(values) / math.sqrt(len(values))


def _by_seed(policies: Sequence[str], days: Sequence[Figures], measure: str) -> dict[str, list[float]]:
    """For each policy and seed, the mean over the settings."""
    found: dict[str, dict[int, list[float]]] = {policy: defaultdict(list) for policy in policies}
    for day in days:
        if day[measure] is not None:
            found[day["policy"]][day["seed"]].append(day[measure])
    return {policy: [fmean(values) for values in seeds.values()] for policy, seeds in found.items()}


def _lead(accepted: Mapping[str, list[float]], best: str, other: str) -> _Lead:
    gaps = [ours - theirs for ours, theirs in zip(accepted[best], accepted[other], strict=True)]
    return _Lead(other, fmean(gaps), margin(gaps))


def _judgement(lead: _Lead, seeds: int) -> str:
    noise = f"the noise of {counted(seeds, 'seed')}"
    if lead.margin is None:
        return f"but it takes {FEWEST_SEEDS} seeds to tell its lead over {lead.over} from noise"
    size = f"its lead over {lead.over} ({100 * lead.mean:.1f} ± {100 * lead.margin:.1f} points)"
    return f"and {size} is beyond {noise}" if lead.is_clear else f"but {size} is within {noise}"


def _serves_more(policies: Sequence[str], days: Sequence[Figures], best: str) -> str | None:
    """A policy that serves fewer of the rides known in advance has more room for bookings, which is no merit."""
    served = {policy: fmean(shares) for policy, shares in _by_seed(policies, days, "served_share").items()}
    most = max(policies, key=served.__getitem__)
    return most if served[most] > served[best] + _TIE else None
