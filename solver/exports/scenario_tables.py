"""A scenario's tables as files that import again unchanged."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence

from solver.exports.spreadsheets import FORMULA, Cell, Rows, csv_file, xlsx_file
from solver.formats.cells import NUMBER
from solver.formats.columns import COLUMNS, NUMERIC_KINDS, SETTING_KINDS, THING, kind_of
from solver.formats.findings import Row, Tables


def scenario_zip(tables: Tables) -> bytes:
    """A CSV file for each table."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for table, rows in _grids(tables).items():
            member = zipfile.ZipInfo(f"{table}.csv")  # undated, so the same tables give the same bytes
            member.external_attr = 0o100644 << 16
            archive.writestr(member, csv_file(_padded(rows), _with_invisible_marks), zipfile.ZIP_DEFLATED)
    return file.getvalue()


def scenario_xlsx(tables: Tables) -> bytes:
    """A worksheet for each table."""
    return xlsx_file(_grids(tables))


def _grids(tables: Tables) -> dict[str, Rows]:
    """Empty tables too: uploaded over a scenario, they clear what it has gained since."""
    return {table: _grid(table, tables.get(table, [])) for table in COLUMNS}


def _grid(table: str, rows: Sequence[Row]) -> Rows:
    filled = dict.fromkeys(column for row in rows for column in row)
    headings: list[str] = []
    for column in COLUMNS[table]:
        if column.name.endswith(THING):
            headings += [name for name in filled if name.startswith(column.name.removesuffix(THING))]
        elif column.name in filled or column.required or not rows:
            headings.append(column.name)
    return [headings, *([_cell(table, row, heading) for heading in headings] for row in rows)]


def _cell(table: str, row: Row, column: str) -> Cell:
    """Only a column of numbers holds numbers, so the id 007 stays text."""
    text = row.get(column, "")
    kind = SETTING_KINDS.get(row["key"]) if (table, column) == ("settings", "value") else kind_of(table, column)
    return float(text) if kind in NUMERIC_KINDS and NUMBER.fullmatch(text) else text


def _with_invisible_marks(text: str) -> str:
    """An apostrophe would come back as part of the id. These marks stop a formula too, and the reader drops them.

    It drops the first only from the ends of a cell, and the second, which some programs trim there, anywhere.
    """
    return FORMULA.sub(lambda at: "\N{ZERO WIDTH NO-BREAK SPACE}" if at.start() else "\N{WORD JOINER}", text)


def _padded(rows: Rows) -> Rows:
    """The reader takes a cell with a line break and a row's worth of commas for a slip, so such rows get longer."""
    commas = [cell.count(",") for row in rows for cell in row if isinstance(cell, str) and "\n" in cell]
    missing = max(commas, default=0) + 2 - len(rows[0])
    return [[*row, *[None] * missing] for row in rows] if missing > 0 else rows
