"""Turns a grid of cells, as a person laid it out, into the rows of a table."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from solver._wording import counted, listed, quoted
from solver.errors import Fault
from solver.formats.columns import COLUMNS, REQUIRED_TABLES, is_idle, is_known
from solver.formats.decimals import settle_decimals
from solver.formats.findings import Findings, Source, source_row
from solver.formats.grid import Grid, Line, find_header, table_by_title, tables_by_headings
from solver.formats.headings import column_name, report_unknown

_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"


def take_grid(findings: Findings, grid: Grid) -> None:
    """Add the grid to the findings as the table that its name, or failing that its headings, show it to be."""
    table = _table_of(findings, grid)
    if table is None:
        return
    if table in findings.sources:
        message = f"This holds {table}, and so does {findings.sources[table].file}."
        findings.faults.append(Fault(file=grid.file, table=table, message=message, remedy="Keep one of them."))
        return
    position, score = find_header(table, grid.lines)
    findings.sources[table] = Source(grid.file, grid.lines[position][0] if score else None)
    findings.tables[table] = []
    if score:
        _take_rows(findings, table, grid, position)
        settle_decimals(findings, table, grid)
    elif grid.lines or table in REQUIRED_TABLES:
        message = "No row names the columns." if grid.lines else "It is empty."
        example = ", ".join(column.name for column in COLUMNS[table][:4])
        findings.fault(table, None, "", message, f"Begin with a row of headings such as {example}.")
    else:
        findings.notice(Fault(file=grid.file, table=table, message="It is empty."))


def _table_of(findings: Findings, grid: Grid) -> str | None:
    if table := table_by_title(grid.title):
        return table
    fitting = tables_by_headings(grid)
    if len(fitting) == 1:
        findings.notice(Fault(file=grid.file, message=f"Read as the {fitting[0]} table, going by its columns."))
        return fitting[0]
    if fitting:
        message = "Neither its name nor its columns tell which table this is."
        findings.faults.append(Fault(file=grid.file, message=message, remedy=f"Call it {listed(fitting)}."))
        findings.lost_a_file = True
    elif grid.lines:
        remedy = f"If it is one, call it {listed(COLUMNS)}."
        findings.notice(Fault(file=grid.file, message="Ignored: this is not a table of a scenario.", remedy=remedy))
    return None


def _clean(cell: str) -> str:
    cell = cell.strip()
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell).replace("\xa0", " ").strip(_INVISIBLE).strip()


def _take_rows(findings: Findings, table: str, grid: Grid, position: int) -> None:
    header, body = grid.lines[position][1], grid.lines[position + 1 :]
    body = [line for line in body if line[1] != header]  # exports repeat the header on every page
    columns = _columns(findings, table, [_clean(cell) for cell in header], body)
    width = len(header)
    while not header[width - 1].strip():
        width -= 1

    rows, source = findings.tables[table], findings.sources[table]
    shifted = []
    for number, cells in body:
        row = {name: text for at, name in columns if at < len(cells) and (text := _clean(cells[at]))}
        if grid.delimiter and len(cells) > len(header) and "".join(cells[len(header) :]).strip():
            shifted.append((len(rows), len(cells)))
            row = {name: text for name, text in row.items() if name in ("id", "key")}
        elif not row and not any(
            heading.strip() and cell.strip() for heading, cell in zip(header, cells, strict=False)
        ):
            continue  # a remark beside the table
        rows.append(source_row(row, source, number))

    for index, length in shifted:
        message = f"The row has {length} cells, but the header has {width}."
        remedy = f"Put quotation marks around a cell that has {quoted(grid.delimiter)} in it."
        findings.fault(table, index, "", message, remedy + (" Write decimals with a point." * (grid.delimiter == ",")))
    if grid.delimiter and (short := [number for number, cells in body if len(cells) < width]):
        message = (
            f"Cells are missing at the end of {counted(len(short), 'row')}, from this one on. They count as blank."
        )
        findings.notice(Fault(file=grid.file, table=table, row=short[0], message=message))


def _columns(findings: Findings, table: str, headings: Sequence[str], body: Sequence[Line]) -> list[tuple[int, str]]:
    """The position and name of each known column that has values. The other columns with values are reported."""
    names = [column_name(table, heading) for heading in headings]
    filled = [at for at in range(len(names)) if any(at < len(cells) and cells[at].strip() for _, cells in body)]
    present = {names[at] for at in filled}
    positions: dict[str, int] = {}
    for at in filled:
        if not headings[at]:
            findings.notice(findings.locate(table, None, "", f"Ignored: column {at + 1} has no heading.", ""))
        elif not is_known(table, names[at]):
            report_unknown(findings, table, headings[at], present)
        elif positions.setdefault(names[at], at) != at and not is_idle(names[at], present):
            message = f"Columns {positions[names[at]] + 1} and {at + 1} both have this heading."
            findings.fault(table, None, names[at], message, "Keep one of them.")
    return [(at, name) for name, at in positions.items()]
