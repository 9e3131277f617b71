"""Stops and figures in a driver's words. Times read as on the Plan screen."""

from __future__ import annotations

import math
from collections.abc import Mapping

from solver._wording import counted
from solver.exports.schedule import Duty, Visit

# A plan's figures carry rounding noise, which must not turn 22 minutes into 23.
_NOISE = 1e-3
_ACTIONS = {"start": "Leave", "pickup": "Pick up", "dropoff": "Drop off", "swap": "Swap the battery", "end": "Finish"}
_COUNTABLE = ("seat", "wheelchair", "stretcher", "pallet", "parcel")


def instruction(duty: Duty, visit: Visit) -> str:
    """What to do at a stop, such as "Charge 22 minutes, to 74%"."""
    if visit.stop.kind == "delivery":
        return f"Deliver {amounts(visit.load)}".strip()
    if visit.stop.kind != "charge":
        return _ACTIONS[visit.stop.kind]
    # Both are rounded up: a driver who goes by either must not leave with less than the plan needs.
    charge = f"Charge {counted(max(1, math.ceil(visit.work_min - _NOISE)), 'minute')}"
    level = duty.soc_pct(visit.stop.depart_kwh)
    return charge if level is None else f"{charge}, to {min(100, math.ceil(level - _NOISE))}%"


def amounts(load: Mapping[str, float]) -> str:
    """Such as "22 kg, 0.07 m³". The plain load has no unit."""
    return ", ".join(_amount(thing, amount) for thing, amount in load.items() if amount)


def _amount(thing: str, amount: float) -> str:
    unit = "m³" if thing == "m3" else thing + "s" * (thing in _COUNTABLE and amount != 1)
    return f"{amount:,.3f}".rstrip("0").rstrip(".") + (f" {unit}" if unit else "")


def time_of_day(minutes: float) -> str:
    """Such as "08:30", and "01:15 +1" on the next day."""
    day, minute = divmod(_whole(minutes), 24 * 60)
    return f"{minute // 60:02}:{minute % 60:02}" + (f" +{day}" if day > 0 else "")


def span(first: float, last: float) -> str:
    return f"{time_of_day(first)}\N{EN DASH}{time_of_day(last)}"


def window(earliest: float, latest: float) -> str:
    """Blank where any time will do."""
    if latest == math.inf:
        return f"from {time_of_day(earliest)}" if earliest else ""
    return span(earliest, latest) if earliest else f"until {time_of_day(latest)}"


def duration(minutes: float) -> str:
    hours, rest = divmod(max(1, _whole(minutes)), 60)
    return f"{hours} h {rest:02} min" if hours else f"{rest} min"


def _whole(minutes: float) -> int:
    return math.floor(minutes + 0.5)
