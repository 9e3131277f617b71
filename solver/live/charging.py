"""How a battery fills during a stop, in plain Python: a day needs it at any moment, and not only at the stop's end."""

from __future__ import annotations

from solver.live.state import State
from solver.plan import Stop
from solver.problem import Vehicle


def plugged_in(state: State, stop: Stop) -> float:
    """The moment at which the charging begins."""
    return stop.start_min + state.sites[stop.id].stop_min


def level_at(state: State, row: Vehicle, stop: Stop, moment: float) -> float:
    """The kWh that the vehicle has by then, if it goes on charging."""
    level, minutes = stop.arrive_kwh or 0.0, max(0.0, moment - plugged_in(state, stop))
    for top, pace in _steps(state, row, stop):
        gain = min(max(0.0, top - level), minutes / pace)
        level, minutes = level + gain, max(0.0, minutes - gain * pace)
    return level


def moment_of(state: State, row: Vehicle, stop: Stop, kwh: float) -> float:
    """When the vehicle has charged up to that level."""
    level, moment = stop.arrive_kwh or 0.0, plugged_in(state, stop)
    for top, pace in _steps(state, row, stop):
        gain = max(0.0, min(top, kwh) - level)
        level, moment = level + gain, moment + gain * pace
    return moment


def unplugged(state: State, row: Vehicle, stop: Stop) -> float:
    """When the charge or swap that is planned at the stop is over."""
    if stop.kind == "swap":
        return plugged_in(state, stop) + (state.problem.swap_at(state.sites[stop.id]) or 0.0)
    return moment_of(state, row, stop, stop.depart_kwh or 0.0)


def _steps(state: State, row: Vehicle, stop: Stop) -> list[tuple[float, float]]:
    """As (up to kWh, minutes per kWh)."""
    curve = state.problem.curve_at(state.sites[stop.id])
    return [(row.battery_kwh * percent / 100, 60 / min(kw, row.max_charge_kw)) for percent, kw in curve]
