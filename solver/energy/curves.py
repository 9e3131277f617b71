"""How long one vehicle takes to charge at one kind of charger.

A curve is a row of steps of constant power. Levels are kWh above the vehicle's reserve, and the last step has no top.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from solver.jit.declare import inline
from solver.jit.records import Record, Table
from solver.problem import Vehicle


class Step(Record):
    """A range of levels that charges at one pace."""

    bottom: float
    top: float
    pace: float
    """Minutes per kWh."""
    minutes: float
    """From level 0 to `bottom`."""


def fill_curve(curve: Table[Step], powers: Sequence[tuple[float, float]], vehicle: Vehicle) -> list[float]:
    """Write the steps that `powers`, as (up to %, kW), have for the vehicle, and return their paces."""
    paces: list[float] = []
    bottom = minutes = 0.0
    for percent, kw in powers:
        top = vehicle.battery_kwh * (percent - vehicle.reserve_soc_pct) / 100
        pace = 60 / min(kw, vehicle.max_charge_kw)
        if top <= bottom and percent < 100:
            continue
        if not paces or pace != paces[-1]:
            step = curve[len(paces)]
            step.bottom, step.pace, step.minutes = bottom, pace, minutes
            paces.append(pace)
        step.top = top if percent < 100 else math.inf
        bottom, minutes = top, minutes + (top - bottom) * pace
    return paces


@inline
def step_at(curve: Table[Step], level: float) -> Step:
    """The step that charges upwards from the level."""
    index = 0
    while level >= curve[index].top:
        index += 1
    return curve[index]


@inline
def minutes_to(curve: Table[Step], level: float) -> float:
    """The time to charge from level 0 to the level."""
    step = step_at(curve, level)
    return step.minutes + (level - step.bottom) * step.pace


@inline
def level_after(curve: Table[Step], minutes: float) -> float:
    """The level after charging for that long from level 0."""
    index = 0
    while minutes >= curve[index].minutes + (curve[index].top - curve[index].bottom) * curve[index].pace:
        index += 1
    return curve[index].bottom + (minutes - curve[index].minutes) / curve[index].pace
