"""The rows that a company keeps to itself: cutting them out of a problem, renaming them, and putting them into one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from solver.problem import DROPOFF_SUFFIX, Depot, Leg, Problem, Request, Vehicle

SITE = "site:"

Rename = Callable[[str], str]


@dataclass(frozen=True)
class Holding:
    """Depots with their vehicles, requests, and the travel among them and the sites."""

    depots: Sequence[Depot]
    vehicles: Sequence[Vehicle]
    requests: Sequence[Request]
    travel: Sequence[Leg]

    @classmethod
    def of(cls, problem: Problem, is_held: Callable[[Depot | Request], bool]) -> Self:
        """Some of a problem's rows. No vehicle and no leg is left to name one of the others."""
        depots, requests = list(filter(is_held, problem.depots)), list(filter(is_held, problem.requests))
        held = {depot.id for depot in depots}
        vehicles = [
            replace(vehicle, end_depots=[end for end in vehicle.end_depots if end in held])
            for vehicle in problem.vehicles
            if vehicle.depot in held
        ]
        ends = set(_ends(problem, depots, requests)) if problem.travel else set()
        return cls(depots, vehicles, requests, [leg for leg in problem.travel if {leg.origin, leg.destination} <= ends])

    def owned_by(self, company: str) -> Self:
        """Whatever the rows said, so that no company serves another's request or charges at its private site."""
        return replace(
            self,
            depots=[replace(depot, company=company) for depot in self.depots],
            requests=[replace(request, company=company) for request in self.requests],
        )

    def renamed(self, rename: Rename) -> Self:
        """With other ids, in the rows and wherever they are referred to."""
        return replace(
            self,
            depots=[replace(depot, id=rename(depot.id)) for depot in self.depots],
            vehicles=[
                replace(row, id=rename(row.id), depot=rename(row.depot), end_depots=list(map(rename, row.end_depots)))
                for row in self.vehicles
            ],
            requests=[replace(request, id=rename(request.id)) for request in self.requests],
            travel=[
                replace(leg, origin=renamed_end(leg.origin, rename), destination=renamed_end(leg.destination, rename))
                for leg in self.travel
            ],
        )


def renamed_end(end: str, rename: Rename) -> str:
    """The end of a leg. Sites are shared, and keep their ids."""
    kind, _, code = end.partition(":")
    return end if end.startswith(SITE) else f"{kind}:{rename(code)}"


def with_holdings(shared: Problem, *holdings: Holding) -> Problem:
    """The sites, chargers and settings of a problem, with these rows in place of its own."""
    tables = {
        table: [row for holding in holdings for row in getattr(holding, table)]
        for table in ("depots", "vehicles", "requests", "travel")
    }
    return replace(shared, **tables)  # type: ignore[arg-type]


def _ends(problem: Problem, depots: Sequence[Depot], requests: Sequence[Request]) -> Iterator[str]:
    yield from (SITE + site.id for site in problem.sites)
    yield from (f"depot:{depot.id}" for depot in depots)
    for request in requests:
        yield f"request:{request.id}"
        if request.is_ride:
            yield f"request:{request.id}{DROPOFF_SUFFIX}"
