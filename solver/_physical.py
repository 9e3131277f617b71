"""The energy of one leg under the physical model, for the checker. The search has a version of its own.

The model is that of Masmoudi, Hosny, Demir, Genikomsakis and Cheikhrouhou (2018), "The dial-a-ride problem with
electric vehicles and battery swapping stations", with its Tables 1 and 2. Power is traced from the wheels through
the gears and the motor to the battery, and each loses a share of it whichever way it flows.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from solver.problem import Vehicle

GRAVITY = 9.8066  # m/s²
AIR_DENSITY = 1.25  # kg/m³
GEAR_EFFICIENCY = 0.97
MOTOR_SIZE_FACTOR = 0.987
BATTERY_EFFICIENCY = math.sqrt(0.95)  # one way of the round trip


class _Machine(NamedTuple):
    """Efficiency by the share of the rated power in use: a hyperbola up to a quarter, then two straight lines."""

    light: tuple[float, float, float]
    medium: tuple[float, float]
    heavy: tuple[float, float]

    def efficiency(self, share: float) -> float:
        if share < 0.25:
            gain, floor, knee = self.light
            return MOTOR_SIZE_FACTOR * (gain * share + floor) / (share + knee)
        slope, intercept = self.medium if share < 0.75 else self.heavy
        return MOTOR_SIZE_FACTOR * (slope * min(share, 1.0) + intercept)


_MOTOR = _Machine((0.9243, 0.000127, 0.01273), (0.08, 0.86), (-0.0736, 0.9752))
_GENERATOR = _Machine((0.925473, 0.000148, 0.014849), (0.075312, 0.858605), (-0.062602, 0.971034))


def physical_kwh(vehicle: Vehicle, km: float, minutes: float, rise_m: float, payload_kg: float) -> float:
    """What a leg at a steady speed and slope takes from the battery. It is negative where more is regenerated."""
    if km <= 0 or minutes <= 0:
        return 0.0
    metres, seconds = km * 1000, minutes * 60
    wheel_w = _resistance_n(vehicle, metres / seconds, math.atan2(rise_m, metres), payload_kg) * metres / seconds
    drawn_w = _electric_w(vehicle, wheel_w) + (vehicle.accessory_w or 0.0)
    battery_w = drawn_w / BATTERY_EFFICIENCY if drawn_w > 0 else drawn_w * BATTERY_EFFICIENCY
    return battery_w * seconds / 3.6e6


def _resistance_n(vehicle: Vehicle, speed: float, slope: float, payload_kg: float) -> float:
    weight_n = ((vehicle.mass_kg or 0.0) + payload_kg) * GRAVITY
    air = AIR_DENSITY / 2 * (vehicle.drag_coefficient or 0.0) * (vehicle.frontal_area_m2 or 0.0) * speed * speed
    tyres = (vehicle.rolling_resistance or 0.0) * weight_n * math.cos(slope)
    return air + tyres + weight_n * math.sin(slope)


def _electric_w(vehicle: Vehicle, wheel_w: float) -> float:
    rated_w = (vehicle.motor_kw or math.inf) * 1000
    if wheel_w >= 0:
        given_w = wheel_w / GEAR_EFFICIENCY
        return given_w / _MOTOR.efficiency(given_w / rated_w)
    recovered_w = -wheel_w * GEAR_EFFICIENCY
    return -recovered_w * _GENERATOR.efficiency(recovered_w / rated_w)
