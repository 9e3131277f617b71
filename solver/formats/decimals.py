"""Rewrites the numbers of one file with a decimal point and no grouping, where their meaning is sure."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from solver._wording import quoted
from solver.formats.columns import SETTING_KINDS, Kind, kind_of
from solver.formats.findings import Findings, Row
from solver.formats.grid import Grid
from solver.formats.headings import tidy

_NUMERIC = ("number", "minutes", "percent", "degrees", "time", "curve")
_MAY_REACH_A_THOUSAND = ("number", "minutes", "time")

_WITH_UNIT = re.compile(r"(.*\d)\s*(min|minutes|kwh|kw|kg|km|m)", re.IGNORECASE)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+([eE][+-]?\d+)?\s*[%°]?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ '\u2019.,])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")


def settle_decimals(findings: Findings, table: str, grid: Grid) -> None:
    """Rewrite the cells of a table in place. 1,500 and 1.500 follow the file's other numbers, or are refused."""
    rows = findings.tables[table]
    marks: set[str] = set()
    unsure: list[tuple[int, str]] = []
    for index, column, kind in _numeric_cells(table, rows):
        text = rows[index][column]
        if text in grid.numbers:
            continue
        if text[-1].isalpha():
            text = _without_unit(text, column)
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
        if kind == "curve":
            text = text.replace(",", ".")
        elif kind in _MAY_REACH_A_THOUSAND and _EITHER.fullmatch(text):
            unsure.append((index, column))
        elif match := _DECIMAL.fullmatch(text):
            if kind != "time":  # 08.30 is no sign of a decimal point
                marks.add(match[1])
            text = text.replace(",", ".")
        elif kind in _MAY_REACH_A_THOUSAND and (match := _GROUPED.fullmatch(text)):
            marks.update(match[3] or "")
            text = match[1].replace(match[2], "") + (f".{match[4]}" if match[4] else "")
        rows[index][column] = text

    for index, column in unsure:
        text = rows[index][column]
        if settled := _settled(text, marks, grid.delimiter):
            rows[index][column] = settled
        else:
            whole, decimal = re.sub("[.,]", "", text), text.rstrip("0").rstrip(".,")
            decimal += "0" if decimal == text else ""
            message = f"In {quoted(text)}, the {'comma' if ',' in text else 'point'} may mark thousands or decimals."
            findings.fault(table, index, column, message, f"Write {whole} or {decimal}.")


def _without_unit(text: str, column: str) -> str:
    """A cell may repeat its column's own unit, as "5 min" does in service_min."""
    match = _WITH_UNIT.fullmatch(text)
    return match[1] if match and "_per_" not in column and column.rpartition("_")[2] == match[2].lower() else text


def _settled(text: str, marks: set[str], delimiter: str) -> str | None:
    """The meaning of a number such as 1,500, given the decimal marks that the file's other numbers have."""
    if "." in text:
        # Semicolons are the sign of a spreadsheet that writes decimal commas.
        is_decimal = marks == {"."} or (not marks and delimiter not in (";", ""))
        return text if is_decimal else None
    if marks == {","} or (not marks and delimiter == ";"):
        return text.replace(",", ".")
    return text.replace(",", "") if marks == {"."} and delimiter == "," else None


def _numeric_cells(table: str, rows: list[Row]) -> Iterator[tuple[int, str, Kind]]:
    kinds = {column: kind_of(table, column) for column in set().union(*rows)}
    for index, row in enumerate(rows):
        if table == "settings":
            kinds["value"] = SETTING_KINDS.get(tidy(row.get("key", "")))
        for column, text in row.items():
            if (kind := kinds[column]) and kind in _NUMERIC and not (text.isascii() and text.isdigit()):
                yield index, column, kind
