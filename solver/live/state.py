"""All that a running day knows. It is never changed in place: each step makes a new one that shares the rest."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from solver._atlas import Atlas
from solver.live.nouns import Alert, DayVehicle, LogEntry
from solver.plan import Stop
from solver.problem import Problem, Site, Vehicle

ACCEPTED, UNPLACED, STRANDED, REFUSED = "accepted", "unplaced", "stranded", "refused"
CANCELLED, NO_SHOW = "cancelled", "no_show"
TOLERANCE = 5e-4
"""Minutes or kWh by which a limit may be missed through rounding. It is half of what `check` allows."""


class Fate(NamedTuple):
    """What has been decided about a request."""

    status: str
    reason: str = ""
    cause: str = ""
    booked_min: float | None = None


class Hold(NamedTuple):
    """That a vehicle does nothing more at the stop with that index, and is free to leave it at that moment."""

    stop: int
    until_min: float


class Standstill(NamedTuple):
    """That a vehicle is held up until that moment, having driven that share of the way to the stop with that index."""

    stop: int
    until_min: float
    share: float


@dataclass(frozen=True, kw_only=True)
class State:
    """Every accepted ride is in the stops of one vehicle, and what lies ahead of each vehicle can be driven."""

    problem: Problem
    """With the requests that are known, and their windows as promised."""
    now: float
    recall: float
    vehicles: tuple[DayVehicle, ...]
    fates: Mapping[str, Fate]
    holds: Mapping[str, Hold] = field(default_factory=dict)
    standstills: Mapping[str, Standstill] = field(default_factory=dict)
    outages: Mapping[str, float] = field(default_factory=dict)
    """By site, when it works again."""
    alerts: tuple[Alert, ...] = ()
    log: tuple[LogEntry, ...] = ()

    @cached_property
    def atlas(self) -> Atlas:
        """The problem's places by the stops that name them."""
        return Atlas(self.problem)

    @cached_property
    def rows(self) -> Mapping[str, Vehicle]:
        """The rows of vehicles by id."""
        return {row.id: row for row in self.problem.vehicles}

    @cached_property
    def sites(self) -> Mapping[str, Site]:
        """By id."""
        return {site.id: site for site in self.problem.sites}

    def vehicle(self, key: str) -> DayVehicle:
        """The vehicle with that id."""
        return next(vehicle for vehicle in self.vehicles if vehicle.id == key)

    def is_for_ride(self, stop: Stop) -> bool:
        """Whether someone boards or alights. A vehicle may also have driven to a ride that was then called off."""
        return stop.kind in ("pickup", "dropoff") and self.is_accepted(stop.id)

    def is_accepted(self, ride: str) -> bool:
        """Whether a vehicle serves the ride, or has served it."""
        return self.fates[ride].status == ACCEPTED

    def earliest_start(self, row: Vehicle) -> float:
        """When a vehicle may leave its depot."""
        return max(row.shift_start, self.atlas.depots[row.depot].opens)

    def latest_end(self, row: Vehicle, depot: str, left_min: float) -> float:
        """When a vehicle that left its own depot at that moment has to be at this one."""
        return min(row.shift_end, self.atlas.depots[depot].closes, left_min + row.max_duration_min)

    def with_vehicles(self, changed: Iterable[DayVehicle]) -> State:
        """With these in place of the ones that have their ids."""
        by_id = {vehicle.id: vehicle for vehicle in changed}
        return self.but(vehicles=tuple(by_id.get(vehicle.id, vehicle) for vehicle in self.vehicles))

    def with_fate(self, ride: str, status: str, reason: str = "", cause: str = "") -> State:
        """With the decision on the ride, which settles the alerts about it."""
        fate = self.fates[ride]._replace(status=status, reason=reason, cause=cause)
        return self.but(fates={**self.fates, ride: fate}, alerts=tuple(a for a in self.alerts if a.ride != ride))

    def with_entry(self, kind: str, message: str) -> State:
        """With one more line in the log."""
        return self.but(log=(*self.log, LogEntry(at_min=self.now, kind=kind, message=message)))

    def with_alert(self, alert: Alert) -> State:
        """With the alert numbered and logged, in place of any earlier one on the same matter."""
        matter = alert.kind, alert.ride, alert.vehicle
        others = (other for other in self.alerts if (other.kind, other.ride, other.vehicle) != matter)
        return self.but(alerts=(*others, replace(alert, id=len(self.log)))).with_entry("alert", alert.message)

    def but(self, **changes: object) -> State:
        """As `dataclasses.replace`, but it keeps the look-ups for as long as the problem stays."""
        state = replace(self, **changes)  # type: ignore[arg-type]
        kept = ("rows", "sites") if "problem" in changes else ("rows", "sites", "atlas")
        vars(state).update({name: value for name in kept if (value := vars(self).get(name)) is not None})
        return state
