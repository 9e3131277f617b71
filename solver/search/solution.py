"""Orders of stops, as the cores hand them to the rest of the search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

Layout = frozenset[int]
"""The nodes of the candidate sites that are built."""


class Tour(NamedTuple):
    """One vehicle's stops, by node. Requests are the lowest nodes."""

    kind: int
    stops: tuple[int, ...]
    cost: float


def read_tours(flat: list[int], costs: Sequence[float]) -> list[Tour]:
    """Tours from the kernels' form: for each its kind, its length and its stops."""
    tours, read = [], 0
    for cost in costs:
        end = read + 2 + flat[read + 1]
        tours.append(Tour(flat[read], tuple(flat[read + 2 : end]), cost))
        read = end
    return tours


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

    def without(self, tour: Tour, requests: int) -> Solution:
        """The same sites and other tours, with the tour's requests unserved."""
        absent = self.absent + sum(node < requests for node in tour.stops)
        return replace(self, tours=[other for other in self.tours if other is not tour], absent=absent)

    def missing(self, requests: int) -> list[int]:
        """The requests that no tour serves."""
        return sorted(set(range(requests)).difference(*(tour.stops for tour in self.tours)))
