"""The answer to a problem: timed routes, and the requests that they leave out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from solver._frozen import freeze
from solver.options import Options


@dataclass(frozen=True, kw_only=True)
class Stop:
    """One halt. The vehicle waits from `arrive_min` to `start_min`, then works until `depart_min`."""

    kind: str
    """One of "start", "delivery", "pickup", "dropoff", "charge", "swap" and "end"."""
    id: str
    """The depot's, request's or site's."""
    arrive_min: float
    start_min: float
    depart_min: float
    arrive_kwh: float | None = None
    depart_kwh: float | None = None


@dataclass(frozen=True, kw_only=True)
class Route:
    """The day of one vehicle. `vehicle` is the id of its row, which several routes may share."""

    vehicle: str
    stops: Sequence[Stop]

    def __post_init__(self) -> None:
        freeze(self, "stops")


@dataclass(frozen=True, kw_only=True)
class Unserved:
    """A request that the plan leaves out."""

    id: str
    reason: str
    """A sentence for the dispatcher."""
    cause: str = ""
    """"fleet" if it did not fit; "range", "window", "capacity" or "company" if it is impossible even alone."""


@dataclass(frozen=True, kw_only=True)
class Opening:
    """A candidate site that the plan builds, and the id of its charger."""

    site: str
    charger: str


@dataclass(frozen=True, kw_only=True)
class Booking:
    """A request that arrived during a simulated day, and its answer."""

    id: str
    booked_min: float
    accepted: bool
    answer_ms: float


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Routes with their cost, and the options that they were made with."""

    objective: float
    routes: Sequence[Route]
    unserved: Sequence[Unserved] = ()
    options: Options = field(default_factory=Options)
    opened: Sequence[Opening] = ()
    """Their daily costs are part of the `objective`."""
    bookings: Sequence[Booking] | None = None
    """None unless the plan is a simulated day."""

    def __post_init__(self) -> None:
        freeze(self, "routes", "unserved", "opened", "bookings")
