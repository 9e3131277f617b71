"""Decides what the bare numbers in a scenario's time columns mean: minutes, hours or clock times with a dot."""

from __future__ import annotations

import re
from typing import NamedTuple

from solver._wording import quoted
from solver.formats.cells import NUMBER, CellError, read_clock, read_number
from solver.formats.columns import COLUMNS
from solver.formats.findings import Findings, SourceRow, Tables

MINUTES_PER_UNIT = {"minutes": 1, "hours": 60}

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


class TimeReader:
    """Reads the time cells of one scenario."""

    def __init__(self, findings: Findings, unit: str | None, *, unit_is_faulty: bool) -> None:
        cells = bare_times(findings.tables)
        # 08.30 shows that 10.30 is a clock time too: always in its own table, and elsewhere if all times fit.
        self._dotted_tables = {cell.table for cell in cells if _ZERO_DOTTED.fullmatch(cell.text)}
        if self._dotted_tables and not unit and all(_DOTTED.fullmatch(cell.text) for cell in cells):
            self._dotted_tables = set(COLUMNS)
        self._scale = MINUTES_PER_UNIT[unit or "minutes"]

        numbers = [cell for cell in cells if not self._is_dotted_clock(cell.table, cell.text)]
        if not unit and may_be_hours(numbers):
            first = next(cell for cell in numbers if float(cell.text) > 0)
            if not unit_is_faulty:
                # The setting tells how to read files. It is not stored, so it cannot help with a cell that was typed.
                is_from_file = isinstance(findings.tables[first.table][first.position], SourceRow)
                otherwise = ", or set time_unit to hours or minutes in the settings" if is_from_file else ""
                findings.fault(
                    first.table,
                    first.position,
                    first.column,
                    f"{first.text} may be hours or minutes, as no bare time in the scenario is above 24.",
                    f"Write clock times such as 08:30{otherwise}.",
                )
            for cell in numbers:
                findings.spoil(cell.table, cell.position, cell.column)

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
