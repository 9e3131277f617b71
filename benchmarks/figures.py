"""Printing measurements."""

from __future__ import annotations

import statistics
import sys


def show(name: str, values: list[float], digits: int) -> None:
    """Print the median and the range."""
    low, middle, high = (f"{value:,.{digits}f}" for value in (min(values), statistics.median(values), max(values)))
    print(f"{name:48}{middle:>9}" + (f"   ({low} to {high})" if len(values) > 1 else ""), flush=True)


def megabytes(max_rss: int) -> float:
    """A peak of resident memory, from the unit in which this system reports it."""
    return max_rss * (1 if sys.platform == "darwin" else 1024) / 1e6
