"""What a part of a route without charging does to the battery. Braking can add energy, but never beyond full."""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.energy.physics import kwh_for
from solver.jit.declare import inline
from solver.routing.data import Data, Kind, Leg

_TIE = 1e-6


class Drain(NamedTuple):
    """A vehicle that sets off with at least `need` ends with `kwh` less, or with `cap` if that is lower."""

    need: float
    kwh: float
    cap: float


@inline
def no_drain() -> Drain:
    """Standing still."""
    return Drain(0.0, 0.0, math.inf)


@inline
def refill(kind: Kind) -> Drain:
    """A battery swap."""
    return Drain(0.0, -kind.usable_kwh, kind.usable_kwh)


@inline
def over_leg(data: Data, kind: Kind, origin: int, destination: int, leg: Leg, payload_kg: float) -> Drain:
    """Driving the leg between two nodes."""
    if not kind.is_physical:
        return Drain(leg.km * kind.kwh_per_km, leg.km * kind.kwh_per_km, math.inf)
    rise_m = data.nodes[destination].elevation_m - data.nodes[origin].elevation_m
    kwh = kwh_for(kind, leg.km, leg.minutes, rise_m, payload_kg)
    return Drain(max(0.0, kwh), kwh, kind.usable_kwh if kwh < 0.0 else math.inf)


@inline
def then(first: Drain, second: Drain) -> Drain:
    """One part after the other."""
    need = max(first.need, second.need + first.kwh) if second.need <= first.cap + _TIE else math.inf
    return Drain(need, first.kwh + second.kwh, min(first.cap - second.kwh, second.cap))
