"""The values that a single field may take."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NamedTuple

from solver._wording import listed, quoted

# Within these, sums, products and quotients of the input stay far from overflow.
LARGEST = 1e12
SMALLEST = 1e-6

POLICIES = ("partial", "full", "minimal", "conservative")
POLICY_FORMS = (*POLICIES, "fixed:PERCENT")


class Complaint(NamedTuple):
    """What is wrong with a value, and what to do about it."""

    message: str
    remedy: str


def is_number(value: object) -> bool:
    """Whether the value is a real number. numpy's count; True and False do not."""
    return type(value) in (float, int) or (isinstance(value, Real) and not isinstance(value, bool))


@dataclass(frozen=True)
class Limits:
    """A range of numbers, and the words that ask for one."""

    wanted: str
    low: float = 0.0
    high: float = LARGEST
    whole: bool = False
    integer_type: bool = False
    unlimited: bool = False
    optional: bool = False

    def complaint(self, value: Any) -> Complaint | None:  # noqa: ANN401
        """What is wrong with the value, if anything."""
        if value is None and self.optional:
            return None
        if not is_number(value) or value != value:
            message = "A value is missing." if value is None else f"{quoted(value)} is not a number."
        elif value == math.inf:
            if self.unlimited:
                return None
            message = "This cannot be unlimited."
        elif value < self.low:
            message = f"{_shown(value)} is {'negative' if value < 0 <= self.low else 'too small'}."
        elif value > self.high:
            message = f"{_shown(value)} is too large."
        elif (self.whole and value != int(value)) or (self.integer_type and not isinstance(value, Integral)):
            message = f"{value} is not a whole number."
        else:
            return None
        return Complaint(message, f"Give {self.wanted}.")


def _shown(value: float) -> str:
    return quoted(value) if isinstance(value, int) else f"{float(value):.12g}"


AMOUNT = Limits("a number from 0 to 10^12")
OPTIONAL_AMOUNT = Limits(AMOUNT.wanted, optional=True)
CEILING = Limits("a number from 0 to 10^12, or no limit", unlimited=True)
OPTIONAL_CEILING = Limits(CEILING.wanted, unlimited=True, optional=True)
POSITIVE = Limits("a number above 0", low=SMALLEST)
OPTIONAL_POSITIVE = Limits(POSITIVE.wanted, low=SMALLEST, optional=True)
POSITIVE_CEILING = Limits("a number above 0, or no limit", low=SMALLEST, unlimited=True)
COUNT = Limits('a whole number, or "unlimited"', whole=True, unlimited=True)
PLUGS = Limits("a whole number from 1 up", low=1, whole=True, optional=True)
PERCENT = Limits("a percentage from 0 to 100", high=100)
TIME = Limits("a time from 00:00 on")
OPTIONAL_TIME = Limits(TIME.wanted, optional=True)
DEADLINE = Limits("a time from 00:00 on, or no limit", unlimited=True)
LATITUDE = Limits("a latitude from -90 to 90, and see that lat and lon are not swapped", -90, 90, optional=True)
LONGITUDE = Limits("a longitude from -180 to 180", -180, 180, optional=True)
COORDINATE = Limits("a coordinate in km", low=-LARGEST, optional=True)
ELEVATION = Limits("a height in metres", low=-LARGEST)


def fixed_percent(policy: str) -> float | None:
    """The share of the battery in a policy such as "fixed:30", or None if it is not one."""
    found = re.fullmatch(r"fixed:([0-9]{1,3}(?:\.[0-9]{1,6})?)", policy)
    return float(found[1]) if found and 0 < float(found[1]) <= 100 else None


def policy_complaint(policy: object) -> Complaint | None:
    """What is wrong with the name of a charging policy, if anything."""
    if isinstance(policy, str) and (policy in POLICIES or fixed_percent(policy)):
        return None
    if isinstance(policy, str) and policy.startswith("fixed"):
        return Complaint(f"{quoted(policy)} names no percentage above 0 and up to 100.", 'Write it like "fixed:30".')
    return Complaint(f"{quoted(policy)} is not a charging policy.", f"Use {listed(map(quoted, POLICY_FORMS))}.")
