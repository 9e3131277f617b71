"""Decides what the bare numbers in a scenario's time columns mean: minutes, hours or clock times with a dot."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from solver._wording import clock, quoted
from solver.formats.cells import NUMBER, CellError, read_clock, read_number
from solver.formats.columns import COLUMNS
from solver.formats.findings import Findings, SourceRow, Tables

MINUTES_PER_UNIT = {"minutes": 1, "hours": 60}
# Where 8.30 is a clock time, a bare 8 beside it is an hour. Spreadsheets hold times as shares of a day.
_MINUTES_PER_ANSWER = MINUTES_PER_UNIT | {"clock": 60, "days": 24 * 60}
_WINDOWS = (
    ("opens", "closes"),
    ("shift_start", "shift_end"),
    ("earliest", "latest"),
    ("dropoff_earliest", "dropoff_latest"),
)

_DOTTED = re.compile(r"\d\d?\.[0-5]\d")
_ZERO_DOTTED = re.compile(r"0\d\.\d\d")
_ZERO_RUN_TOGETHER = re.compile(r"0\d[0-5]\d")


class BareTime(NamedTuple):
    """A time cell that holds only a number."""

    table: str
    position: int
    column: str
    text: str


def bare_times(tables: Tables) -> list[BareTime]:
    """All the time cells that hold only a number."""
    return [
        BareTime(table, index, column.name, text)
        for table, rows in tables.items()
        for column in COLUMNS[table]
        if column.kind == "time"
        for index, row in enumerate(rows)
        if NUMBER.fullmatch(text := row.get(column.name, ""))
    ]


def may_be_hours(cells: list[BareTime]) -> bool:
    """Whether it matters, and is in doubt, if these numbers are hours or minutes."""
    return 0 < max((float(cell.text) for cell in cells), default=0) <= 24


def _ask_for_unit(findings: Findings, numbers: list[BareTime], *, is_reported: bool) -> str | None:
    """What small bare times mean. With no answer they are spoiled, under one fault."""
    first = next(cell for cell in numbers if float(cell.text) > 0)
    # The setting tells how to read files. It is not stored, so it cannot help with a cell that was typed.
    is_from_file = isinstance(findings.tables[first.table][first.position], SourceRow)
    shown = next((cell for cell in numbers if "." in cell.text), first)
    units = ["hours", "minutes"]
    if "." in shown.text and all(_DOTTED.fullmatch(cell.text) or cell.text.isdigit() for cell in numbers):
        units.append("clock")
    if all(float(cell.text) < 2 for cell in numbers):
        units.append("days")
    options = {unit: _reading(shown.text, unit) for unit in units}
    if unit := findings.ask("time_unit", f"What does {shown.text} mean in the column {shown.column}?", options):
        return unit
    if not is_reported:
        otherwise = ", or set time_unit to hours or minutes in the settings" if is_from_file else ""
        message = f"{first.text} may be hours or minutes, as no bare time in the scenario is above 24."
        findings.fault(
            first.table, first.position, first.column, message, f"Write clock times such as 08:30{otherwise}."
        )
    for cell in numbers:
        findings.spoil(cell.table, cell.position, cell.column)
    return None


def _reading(text: str, unit: str) -> str:
    if unit == "clock":
        return f"A clock time: {text.replace('.', ':').zfill(5)}"
    return f"{unit.capitalize()} after midnight: {clock(max(float(text), 0) * _MINUTES_PER_ANSWER[unit])}"


def settle_midnight(findings: Findings, table: str, index: int, values: dict[str, Any]) -> None:
    """Ask about a window in a file that ends before it begins. Unless it is moved, `Problem` refuses it."""
    for first, last in _WINDOWS:
        if first in values and last in values and 0 < values[first] - values[last] <= 24 * 60:
            if not isinstance(findings.tables[table][index], SourceRow):
                return
            if any(findings.is_spoiled(table, index, [end]) for end in (first, last)):
                continue  # its unit is still open
            text = f"Some windows end before they begin, such as {clock(values[first])} to {clock(values[last])}."
            options = {"next_day": "They end on the next day", "mistake": "That is a mistake in the file"}
            if findings.ask("midnight", text, options) == "next_day":
                values[last] += 24 * 60


class TimeReader:
    """Reads the time cells of one scenario."""

    def __init__(self, findings: Findings, unit: str | None, *, unit_is_faulty: bool) -> None:
        cells = bare_times(findings.tables)
        # 08.30 shows that 10.30 is a clock time too: always in its own table, and elsewhere if all times fit.
        self._dotted_tables = {cell.table for cell in cells if _ZERO_DOTTED.fullmatch(cell.text)}
        if self._dotted_tables and not unit and all(_DOTTED.fullmatch(cell.text) for cell in cells):
            self._dotted_tables = set(COLUMNS)

        numbers = [cell for cell in cells if not self._is_dotted_clock(cell.table, cell.text)]
        if not unit and may_be_hours(numbers):
            unit = _ask_for_unit(findings, numbers, is_reported=unit_is_faulty)
        if unit == "clock":
            self._dotted_tables = set(COLUMNS)
        self._scale = _MINUTES_PER_ANSWER[unit or "minutes"]

    def _is_dotted_clock(self, table: str, text: str) -> bool:
        return table in self._dotted_tables and bool(_DOTTED.fullmatch(text))

    def read(self, table: str, text: str) -> float:
        """The minutes after midnight that a cell of this table means."""
        if self._is_dotted_clock(table, text):
            return read_clock(text.replace(".", ":"))
        if not NUMBER.fullmatch(text) or _ZERO_DOTTED.fullmatch(text):
            return read_clock(text)
        if _ZERO_RUN_TOGETHER.fullmatch(text) and int(text):
            message = f"{quoted(text)} may be a clock time or a number of minutes."
            raise CellError(message, f"Write every clock time with a colon, as in {text[:2]}:{text[2:]}.")
        return read_number(text) * self._scale
