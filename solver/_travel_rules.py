"""The rules for the travel table."""

from __future__ import annotations

from collections.abc import Collection

from solver import _limits as limits
from solver._flaws import RowCheck
from solver._inspection import PLACED_TABLES, Inspection
from solver._place_rules import DROPOFF_AXES
from solver._wording import quoted
from solver.problem import DROPOFF_SUFFIX, Leg

_LEG = {"km": limits.AMOUNT, "minutes": limits.AMOUNT}


def check_travel(inspection: Inspection, ends: set[str]) -> None:
    """`ends` are the names of the places that legs may join."""
    reported: set[str] = set()
    seen: dict[str, dict[str, Leg]] = {}
    for index, leg in enumerate(inspection.problem.travel):
        if not _is_plainly_sound(leg, ends):
            row = _leg_row(inspection, index, leg)
            sound = len(row.numbers(_LEG)) == len(_LEG)
            for column, end in (("from", leg.origin), ("to", leg.destination)):
                sound &= _check_leg_end(inspection, row, column, end, ends, reported)
            if not sound:
                continue
        first = seen.setdefault(leg.origin, {}).setdefault(leg.destination, leg)
        if first is not leg and first != leg:
            message = f"An earlier row gives this trip as {first.km:g} km and {first.minutes:g} minutes."
            _leg_row(inspection, index, leg).report("to", message, "Keep one row for each direction.", "from", *_LEG)


def check_own_legs(inspection: Inspection, own: Collection[str]) -> None:
    """Each leg that comes with a new ride must begin or end at one of its places."""
    for index, leg in enumerate(inspection.problem.travel):
        if leg.origin not in own and leg.destination not in own:
            message = "Neither end of this leg belongs to the new ride."
            _leg_row(inspection, index, leg).report("from", message, "Leave it out.")


def _is_plainly_sound(leg: Leg, ends: set[str]) -> bool:
    """A quick test that spares nearly all of a million legs the full rules."""
    return (
        type(leg.km) is type(leg.minutes) is float
        and 0 <= leg.km <= limits.LARGEST
        and 0 <= leg.minutes <= limits.LARGEST
        and type(leg.origin) is type(leg.destination) is str
        and leg.origin in ends
        and leg.destination in ends
    )


def _leg_row(inspection: Inspection, index: int, leg: Leg) -> RowCheck:
    return RowCheck(inspection.flaws, "travel", index, f"{leg.origin} to {leg.destination}", leg)


def _check_leg_end(
    inspection: Inspection, row: RowCheck, column: str, end: str, ends: set[str], reported: set[str]
) -> bool:
    if not row.text(column, end):
        return False
    if end in ends:
        return True
    if not end:
        row.report(column, "This end of the trip is missing.", "Give the id of a depot, site or request.")
    elif end not in reported and inspection.short_of_ids.isdisjoint(PLACED_TABLES):
        reported.add(end)  # a full table repeats each id thousands of times
        otherwise = "Correct the id, or take out the rows that have it."
        known = ends if ":" in end else {name.partition(":")[2] for name in ends}
        if end in known:
            message, remedy = f"{quoted(end)} names no table.", 'Put "depot:", "site:" or "request:" before it.'
        elif (stem := end.removesuffix(DROPOFF_SUFFIX)) in ends or f"request:{stem}" in ends:
            message, remedy = f"{quoted(stem)} is not a ride, so it has no drop-off.", otherwise
        else:
            message = f"There is no depot, site or request {quoted(end)}."
            remedy = inspection.remedy_for_unknown(end, known, otherwise)
        sources = [(table, "id") for table in PLACED_TABLES]
        if end.endswith(DROPOFF_SUFFIX):
            sources += [("requests", column) for column in DROPOFF_AXES]
        row.report(column, message, remedy, tables=sources)
    return False
