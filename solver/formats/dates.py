"""Rewrites the date-times in a scenario's files as clock times, counted from the midnight of its first day."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from solver._wording import clock, quoted
from solver.formats.cells import CellError, read_clock
from solver.formats.columns import COLUMNS
from solver.formats.findings import Findings, SourceRow
from solver.formats.headings import tidy
from solver.formats.times import bare_times

_DAY_MIN = 24 * 60
_SERIALS = (40_000, 60_000)  # the years 2009 to 2064
_DATE_TIME = re.compile(
    r"(?P<day>\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d\d){1,2})(?:T|,?\s+)(?P<time>\d\d?:.+?)"
    r"\s*(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)


class _Moment(NamedTuple):
    table: str
    position: int
    column: str
    day: str
    minutes: float
    offset_min: int | None


def settle_dates(findings: Findings) -> None:
    """Rewrite the cells in place. What is no date-time is left for `read_clock` to refuse."""
    _spell_out_serials(findings)
    moments = list(_moments(findings))
    # A booking may be weeks old, so it says nothing about the day that is planned.
    planned = [moment for moment in moments if moment.column != "booked_at"]
    if not moments:
        return
    texts = {moment.day for moment in moments}
    days = min((_days(texts, day_first) for day_first in (True, False)), key=lambda days: _spread(days, planned))
    first = min(planned or moments, key=lambda moment: (days.get(moment.day, date.max), moment.minutes))
    if not planned or first.day not in days:
        return
    keeps_days = _keeps_days(findings, [moment for moment in planned if moment.day in days], days)
    # Where the dates are left out, a booking is early or not by the day of its own ride.
    own_days = {} if keeps_days else _first_days(planned, days)
    for moment in moments:
        if moment.day not in days:
            continue
        later = days[moment.day] - own_days.get((moment.table, moment.position), days[first.day])
        minutes = moment.minutes + (later.days * _DAY_MIN if keeps_days or later.days < 0 else 0)
        if moment.offset_min is not None and first.offset_min is not None:
            minutes += first.offset_min - moment.offset_min
        row = findings.tables[moment.table][moment.position]
        if minutes < 0 and moment.column == "booked_at":
            del row[moment.column]
        else:
            row[moment.column] = clock(minutes)
    message = f"Times count from midnight on {first.day}." if keeps_days else "The dates are left out."
    if first.offset_min is not None:
        zone = f"UTC{'+' * (first.offset_min >= 0)}{clock(first.offset_min)}"
        message += f" They stay in the time zone of this cell, {zone}."
    findings.notice(findings.locate(first.table, first.position, first.column, message, ""))


def _spell_out_serials(findings: Findings) -> None:
    """A spreadsheet holds a date-time as days since 1900, and saves that number if the cell has lost its format."""
    cells = bare_times(findings.tables)
    serials = [cell for cell in cells if _SERIALS[0] < float(cell.text) < _SERIALS[1]]
    is_settled = any(
        tidy(row.get("key", "")) == "time_unit" and "value" in row for row in findings.tables.get("settings", ())
    )
    if not serials or is_settled or any(2 * _DAY_MIN < float(cell.text) <= _SERIALS[0] for cell in cells):
        return
    first = serials[0]
    if not isinstance(findings.tables[first.table][first.position], SourceRow):
        return
    options = {"dates": f"A spreadsheet's date: {_serial_text(first.text)}", "minutes": "Minutes after midnight"}
    answer = findings.ask("serial_dates", f"What does {first.text} mean in the column {first.column}?", options)
    if answer is None:
        message = f"{first.text} may be a spreadsheet's number for {_serial_text(first.text)}, or minutes."
        remedy = "Format such cells as times and save again, or set time_unit to minutes in the settings."
        findings.fault(first.table, first.position, first.column, message, remedy)
    elif answer == "dates":
        for cell in serials:
            findings.tables[cell.table][cell.position][cell.column] = _serial_text(cell.text)


def _serial_text(serial: str) -> str:
    return str(datetime(1899, 12, 30) + timedelta(seconds=round(float(serial) * _DAY_MIN * 60)))


def _moments(findings: Findings) -> Iterator[_Moment]:
    for table, rows in findings.tables.items():
        for column in (column.name for column in COLUMNS[table] if column.kind == "time"):
            for position, row in enumerate(rows):
                if isinstance(row, SourceRow) and (match := _DATE_TIME.fullmatch(row.get(column, ""))):
                    with suppress(CellError):
                        minutes = read_clock(match["time"])
                        yield _Moment(table, position, column, match["day"], minutes, _offset(match["zone"]))


def _offset(zone: str | None) -> int | None:
    if zone is None or zone.isalpha():
        return None if zone is None else 0
    minutes = int(zone[1:3]) * 60 + int(zone[3:].lstrip(":") or 0)
    return -minutes if zone[0] == "-" else minutes


def _days(texts: set[str], day_first: bool) -> dict[str, date]:
    """The dates that exist if 01/02 is read in this order."""
    days = {}
    for text in texts:
        one, two, three = map(int, re.split(r"\D", text))
        if text[:4].isdigit():
            year, month, day = one, two, three
        else:
            year = three if three > 99 else 2000 + three
            day, month = (one, two) if day_first or "." in text else (two, one)
        with suppress(ValueError):
            days[text] = date(year, month, day)
    return days


def _spread(days: dict[str, date], planned: Sequence[_Moment]) -> tuple[int, timedelta]:
    """The better order of day and month is that in which more dates exist, and lie closer together."""
    used = [days[moment.day] for moment in planned if moment.day in days]
    return -len(days), max(used, default=date.min) - min(used, default=date.min)


def _first_days(planned: Sequence[_Moment], days: dict[str, date]) -> dict[tuple[str, int], date]:
    """By table and position, the earliest date of each row."""
    firsts: dict[tuple[str, int], date] = {}
    for moment in (moment for moment in planned if moment.day in days):
        row = moment.table, moment.position
        firsts[row] = min(days[moment.day], firsts.get(row, date.max))
    return firsts


def _keeps_days(findings: Findings, planned: Sequence[_Moment], days: dict[str, date]) -> bool:
    """A night shift has two dates. More suggest a list for a whole week, or a slip."""
    first, last = (pick(planned, key=lambda moment: days[moment.day]) for pick in (min, max))
    if (days[last.day] - days[first.day]).days <= 1:
        return True
    message = f"The times run from {quoted(first.day)} to {quoted(last.day)}, but a scenario is usually one day."
    options = {"keep": "Plan over all these days", "drop": "Leave the dates out: it is all one day"}
    answer = findings.ask("dates", message, options)
    if answer is None:
        remedy = "Keep the rows of one day, or write times such as 56:30 for the third day."
        findings.fault(last.table, last.position, last.column, message, remedy)
    return answer != "drop"
