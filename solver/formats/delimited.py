"""Splits CSV text into cells, whichever delimiter it has."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import islice
from operator import itemgetter

from solver.formats.allowance import Allowance, TooLargeError, too_large
from solver.formats.columns import COLUMNS
from solver.formats.findings import fail
from solver.formats.grid import Grid, Line, find_header, table_by_title

_DELIMITERS = ",;\t|"
_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_LINE = re.compile(r".*\n|.+")
_WIDEST = 2**14  # as in Excel
_SAMPLE = 20_000  # characters in which the header is looked for
_END = "\0"  # decoded text never has it
_QUOTE_REMEDY = 'Close it, or take it out. Inside a quoted cell, write "" for a quotation mark.'


def read_delimited(file: str, title: str, text: str, allowance: Allowance) -> Grid:
    """The rows that are not empty. The delimiter is the one that brings out most known headings."""
    if hint := _HINT.match(text):  # Excel's hint, which it does not show as a row
        delimiter, text = hint[1], text[hint.end() :]
    if not hint or delimiter not in _DELIMITERS:
        tables = [table] if (table := table_by_title(title)) else list(COLUMNS)
        delimiter = max(_DELIMITERS, key=lambda candidate: _score(text[:_SAMPLE], candidate, tables))

    allowance.cells.spend(file, text.count(delimiter))
    allowance.rows.spend(file, _count_rows(text, delimiter, allowance.rows.left))
    # A line is split whole, so its cells are counted first. A quoted line break hides them until after.
    if re.search(rf"(?m)^(?:[^{re.escape(delimiter)}\n]*+{re.escape(delimiter)}){{{_WIDEST}}}", text):
        raise _too_wide(file)
    lines: list[Line] = []
    try:
        for line in _lines(f"{text}\n{_END}", delimiter):
            if len(line[1]) > _WIDEST:
                raise _too_wide(file)
            lines.append(line)
    except csv.Error:
        row = lines[-1][0] + 1 if lines else 1
        raise fail(file, "A cell has no end, perhaps because of a quotation mark.", _QUOTE_REMEDY, row) from None
    number, last = lines.pop()
    if last != [_END]:
        raise fail(file, "A quotation mark is never closed.", _QUOTE_REMEDY, number)
    if '"' in text:
        _refuse_swallowed_rows(file, lines, delimiter)
    return Grid(file, title, lines, delimiter)


def _too_wide(file: str) -> TooLargeError:
    return too_large(file, f"A line has more than {_WIDEST:,} cells.", "Give each row of the table a line of its own.")


def _count_rows(text: str, delimiter: str, most: int) -> int:
    """The lines with a value, up to one past `most`. Spreadsheets may save a million empty rows after the last."""
    filled = re.compile(rf'[^\s"{re.escape(delimiter)}].*')
    return sum(1 for _ in islice(filled.finditer(text), most + 1))


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    # A StringIO would copy the text at four bytes a character.
    rows = csv.reader(map(itemgetter(0), _LINE.finditer(text)), delimiter=delimiter, skipinitialspace=True)
    return ((number, cells) for number, cells in enumerate(rows, 1) if "".join(cells).strip())


def _score(sample: str, delimiter: str, tables: list[str]) -> tuple[int, int]:
    """Where no heading is known, the cells of the first rows decide: a comma in decimals is not in the header."""
    known = max(find_header(table, _lines(sample, delimiter))[1] for table in tables)
    return known, 0 if known else min((len(cells) for _, cells in islice(_lines(sample, delimiter), 5)), default=0)


def _refuse_swallowed_rows(file: str, lines: list[Line], delimiter: str) -> None:
    """Two stray quotation marks make one cell of all the rows between them."""
    width = max((len(cells) for _, cells in lines), default=0)
    for number, cells in lines:
        if any("\n" in cell and cell.count(delimiter) >= max(width - 1, 2) for cell in cells):
            raise fail(file, "A quotation mark opens a cell that runs on into the next rows.", _QUOTE_REMEDY, number)
