"""The road legs that a search is made with, and the places that it has to do without."""

from __future__ import annotations

import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planner.roads.osrm import Trips
from planner.roads.points import places_of
from solver._limits import LARGEST
from solver._wording import quoted
from solver.plan import Plan, Unserved
from solver.problem import DROPOFF_SUFFIX, Leg, Problem, Request

IMPASSABLE = float(LARGEST)
"""The km and minutes of a leg that no road makes. Left out, it would be estimated as a straight line."""


@dataclass(frozen=True, eq=False)
class Network:
    """It never changes once it is made, so a plan that keeps it keeps its figures."""

    ends: Sequence[str]
    """The names of the table's rows and columns, as in `Leg`."""
    trips: Trips
    cut_off: Mapping[str, str]
    """For each end that cannot be driven to and from, why: words that follow "is"."""

    def packed(self) -> bytes:
        """At most 8 bytes a leg."""
        names = json.dumps({"ends": self.ends, "cut_off": self.cut_off}).encode()
        # Bytes of like significance compress far better side by side.
        planes = np.moveaxis(self.trips.astype("<f4").view(np.uint8), -1, 0)
        file = io.BytesIO()
        np.savez_compressed(file, names=np.frombuffer(names, np.uint8), planes=np.ascontiguousarray(planes))
        return file.getvalue()

    @classmethod
    def unpacked(cls, packed: bytes | memoryview) -> Self:
        """The reverse of `packed`."""
        with np.load(io.BytesIO(packed)) as arrays:
            trips = np.ascontiguousarray(np.moveaxis(arrays["planes"], 0, -1)).view("<f4")
            return cls(trips=trips, **json.loads(arrays["names"].tobytes()))

    def to_search(self, problem: Problem) -> Problem:
        """The problem with road legs, and without the requests and sites that are cut off."""
        return self._with_legs(problem, [request for request in problem.requests if not self._reason(request)], None)

    def to_check(self, problem: Problem, trips: Iterable[tuple[str, str]] | None = None) -> Problem:
        """The problem of a `completed` plan: it has every request, and the legs of those cut off are `IMPASSABLE`.

        It is far quicker to make with only some `trips`, but then of no use for any other.
        """
        return self._with_legs(problem, problem.requests, trips)

    def completed(self, problem: Problem, plan: Plan) -> Plan:
        """A plan of `to_search`, with the requests that are cut off among its unserved ones."""
        return replace(plan, unserved=[*plan.unserved, *self.unserved(problem)])

    def unserved(self, problem: Problem) -> list[Unserved]:
        """The requests that are cut off."""
        reasons = ((request.id, self._reason(request)) for request in problem.requests)
        return [Unserved(id=id, reason=reason, cause="road") for id, reason in reasons if reason]

    def warnings(self, problem: Problem) -> list[str]:
        """A sentence for each site that is cut off."""
        return [
            f"The site {quoted(site.name or site.id)} is left out: it is {why}."
            for site in problem.sites
            if (why := self.cut_off.get(f"site:{site.id}"))
        ]

    def _reason(self, request: Request) -> str:
        key = f"request:{request.id}"
        ends = {key: "Its pickup", key + DROPOFF_SUFFIX: "Its drop-off"} if request.is_ride else {key: "It"}
        causes = [f"{subject} is {self.cut_off[end]}." for end, subject in ends.items() if end in self.cut_off]
        return " ".join([*causes, "Check its coordinates."]) if causes else ""

    def _with_legs(
        self, problem: Problem, requests: Sequence[Request], trips: Iterable[tuple[str, str]] | None
    ) -> Problem:
        sites = [site for site in problem.sites if f"site:{site.id}" not in self.cut_off]
        bare = replace(problem, requests=requests, sites=sites, travel=())
        ends = places_of(bare)
        own = [leg for leg in problem.travel if leg.origin in ends and leg.destination in ends]
        by_road = self._all_legs(list(ends)) if trips is None else self._some_legs(trips)
        if own:
            by_road = (leg for leg in by_road if not problem.given_leg(leg.origin, leg.destination))
        return replace(bare, travel=[*own, *by_road])

    def _all_legs(self, ends: list[str]) -> Iterator[Leg]:
        numbers = self._numbers()
        columns = [numbers[end] for end in ends]
        for origin in ends:
            yield from legs_from(origin, ends, self.trips[numbers[origin], columns])

    def _some_legs(self, trips: Iterable[tuple[str, str]]) -> Iterator[Leg]:
        numbers = self._numbers()
        for origin, destination in sorted(trips):
            yield from legs_from(origin, [destination], self.trips[numbers[origin], [numbers[destination]]])

    def _numbers(self) -> dict[str, int]:
        return {end: number for number, end in enumerate(self.ends)}


def legs_from(origin: str, destinations: Sequence[str], trips: Trips) -> Iterator[Leg]:
    """One row of a table as legs, but for the one from the origin to itself."""
    figures = np.where(np.isnan(trips), IMPASSABLE, np.minimum(trips.astype(np.float64) / (1000, 600), IMPASSABLE))
    for destination, km, minutes in zip(destinations, *figures.T.tolist(), strict=True):
        if destination != origin:
            yield Leg(origin=origin, destination=destination, km=km, minutes=minutes)
