"""Narrows an export to the one route that a query names."""

from __future__ import annotations

from dataclasses import replace

from solver.exports.schedule import Schedule


def only_route(schedule: Schedule, number: str) -> Schedule | None:
    """The schedule of the route with this number, or of all if it is blank. None if there is no such route."""
    if not number:
        return schedule
    duties = [duty for duty in schedule.duties if str(duty.number) == number]
    return replace(schedule, duties=duties, unserved=()) if duties else None
