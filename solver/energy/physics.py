"""The energy for one leg at a steady speed and slope (Masmoudi et al. 2018, section 3 and Tables 1 and 2).

Where the paper's equation 1c names the generator's efficiency, the motor's is meant.
"""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Record
from solver.problem import Vehicle

_GRAVITY, _AIR_DENSITY = 9.8066, 1.25
_GEARS, _MOTOR_SIZE = 0.97, 0.987
_ONE_WAY = math.sqrt(0.95)
"""The battery's efficiency in either direction, from that of a round trip."""


class Body(Record):
    """What resists a vehicle's motion, and what drives it."""

    mass_kg: float
    drag_area_m2: float
    rolling_resistance: float
    motor_w: float
    accessory_w: float


def fill_body(body: Body, vehicle: Vehicle) -> None:
    """Write the vehicle's physical model."""
    body.mass_kg, body.rolling_resistance = vehicle.mass_kg or 0.0, vehicle.rolling_resistance or 0.0
    body.drag_area_m2 = (vehicle.frontal_area_m2 or 0.0) * (vehicle.drag_coefficient or 0.0)
    body.motor_w, body.accessory_w = (vehicle.motor_kw or 0.0) * 1000, vehicle.accessory_w or 0.0


@kernel
def kwh_for(body: Body, km: float, minutes: float, rise_m: float, payload_kg: float) -> float:
    """What the leg takes from the battery. It is negative where braking gives back more than the accessories use."""
    if km <= 0.0 or minutes <= 0.0:
        return 0.0
    metres = km * 1000
    speed, weight = metres / (minutes * 60), (body.mass_kg + payload_kg) * _GRAVITY
    road = weight * (rise_m + body.rolling_resistance * metres) / math.sqrt(metres * metres + rise_m * rise_m)
    at_wheels = (road + _AIR_DENSITY * body.drag_area_m2 * speed * speed / 2) * speed
    if at_wheels >= 0.0:
        shaft = at_wheels / _GEARS
        drawn = shaft / (_MOTOR_SIZE * _motor_efficiency(min(1.0, shaft / body.motor_w)))
    else:
        shaft = at_wheels * _GEARS
        drawn = shaft * _MOTOR_SIZE * _generator_efficiency(min(1.0, -shaft / body.motor_w))
    drawn += body.accessory_w
    return (drawn / _ONE_WAY if drawn >= 0.0 else drawn * _ONE_WAY) * minutes / 60_000


@inline
def _motor_efficiency(load: float) -> float:
    if load < 0.25:
        return (0.9243 * load + 0.000127) / (load + 0.01273)
    return 0.86 + 0.08 * load if load < 0.75 else 0.9752 - 0.0736 * load


@inline
def _generator_efficiency(load: float) -> float:
    if load < 0.25:
        return (0.925473 * load + 0.000148) / (load + 0.014849)
    return 0.858605 + 0.075312 * load if load < 0.75 else 0.971034 - 0.062602 * load
