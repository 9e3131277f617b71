"""What a dispatcher reports. Each takes effect at the day's present moment."""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Cancellation:
    """A ride that has not begun is called off, or the dispatcher gives up one that is unplaced or stranded."""

    ride: str


@dataclass(frozen=True, kw_only=True)
class NoShow:
    """The vehicle has come to the pickup, and nobody boarded."""

    ride: str


@dataclass(frozen=True, kw_only=True)
class Delay:
    """The vehicle is held up: on the road it arrives that much later, and at a stop it is free that much later."""

    vehicle: str
    minutes: float


@dataclass(frozen=True, kw_only=True)
class BatteryReport:
    """The state of charge that the driver reads."""

    vehicle: str
    soc_pct: float


@dataclass(frozen=True, kw_only=True)
class SiteOutage:
    """No charging at the site until then. A later report replaces this one, so the present moment ends the outage."""

    site: str
    until_min: float = math.inf


@dataclass(frozen=True, kw_only=True)
class VehicleOutage:
    """It takes no more rides, and stops where it is or, if it `can_drive`, sets down its passengers and ends."""

    vehicle: str
    can_drive: bool = False


@dataclass(frozen=True, kw_only=True)
class Recall:
    """Changes the moment by which vehicles that have nothing left to do are back at their depots."""

    at_min: float


Event = Cancellation | NoShow | Delay | BatteryReport | SiteOutage | VehicleOutage | Recall
