"""Reads the worksheets of an xlsx workbook as the text that a person sees in their cells."""

from __future__ import annotations

import datetime
import re
import warnings
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any
from xml.etree.ElementTree import Element

from solver._wording import clock
from solver.formats.allowance import Allowance, TooLargeError
from solver.formats.cells import write_number
from solver.formats.findings import fail
from solver.formats.grid import MOST_COLUMNS, Grid, Line
from solver.formats.workbook_parts import MAIN, bloated, count_elements, open_workbook, row_elements

_MOST_ROWS = 2**20  # as in Excel
_INLINE_PARTS = (f"{MAIN}is/{MAIN}t", f"{MAIN}is/{MAIN}r/{MAIN}t")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_PADDED = re.compile(r"(00+)(?:\.(0+))?")
_LITERAL = re.compile(r'"[^"]*"|\\.')
_DAY_ZERO = datetime.datetime(1899, 12, 31)

Worksheet = Any  # openpyxl has no type annotations


def is_workbook(members: Mapping[str, bytes]) -> bool:
    """Whether these files of a zip make up an xlsx workbook."""
    return "xl/workbook.xml" in members


def read_workbook(file: str, members: Mapping[str, bytes], allowance: Allowance) -> list[Grid]:
    """A grid for each worksheet. `members` are the unpacked files of the workbook."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            sheets = open_workbook(file, members).worksheets
            if len(sheets) > len(members):  # so they share parts
                raise bloated(file)
            return [_grid(file, sheet, members[sheet._worksheet_path], allowance) for sheet in sheets]
    except TooLargeError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise fail(file, "The workbook is damaged.", "Open it in a spreadsheet and save it again as xlsx.") from error


def _grid(book: str, sheet: Worksheet, xml: bytes, allowance: Allowance) -> Grid:
    file, cells, lines = f"{book}, sheet {sheet.title}", _Cells(sheet), []
    allowance.cells.spend(file, count_elements(xml))
    if xml.count(b"mergeCell ") > _MOST_ROWS:
        raise bloated(file)
    for number, texts in _lines(_rows(file, xml, cells), _merged_downwards(xml)):
        allowance.rows.spend(file, 1)
        allowance.cells.spend(file, len(texts))
        allowance.sheet_text.spend(file, sum(map(len, texts)))  # one shared string may stand in every cell
        lines.append((number, texts))
    return Grid(file, sheet.title, lines, numbers=cells.numbers)


def _merged_downwards(xml: bytes) -> dict[tuple[int, int], int]:
    """The last row of each merged range, by the row and the position of its first cell."""
    from openpyxl.utils import column_index_from_string

    return {
        (int(top), column_index_from_string(column.decode()) - 1): int(bottom)
        for column, top, bottom in _MERGED.findall(xml)
    }


class _Cells:
    """Gives the text of a worksheet's cells. openpyxl says what a value means, but only once for each value and style.

    Its own stream of rows takes three times as long, and tells neither of merged cells nor of formulas with no result.
    """

    def __init__(self, sheet: Worksheet) -> None:
        from openpyxl.worksheet._reader import WorkSheetParser

        book = sheet.parent
        self.numbers: set[str] = set()
        """The texts of the number cells."""
        self._sheet = sheet
        self._known: dict[tuple[str | None, str | None, str], str] = {}
        self._parser = WorkSheetParser(
            None,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )

    def text(self, cell: Element) -> str:
        kind, value = cell.get("t"), cell.findtext(f"{MAIN}v")
        if kind == "inlineStr":
            return "".join(part.text or "" for path in _INLINE_PARTS for part in cell.iterfind(path))
        if not value:
            # A formula that was never worked out must not pass for a blank cell. One that gives "" is of type "str".
            formula = cell.findtext(f"{MAIN}f")
            return "" if formula is None or kind == "str" else f"={formula}"
        if (key := (kind, cell.get("s"), value)) not in self._known:
            self._known[key] = self._interpret(cell)
        return self._known[key]

    def _interpret(self, element: Element) -> str:
        from openpyxl.cell.read_only import ReadOnlyCell

        cell = ReadOnlyCell(self._sheet, **self._parser.parse_cell(element))
        text = _text(cell.value, cell.number_format or "")
        if isinstance(cell.value, float):
            self.numbers.add(text)
        return text


def _rows(file: str, xml: bytes, cells: _Cells) -> Iterator[tuple[int, list[str]]]:
    """Each row with its number. A row or cell that does not state its place follows the one before."""
    from openpyxl.utils import column_index_from_string

    number = 0
    for row in islice(row_elements(file, xml), _MOST_ROWS):
        number = int(float(row.get("r", number + 1)))
        texts: list[str] = []
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            at = column_index_from_string(letters) - 1 if letters else len(texts)
            if at < MOST_COLUMNS:
                texts += [""] * (at + 1 - len(texts))
                texts[at] = cells.text(cell)
        yield number, texts


def _lines(rows: Iterator[tuple[int, list[str]]], merged: Mapping[tuple[int, int], int]) -> Iterator[Line]:
    """The rows that are not empty, with a merged cell in each of its rows."""
    carried: dict[int, tuple[int, str]] = {}
    for number, cells in rows:
        if not any(map(str.strip, cells)):
            continue
        for at, (bottom, text) in carried.items():
            if number <= bottom:
                cells += [""] * (at + 1 - len(cells))
                cells[at] = text
        if merged:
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
