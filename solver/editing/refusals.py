"""Why a vehicle cannot serve some requests, in a dispatcher's words."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from solver._atlas import Atlas
from solver._wording import clock, counted, listed, quoted
from solver.problem import Problem, Request, Vehicle


@dataclass(frozen=True)
class Refusal:
    """One vehicle that is asked to serve all the requests of `part`, because of one `request`."""

    whole: Problem
    part: Problem
    label: str
    request: Request

    @property
    def vehicle(self) -> Vehicle:
        return next(row for row in self.part.vehicles if row.count)

    def plain_rules(self) -> list[str]:
        """The broken rules that show without a search."""
        owner = next(depot.company for depot in self.part.depots if depot.id == self.vehicle.depot)
        if self.request.company not in ("", owner):
            return ["company"]
        return ["capacity"] if any(self._overloads()) else []

    def sentence(self, rule: str) -> str:
        """The rule's name, and how it would be broken."""
        words = {
            "company": self._company,
            "capacity": self._capacity,
            "window": self._window,
            "ride_limit": self._ride_limit,
            "range": self._range,
            "shift": self._shift,
            "site_visits": self._site_visits,
        }
        return f"{rule.replace('_', ' ').capitalize()}: {words[rule]()}."

    @property
    def _name(self) -> str:
        return quoted(self.request.name or self.request.id)

    @property
    def _is_shared(self) -> bool:
        return len(self.part.requests) > 1

    def _company(self) -> str:
        return f"{self._name} is only for the company {quoted(self.request.company)}, and {self.label} is not theirs"

    def _overloads(self) -> Iterator[str]:
        """Deliveries are all on board at once. Rides need not be."""
        aboard = [row for row in self.part.requests if not row.is_ride or row.id == self.request.id]
        for thing in sorted({thing for row in aboard for thing in row.carried}):
            load, room = sum(row.carried.get(thing, 0.0) for row in aboard), self.vehicle.room(thing)
            if load > room and not math.isclose(load, room):
                yield f"{load:,g} {thing}".rstrip() + f" with room for {room:,g}"

    def _capacity(self) -> str:
        if overloads := list(self._overloads()):
            return f"{self.label} would carry {listed(overloads, 'and')}"
        return f"{self.label} has no room for {self._name} beside those who are on board at that time"

    def _window(self) -> str:
        row = self.request
        ends = {"": (row.earliest, row.latest)}
        if row.is_ride:
            ends = {"pickup ": ends[""], "drop-off ": (row.dropoff_earliest, row.dropoff_latest)}
        windows = ", ".join(end + span for end, window in ends.items() if (span := _span(*window)))
        others = " and keep the windows of its other stops" if self._is_shared else ""
        return f"{self.label} cannot serve {self._name}{f' in time ({windows})' if windows else ''}{others}"

    def _ride_limit(self) -> str:
        limit = Atlas(self.whole).ride_limit(self.request)
        if limit == math.inf:
            return f"with {self._name}, another ride on {self.label} would last longer than it may"
        others = ", or another ride longer than its own limit" if self._is_shared else ""
        return f"on {self.label}, {self._name} would ride for more than {round(limit, 1):g} minutes{others}"

    def _range(self) -> str:
        battery = f"its battery of {self.vehicle.battery_kwh:g} kWh"
        return f"{self.label} cannot drive that route on {battery} and keep its reserve, even by way of chargers"

    def _shift(self) -> str:
        vehicle = self.vehicle
        closes = max(depot.closes for depot in self.part.depots if depot.id in vehicle.ends)
        limits = []
        if vehicle.shift_end < math.inf and vehicle.shift_end <= closes:
            limits.append(f"by the end of its shift at {clock(vehicle.shift_end)}")
        elif closes < math.inf:
            limits.append(f"before its depot closes at {clock(closes)}")
        if vehicle.max_duration_min < math.inf:
            limits.append(f"within {vehicle.max_duration_min:g} minutes")
        return f"{self.label} would not be back {' and '.join(limits) or 'while its depot is open'}"

    def _site_visits(self) -> str:
        visits = counted(int(self.whole.settings.site_visits), "visit")
        return f"{self.label} would have to charge at a site beyond the limit of {visits}"


def _span(opens: float, closes: float) -> str:
    if closes == math.inf:
        return f"from {clock(opens)}" if opens else ""
    return f"{clock(opens)} to {clock(closes)}" if opens else f"by {clock(closes)}"
