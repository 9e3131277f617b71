"""Checks which tables and columns a scenario has, before any cell is read."""

from __future__ import annotations

from collections.abc import Mapping

from solver._inspection import PLACED_TABLES
from solver._place_rules import AXES
from solver._wording import quoted, suggestion
from solver.errors import Fault
from solver.formats.columns import COLUMNS, REQUIRED_TABLES, is_idle, is_known
from solver.formats.decimals import settle_typed_decimals
from solver.formats.findings import Findings, Row, Tables
from solver.formats.headings import report_unknown


def take_tables(findings: Findings, tables: Tables) -> None:
    """Add a caller's tables to the findings, without blank cells and stray spaces."""
    for table, rows in tables.items():
        if table not in COLUMNS:
            remedy = suggestion(str(table), COLUMNS, f"The tables are {', '.join(COLUMNS)}.")
            findings.faults.append(Fault(message=f"There is no table {quoted(table)}.", remedy=remedy))
        elif isinstance(rows, list | tuple) and all(isinstance(row, Mapping) for row in rows):
            findings.tables[table] = [_trimmed(row) for row in rows]
            settle_typed_decimals(findings, table)
        else:
            findings.fault(table, None, "", "The table is not a list of rows.", "Give each row as cells by column.")


def _trimmed(row: Mapping[str, object]) -> Row:
    cells = {str(column): str(cell) for column, cell in row.items() if cell is not None}
    return {column: text if column == "name" else text.strip() for column, text in cells.items() if text.strip()}


def check_layout(findings: Findings) -> None:
    """Report missing tables, and missing and unknown columns: each once, and not in every row."""
    for table in COLUMNS:
        if rows := findings.tables.get(table):
            _check_columns(findings, table, set().union(*rows))
        elif table in findings.tables:
            continue
        elif findings.lost_a_file:
            findings.spoil(table)
        elif table in REQUIRED_TABLES:
            findings.fault(
                table, None, "", "This table is missing.", f"Add {table}.csv, or a worksheet called {table}."
            )


def _check_columns(findings: Findings, table: str, present: set[str]) -> None:
    for column in sorted(present):
        if not is_known(table, column):
            report_unknown(findings, table, column, present)
        elif is_idle(column, present):
            _ignore(findings, table, column)

    def is_spoiled(*columns: str) -> bool:
        return all(findings.is_spoiled(table, index, columns) for index in range(len(findings.tables[table])))

    needed = [column.name for column in COLUMNS[table] if column.required]
    if table in PLACED_TABLES:
        if present & {"lat", "lon"}:
            needed += ["lat", "lon"]
        elif present & {"x", "y"}:
            needed += ["x", "y"]
        elif not is_spoiled(*AXES):
            remedy = "Add the columns lat and lon, or x and y in km. Addresses are not looked up."
            findings.fault(table, None, "lat", "No row has a place.", remedy)
    for pair in (("dropoff_lat", "dropoff_lon"), ("dropoff_x", "dropoff_y")):
        if table == "requests" and present.intersection(pair):
            needed += pair
    for column in needed:
        if column not in present and not is_spoiled(column):
            findings.fault(table, None, column, "This column is missing or empty.", "Give it a value in every row.")


def _ignore(findings: Findings, table: str, column: str) -> None:
    message, remedy = "Ignored: no site has candidates.", "To decide whether to build a site, give it candidates."
    findings.notice(findings.locate(table, None, column, message, remedy))
    for row in findings.tables[table]:
        row.pop(column, None)
