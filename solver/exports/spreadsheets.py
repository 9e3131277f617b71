"""Rows as CSV and as xlsx, in which users' text is never a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from solver._wording import clock
from solver.errors import Fault, InputError
from solver.formats.cells import write_number

# Where a spreadsheet may see a formula begin. Some split a row at semicolons and tabs, even inside quotation marks.
FORMULA = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])')
MOST_ROWS = 2**20  # of a worksheet

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST = 50
_MEASURED_ROWS = 200


@dataclass(frozen=True)
class Clock:
    """A time, as minutes after midnight."""

    minutes: float


Cell = str | float | Clock | None
Rows = Sequence[Sequence[Cell]]
"""The first has the headings."""


def with_apostrophes(text: str) -> str:
    """The usual guard against formulas, for a file that is not read back."""
    return FORMULA.sub("'", text)


def csv_file(rows: Iterable[Sequence[Cell]], guard: Callable[[str], str] = with_apostrophes) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles names. Negative numbers need no guard."""
    text = io.StringIO()
    csv.writer(text).writerows([guard(c) if isinstance(c, str) else shown(c) for c in row] for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def shown(cell: Cell) -> str:
    """A cell as text."""
    if isinstance(cell, Clock):
        return clock(cell.minutes)
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else write_number(cell)


def xlsx_file(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook with these worksheets. Raises `InputError` if one is too long."""
    from openpyxl import Workbook

    for title, rows in sheets.items():
        if len(rows) > MOST_ROWS:
            message = f"The table has {len(rows):,} rows, but a worksheet holds {MOST_ROWS:,}."
            raise InputError([Fault(table=title, message=message, remedy="Export it as CSV.")])
    workbook, file = Workbook(write_only=True), io.BytesIO()
    workbook.properties.creator = "Voltplan"
    for title, rows in sheets.items():
        _Worksheet(workbook.create_sheet(title)).fill(rows)
    workbook.save(file)
    return file.getvalue()


class _Worksheet:
    def __init__(self, sheet: Any) -> None:  # noqa: ANN401 (openpyxl has no type annotations)
        from openpyxl.cell import WriteOnlyCell

        self.sheet, self.new_cell = sheet, WriteOnlyCell

    def fill(self, rows: Rows) -> None:
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter

        self.sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(*rows[:_MEASURED_ROWS], strict=True), 1):
            width = min(_WIDEST, max(len(shown(cell)) for cell in column) + 3)
            self.sheet.column_dimensions[get_column_letter(number)].width = width
        headings = [self.cell(heading) for heading in rows[0]]
        for heading in headings:
            heading.font = Font(name="Calibri", size=11, bold=True)
        self.sheet.append(headings)
        for row in rows[1:]:
            self.sheet.append([None if value is None or value == "" else self.cell(value) for value in row])

    def cell(self, value: Cell) -> Any:  # noqa: ANN401
        if isinstance(value, Clock):
            cell = self.new_cell(self.sheet, value.minutes / (24 * 60))
            cell.number_format = "[hh]:mm"
        elif isinstance(value, str):
            cell = self.new_cell(self.sheet, _NOT_XML.sub("\N{REPLACEMENT CHARACTER}", value))
            # openpyxl takes "=1+1" for a formula and "#N/A" for an error. The format keeps it text when it is edited.
            cell.data_type, cell.number_format = "s", "@"
        else:
            # Given a number, openpyxl writes 16 digits, which is one too few to read back the same.
            cell = self.new_cell(self.sheet, shown(value))
            cell.data_type = "n"
        return cell
