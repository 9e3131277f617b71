"""Orders of stops, as the cores hand them to the rest of the search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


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

    @property
    def cost(self) -> float:
        """The sum over the tours."""
        return sum(tour.cost for tour in self.tours)

    def rank(self, counts_routes: bool) -> tuple[int, int, float]:
        """Lower is better."""
        return self.absent, len(self.tours) * counts_routes, round(self.cost, 6)

    def missing(self, requests: int) -> list[int]:
        """The requests that no tour serves."""
        return sorted(set(range(requests)).difference(*(tour.stops for tour in self.tours)))
