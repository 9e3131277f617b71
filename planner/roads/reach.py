"""Which places of a table can be driven between."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from planner.roads.osrm import Trips

Mask = NDArray[np.bool_]


def main_part(trips: Trips, depots: int) -> Mask:
    """The most places that can all be driven between and hold a depot, which the first `depots` places are.

    Depots that reach nothing but each other are themselves what is cut off, if other places do hang together.
    """
    is_open = ~np.isnan(trips[..., 0])
    parts: list[Mask] = []
    unseen = np.ones(len(trips), bool)
    while unseen.any():
        start = int(unseen.argmax())
        parts.append(_reached(is_open, start) & _reached(is_open.T, start))
        unseen &= ~parts[-1]
    best = max((part for part in parts if part[:depots].any()), key=np.count_nonzero)
    return best if best[depots:].any() else max(parts, key=np.count_nonzero)


def _reached(is_open: Mask, start: int) -> Mask:
    reached: Mask = np.arange(len(is_open)) == start
    frontier = reached.copy()
    while frontier.any():
        frontier = np.asarray(is_open[frontier].any(axis=0)) & ~reached
        reached |= frontier
    return reached


def bridge_gaps(trips: Trips, part: Mask) -> None:
    """Give each pair of the part that has no trip the quickest by way of other places (Floyd and Warshall).

    So one row each way in the user's own table is enough to join a place that no road reaches.
    """
    origins, destinations = np.nonzero(np.isnan(trips[..., 0]) & part & part[:, None])
    for via in np.flatnonzero(part) if len(origins) else ():
        chained = trips[origins, via] + trips[via, destinations]
        better = chained[:, 1] < np.nan_to_num(trips[origins, destinations, 1], nan=np.inf)
        trips[origins[better], destinations[better]] = chained[better]
