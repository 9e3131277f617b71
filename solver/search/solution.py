"""Orders of stops, as the cores hand them to the rest of the search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

Layout = frozenset[int]
"""The nodes of the candidate sites that are built."""


class Tour(NamedTuple):
    """One vehicle's stops, by node. Requests are the lowest nodes."""

    kind: int
    stops: tuple[int, ...]
    cost: float


@dataclass(frozen=True)
class Solution:
    """Tours that can be driven together."""

    tours: Sequence[Tour]
    absent: int
    """How many requests they leave out."""
    opened: Layout = frozenset()
    rent: float = 0.0
    """What those sites cost."""

    @property
    def cost(self) -> float:
        """Of the tours and the sites."""
        return sum(tour.cost for tour in self.tours) + self.rent

    def rank(self, counts_routes: bool) -> tuple[int, int, float]:
        """Lower is better."""
        return self.absent, len(self.tours) * counts_routes, round(self.cost, 6)

    def missing(self, requests: int) -> list[int]:
        """The requests that no tour serves."""
        return sorted(set(range(requests)).difference(*(tour.stops for tour in self.tours)))
