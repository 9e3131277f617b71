"""What a running day shows of itself."""

from __future__ import annotations

from dataclasses import dataclass

from solver.plan import Stop
from solver.problem import Place, Request


@dataclass(frozen=True, kw_only=True)
class DayVehicle:
    """One vehicle, with the stops that it has made and those that it is to make."""

    id: str
    """The id of its row, followed by "#1", "#2" and so on where the row has several."""
    row: str
    stops: tuple[Stop, ...]
    """Only the start, for as long as it has nothing to do."""
    out_min: float | None = None
    """When it was taken out of service."""
    halted_at: Place | None = None
    """Where it stands if it could not drive on. Its stops then have no end."""


@dataclass(frozen=True, kw_only=True)
class DayRide:
    """One request, and how it stands."""

    request: Request
    """With the pickup window that was promised."""
    status: str
    """"planned", "on_board" or "done"; "unplaced" or "stranded" while it is accepted but has no vehicle;
    "refused", "cancelled" or "no_show"."""
    reason: str = ""
    """Why it is not served."""
    booked_min: float | None = None
    """None if it was known when the day began."""
    vehicle: str | None = None
    pickup_min: float | None = None
    dropoff_min: float | None = None


@dataclass(frozen=True, kw_only=True)
class Offer:
    """The answer to a caller."""

    request: Request
    """If it is `ok`, `earliest` and `latest` are the pickup window to promise. To confirm, book this request."""
    vehicle: str | None = None
    pickup_min: float | None = None
    dropoff_min: float | None = None
    """All three as planned now. Only the window is a promise."""
    reason: str = ""
    cause: str = ""
    """As in `Unserved`."""
    alternatives: tuple[Offer, ...] = ()
    """For a refusal, the nearest earlier and later times that would work."""

    @property
    def ok(self) -> bool:
        """Whether the ride can be taken."""
        return self.vehicle is not None


@dataclass(frozen=True, kw_only=True)
class Alert:
    """Something that can no longer be kept, and awaits the dispatcher."""

    id: int
    raised_min: float
    kind: str
    """"unplaced", "stranded" or "late" for a ride; "overtime", "battery" or "charging" for a vehicle."""
    message: str
    ride: str | None = None
    vehicle: str | None = None
    place: Place | None = None
    """Where stranded passengers are."""
    alternatives: tuple[Offer, ...] = ()
    """For an unplaced ride, the times that would have worked when the alert was raised."""


@dataclass(frozen=True, kw_only=True)
class LogEntry:
    """One thing that happened to the day."""

    at_min: float
    kind: str
    """"start", "booking", "refusal", "event", "alert" or "improvement"."""
    message: str
