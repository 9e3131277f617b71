"""Limits on the size of the input. Each has an environment variable, and a row in docs/limits.md."""

from __future__ import annotations

import os
from dataclasses import dataclass

from solver._wording import quoted
from solver.errors import Fault, InputError

MB = 2**20
_HIGHEST = 10**12


@dataclass(frozen=True)
class Limit:
    """A whole number that an environment variable can change."""

    variable: str
    default: int
    least: int = 1

    @property
    def value(self) -> int:
        """Raises `InputError` if the variable makes no sense."""
        text = os.environ.get(self.variable, "").strip()
        if not text:
            return self.default
        if text.isascii() and text.isdigit() and len(text) < 20 and self.least <= int(text) <= _HIGHEST:
            return int(text)
        message = f"{self.variable} is {quoted(text)}, but must be a whole number from {self.least} to 10^12."
        raise InputError([Fault(message=message, remedy=f"Unset it to get {self.default}.")])

    def remedy(self, first: str) -> str:
        """What the person can do, and then what the operator can."""
        return f"{first}, or have {self.variable} raised."


UNPACKED_MB = Limit("VOLTPLAN_MAX_UNPACKED_MB", 256)
BENCHMARK_MB = Limit("VOLTPLAN_MAX_BENCHMARK_MB", 16)
ROWS = Limit("VOLTPLAN_MAX_ROWS", 2_000_000)
CELLS = Limit("VOLTPLAN_MAX_CELLS", 30_000_000)
COLUMNS = Limit("VOLTPLAN_MAX_COLUMNS", 1_000)
REQUESTS = Limit("VOLTPLAN_MAX_REQUESTS", 100_000)
SITES = Limit("VOLTPLAN_MAX_SITES", 20_000)
OTHER_ROWS = Limit("VOLTPLAN_MAX_OTHER_ROWS", 10_000)
SEARCH_MB = Limit("VOLTPLAN_MAX_SEARCH_MB", 16_384)

ALL = tuple(limit for limit in list(globals().values()) if isinstance(limit, Limit))
