"""How a `Leg` names the places of a problem's rows."""

from __future__ import annotations

from collections.abc import Iterable

from solver.problem import DROPOFF_SUFFIX, Depot, Request, Site


def leg_ends(depots: Iterable[Depot] = (), sites: Iterable[Site] = (), requests: Iterable[Request] = ()) -> list[str]:
    """The names of the rows' places. A ride has two."""
    ends = [*(f"depot:{depot.id}" for depot in depots), *(f"site:{site.id}" for site in sites)]
    for request in requests:
        ends.append(f"request:{request.id}")
        if request.is_ride:
            ends.append(f"request:{request.id}{DROPOFF_SUFFIX}")
    return ends
