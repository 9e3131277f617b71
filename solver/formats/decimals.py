"""Rewrites the numbers of one file with a decimal point and no grouping, where their meaning is sure."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from solver._wording import quoted
from solver.formats.cells import NUMBER
from solver.formats.columns import NUMERIC_KINDS, SETTING_KINDS, Kind, kind_of
from solver.formats.findings import Findings, Row
from solver.formats.grid import Grid
from solver.formats.headings import tidy

_WITH_NUMBERS = (*NUMERIC_KINDS, "curve")
_MAY_REACH_A_THOUSAND = ("number", "minutes", "time")

_WITH_UNIT = re.compile(r"(.*\d)\s*(min|minutes|kwh|kw|kg|km|m)", re.IGNORECASE)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+([eE][+-]?\d+)?\s*[%°]?")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ '\u2019.,])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?")


def settle_decimals(findings: Findings, table: str, grid: Grid) -> None:
    """Rewrite the cells of a table in place. 1,500 and 1.500 follow the file's other numbers, or are asked about."""
    rows = findings.tables[table]
    marks: set[str] = set()
    unsure: list[tuple[int, str]] = []
    for index, column, kind in _numeric_cells(table, rows):
        if (text := rows[index][column]) not in grid.numbers:
            rows[index][column] = text = _plain(text, column, kind, marks)
            if _is_unsure(text, kind):
                unsure.append((index, column))

    for index, column in unsure:
        text = rows[index][column]
        if settled := _settled(text, marks, grid.delimiter) or _answered(findings, grid.file, text):
            rows[index][column] = settled
        else:
            _refuse(findings, table, index, column)


def settle_typed_decimals(findings: Findings, table: str) -> None:
    """The same for cells that come from no file. Here a point always marks decimals, as it does in stored cells."""
    rows = findings.tables[table]
    for index, column, kind in _numeric_cells(table, rows):
        if not NUMBER.fullmatch(text := rows[index][column]):
            rows[index][column] = text = _plain(text, column, kind, set())
            if "," in text and _is_unsure(text, kind):
                _refuse(findings, table, index, column)


def _plain(text: str, column: str, kind: Kind, marks: set[str]) -> str:
    """The text with a decimal point, unless it is unsure. The decimal mark that it shows is added to `marks`."""
    if text[-1].isalpha():
        text = _without_unit(text, column)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    if kind == "curve":
        return text.replace(",", ".")
    if _EITHER.fullmatch(text) and kind in _MAY_REACH_A_THOUSAND:
        return text
    if match := _DECIMAL.fullmatch(text):
        if kind != "time":  # 08.30 is no sign of a decimal point
            marks.add(match[1])
        return text.replace(",", ".")
    if kind in _MAY_REACH_A_THOUSAND and (match := _GROUPED.fullmatch(text)):
        marks.update(match[3] or "")
        return match[1].replace(match[2], "") + (f".{match[4]}" if match[4] else "")
    return text


def _is_unsure(text: str, kind: Kind) -> bool:
    return kind in _MAY_REACH_A_THOUSAND and bool(_EITHER.fullmatch(text))


def _mark_of(text: str) -> str:
    return "comma" if "," in text else "point"


def _answered(findings: Findings, file: str, text: str) -> str | None:
    readings = {"thousands": re.sub("[.,]", "", text), "decimals": text.replace(",", ".")}
    options = {answer: f"{answer.capitalize()}: {float(number):g}" for answer, number in readings.items()}
    question = f"In {file}, what does the {_mark_of(text)} in numbers such as {text} mark?"
    return readings.get(findings.ask(f"{_mark_of(text)}:{file}", question, options) or "")


def _refuse(findings: Findings, table: str, index: int, column: str) -> None:
    text = findings.tables[table][index][column]
    whole, decimal = re.sub("[.,]", "", text), text.rstrip("0").rstrip(".,")
    decimal += "0" if decimal == text else ""
    message = f"In {quoted(text)}, the {_mark_of(text)} may mark thousands or decimals."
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
            if (kind := kinds[column]) and kind in _WITH_NUMBERS and not (text.isascii() and text.isdigit()):
                yield index, column, kind
