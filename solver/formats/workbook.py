"""Reads the worksheets of an xlsx workbook as the text that a person sees in their cells."""

from __future__ import annotations

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Mapping
from itertools import islice, repeat
from typing import Any

from solver._wording import clock
from solver.formats.cells import write_number
from solver.formats.findings import fail
from solver.formats.grid import MOST_COLUMNS, Grid, Line

_MOST_ROWS = 2**20  # as in Excel
_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_PADDED = re.compile(r"(00+)(?:\.(0+))?")
_LITERAL = re.compile(r'"[^"]*"|\\.')
_DAY_ZERO = datetime.datetime(1899, 12, 31)

Worksheet = Any  # openpyxl has no type annotations


def is_workbook(members: Mapping[str, bytes]) -> bool:
    """Whether these files of a zip make up an xlsx workbook."""
    return "xl/workbook.xml" in members


def read_workbook(file: str, content: bytes, members: Mapping[str, bytes]) -> list[Grid]:
    """A grid for each worksheet. `members` are the unpacked files of the workbook."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            results = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            formulas = None
            grids = []
            for sheet in results.worksheets:
                # A sheet that is read as a stream tells neither of its merged cells nor of its formulas.
                xml = members[sheet._worksheet_path]
                twin = None
                if _FORMULA.search(xml):
                    formulas = formulas or load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
                    twin = formulas[sheet.title]
                numbers: set[str] = set()
                lines = list(_lines(sheet, twin, _merged_downwards(xml), numbers))
                grids.append(Grid(f"{file}, sheet {sheet.title}", sheet.title, lines, numbers=numbers))
            return grids
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise fail(file, "The workbook is damaged.", "Open it in a spreadsheet and save it again as xlsx.") from error


def _merged_downwards(xml: bytes) -> dict[tuple[int, int], int]:
    """The last row of each merged range, by the row and the position of its first cell."""
    from openpyxl.utils import column_index_from_string

    return {
        (int(top), column_index_from_string(column.decode()) - 1): int(bottom)
        for column, top, bottom in _MERGED.findall(xml)
    }


def _rows(sheet: Worksheet) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state them wrongly
    return islice(sheet.iter_rows(), _MOST_ROWS)


def _lines(
    sheet: Worksheet, formulas: Worksheet | None, merged: Mapping[tuple[int, int], int], numbers: set[str]
) -> Iterator[Line]:
    """The rows that are not empty. The texts of number cells are added to `numbers`."""
    carried: dict[int, tuple[int, str]] = {}
    for number, (row, twins) in enumerate(
        zip(_rows(sheet), _rows(formulas) if formulas else repeat(()), strict=False), 1
    ):
        cells = [_text(cell.value, cell.number_format or "") for cell in row[:MOST_COLUMNS]]
        numbers.update(text for text, cell in zip(cells, row, strict=False) if isinstance(cell.value, float))
        for at, twin in enumerate(twins[:MOST_COLUMNS]):
            # A formula that was never worked out must not pass for a blank cell. One that gives "" is of type "str".
            if twin.data_type == "f" and row[at].value is None and row[at].data_type == "n":
                cells[at] = twin.value if isinstance(twin.value, str) else "="
        if not "".join(cells).strip():
            continue
        for at, (bottom, text) in carried.items():
            if number <= bottom:
                cells += [""] * (at + 1 - len(cells))
                cells[at] = text
        carried |= {at: (merged[number, at], text) for at, text in enumerate(cells) if (number, at) in merged}
        yield number, cells


def _text(value: object, number_format: str) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number_text(value, number_format)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(_DAY_ZERO, value)
    if isinstance(value, datetime.datetime) and value.year <= 1900:  # a time past 24:00 is a day early in 1900
        value -= _DAY_ZERO
    if isinstance(value, datetime.datetime) and value.time() == datetime.time() and "h" not in number_format.lower():
        return value.date().isoformat()  # a bare date must not pass for its midnight
    if isinstance(value, datetime.timedelta):
        text = clock(value.total_seconds() / 60)
        return text if text.count(":") == 2 else f"{text}:00"
    return str(value)


def _number_text(number: float, number_format: str) -> str:
    if "%" in _LITERAL.sub("", number_format):
        return f"{number * 100:.13g}%"
    if padded := _PADDED.fullmatch(number_format):  # ids such as 007, and times such as 08.30
        text = f"{number:0{len(number_format)}.{len(padded[2] or '')}f}"
        if float(text) == number:
            return text
    return str(number) if isinstance(number, int) else write_number(number)
