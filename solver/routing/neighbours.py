"""Which requests are near one another: to be removed together, and to share a route."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from solver.jit.records import Floats, Grid, Ints, Table, columns
from solver.routing.data import ANY, NEVER, Leg, Node
from solver.travel import row_blocks

_NEIGHBOURS, _DELIVERY_PARTNERS, _RIDE_PARTNERS = 100, 36, 50
_REQUESTS_PER_PARTNER = 4
"""With fewer, listing the partners' routes takes about as long as trying all routes."""


class Nearness:
    """The requests of other companies come last in every list, as they share no route."""

    def __init__(self, legs: Grid[Leg], nodes: Table[Node], requests: int, are_rides: bool) -> None:
        self._legs, self._requests, self._are_rides = columns(legs), requests, are_rides
        self._companies, self._opens, self._closes = (
            np.array(columns(nodes)[name]) for name in ("company", "opens", "closes")
        )
        self._pickups, self._dropoffs = slice(requests), slice(requests, 2 * requests)
        self.neighbours = self._nearest(self._unlike if are_rides else self._km, min(requests, _NEIGHBOURS))
        """See `Data.neighbours`."""

    def partners(self) -> Ints:
        """See `Data.partners`."""
        count = _RIDE_PARTNERS if self._are_rides else _DELIVERY_PARTNERS
        if self._requests <= _REQUESTS_PER_PARTNER * count:
            return np.zeros((self._requests, 0), np.int64)
        return self._nearest(self._unfit, count) if self._are_rides else self.neighbours[:, :count].copy()

    def _km(self, rows: slice) -> Floats:
        return np.array(self._legs.km[rows, : self._requests])

    def _unlike(self, rows: slice) -> Floats:
        """Rides are alike if they are near at both ends, and begin at about the same time."""
        apart: Floats = self._apart(rows, self._pickups) + self._legs.minutes[self._dropoffs, self._dropoffs][rows]
        return apart

    def _unfit(self, rows: slice) -> Floats:
        """Rides fit into one route if one ends where and when the other begins, or if they are alike."""
        dropoffs = slice(rows.start + self._requests, rows.stop + self._requests)
        in_turn = np.minimum(self._apart(rows, self._dropoffs), self._apart(dropoffs, self._pickups))
        return np.minimum(in_turn, self._unlike(rows) / 3)

    def _apart(self, some: slice, others: slice) -> Floats:
        """The minutes of driving between nodes, and those between their windows."""
        opens, closes = self._opens, self._closes
        gaps = np.maximum(opens[others] - closes[some, None], opens[some, None] - closes[others])
        apart: Floats = self._legs.minutes[some, others] + np.maximum(0.0, gaps)
        return apart

    def _nearest(self, measure: Callable[[slice], Floats], count: int) -> Ints:
        companies = self._companies[: self._requests]
        nearest = np.zeros((self._requests, count), np.int64)
        for rows in row_blocks(self._requests):
            apart, own = measure(rows), companies[rows, None]
            apart += NEVER * ((own != ANY) & (companies != ANY) & (companies != own))
            np.fill_diagonal(apart[:, rows], -1.0)
            some = np.argpartition(apart, count - 1)[:, :count]
            nearest[rows] = np.take_along_axis(some, np.take_along_axis(apart, some, 1).argsort(kind="stable"), 1)
        return nearest
