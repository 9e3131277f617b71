"""Turns a grid of cells, as a person laid it out, into the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence

from solver._wording import counted, quoted
from solver.errors import Fault
from solver.formats.allowance import limit_columns, limit_rows
from solver.formats.choices import Sheet, SheetColumn
from solver.formats.columns import COLUMNS, REQUIRED_TABLES, is_idle, kind_of
from solver.formats.decimals import settle_decimals
from solver.formats.findings import Findings, Source, source_row
from solver.formats.grid import MOST_TITLE_ROWS, Grid, Line, clean, find_header
from solver.formats.headings import column_name, report_unknown
from solver.formats.mapping import can_fill, distinct, map_columns, split_pair
from solver.formats.totals import ends_in_totals

_SAMPLES = 3
_DASHES = ("-", "\N{EN DASH}", "\N{EM DASH}")  # how people write that there is no window
_UNNAMED = 100  # columns after the last heading whose values get a notice


def take_grid(findings: Findings, grid: Grid, table: str) -> None:
    """Add the grid to the findings as this table."""
    if table in findings.sources:
        message = f"This holds {table}, and so does {findings.sources[table].file}."
        findings.faults.append(Fault(file=grid.file, table=table, message=message, remedy="Keep one of them."))
        findings.sheets.append(Sheet(file=grid.file, table=table))
        return
    position = _header_position(grid, table)
    findings.sources[table] = Source(grid.file, None if position is None else grid.lines[position][0])
    findings.tables[table] = []
    columns: list[SheetColumn] = []
    if position is not None:
        columns = _take_rows(findings, table, grid, position)
        settle_decimals(findings, table, grid)
    elif grid.lines or table in REQUIRED_TABLES:
        message = "No row names the columns." if grid.lines else "It is empty."
        example = ", ".join(column.name for column in COLUMNS[table][:4])
        findings.fault(table, None, "", message, f"Begin with a row of headings such as {example}.")
    else:
        findings.notice(Fault(file=grid.file, table=table, message="It is empty."))
    findings.sheets.append(Sheet(file=grid.file, table=table, rows=len(findings.tables[table]), columns=tuple(columns)))


def _header_position(grid: Grid, table: str) -> int | None:
    """Where no heading is known, it is the first full row of words, for the person to say what they mean."""
    position, score = find_header(table, grid.lines)
    if score:
        return position
    rows = [[cell.strip() for cell in cells if cell.strip()] for _, cells in grid.lines[:MOST_TITLE_ROWS]]
    fullest = max(rows, key=len, default=[])
    is_wordy = len(fullest) > 1 and not any(cell.lstrip("+-")[:1].isdigit() for cell in fullest)
    return rows.index(fullest) if is_wordy else None


def _take_rows(findings: Findings, table: str, grid: Grid, position: int) -> list[SheetColumn]:
    header, body = grid.lines[position][1], grid.lines[position + 1 :]
    body = [line for line in body if line[1] != header]  # exports repeat the header on every page
    if ends_in_totals(body):
        message = "Ignored: this row holds the sums of those above."
        findings.notice(Fault(file=grid.file, table=table, row=body.pop()[0], message=message))
    width = len(header)
    while not header[width - 1].strip():
        width -= 1
    limit_rows(table, len(body), grid.file)
    limit_columns(table, width, grid.file)
    understood = _understand(findings, table, [clean(cell) for cell in header[: width + _UNNAMED]], body)
    columns = [(at, found.column) for at, found in understood.items() if found.column]
    windows = {name for _, name in columns if kind_of(table, name.partition("+")[0]) == "time"}
    name_parts = [at for at, name in columns if name == "name"]

    rows, source = findings.tables[table], findings.sources[table]
    shifted = []
    for number, cells in body:
        row = {name: text for at, name in columns if at < len(cells) and (text := clean(cells[at]))}
        for name in windows:
            if row.get(name) in _DASHES:
                del row[name]
        if len(name_parts) > 1 and "name" in row:
            row["name"] = ", ".join(filter(None, (clean(cells[at]) for at in name_parts if at < len(cells))))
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
    for pair in (name for _, name in columns if "+" in name):
        _split_pairs(findings, table, pair)
    has_ids = any(name == "id" for _, name in columns) or findings.is_spoiled(table, None, ["id"])
    if rows and table in ("requests", "sites") and not has_ids:
        _number_rows(findings, table)
    return list(understood.values())


def _split_pairs(findings: Findings, table: str, pair: str) -> None:
    example = "52.05, 7.41" if pair.endswith("lon") else "08:00-14:30"
    for index, row in enumerate(findings.tables[table]):
        if pair not in row:
            continue
        if cells := split_pair(pair, text := row.pop(pair)):
            row.update(cells)
        else:
            first, second = pair.split("+")
            message = f"{quoted(text)} does not give {first} and {second}."
            findings.fault(table, index, first, message, f"Write both, as in {example}.")
            findings.spoil(table, index, second)


def _number_rows(findings: Findings, table: str) -> None:
    """A list of stops seldom has ids, and nothing but the travel table would refer to them."""
    for number, row in enumerate(findings.tables[table], 1):
        row["id"] = str(number)
    findings.notice(findings.locate(table, None, "", "No column gives ids, so the rows are numbered from 1.", ""))


def _understand(
    findings: Findings, table: str, headings: Sequence[str], body: Sequence[Line]
) -> dict[int, SheetColumn]:
    """What each column with values means, by position. Those that fill no column of the table are reported."""
    source, labels = findings.sources[table], distinct(headings)
    samples = _samples(body, len(headings))
    choices = findings.choices.columns.get(source.file, {})
    chosen = {at: choices[labels[at]] for at in samples if labels[at] in choices}
    names = map_columns(table, {at: headings[at] for at in samples}, samples, chosen)
    present = {part for name in names.values() for part in name.split("+")}
    positions: dict[str, int] = {}
    understood = {}
    for at, name in names.items():
        column: str | None = ""
        suggestion = None
        if chosen.get(at) == "name" and can_fill(table, name):
            column = name  # joined to any other
        elif can_fill(table, name):
            column = name if _claim(findings, table, name, at, positions, present) else None
        elif chosen.get(at):
            column = None
            findings.fault(table, None, labels[at], f"{table} have no column {quoted(name)}.", "Choose another.")
        elif at not in chosen and not headings[at]:
            findings.notice(findings.locate(table, None, "", f"Ignored: column {at + 1} has no heading.", ""))
        elif at not in chosen:
            suggestion, is_refused = report_unknown(findings, table, headings[at], present)
            column = None if is_refused else ""
        understood[at] = SheetColumn(heading=labels[at], column=column, suggestion=suggestion, samples=samples[at])
    renamed = {name: labels[at] for name, at in positions.items() if name != column_name(table, headings[at])}
    findings.sources[table] = Source(source.file, source.header_row, renamed)
    return understood


def _samples(body: Sequence[Line], width: int) -> dict[int, tuple[str, ...]]:
    """The first values of each column that has any. A dash tells nothing of a column, unless it has nothing else."""
    found: list[list[str]] = [[] for _ in range(width)]
    dashes = {}
    for _, cells in body:
        for at, (texts, cell) in enumerate(zip(found, cells, strict=False)):
            if len(texts) < _SAMPLES and (text := cell.strip()):
                if text in _DASHES:
                    dashes[at] = (text,)
                else:
                    texts.append(text)
    return {at: tuple(texts) or dashes[at] for at, texts in enumerate(found) if texts or at in dashes}


def _claim(findings: Findings, table: str, name: str, at: int, positions: dict[str, int], present: set[str]) -> bool:
    """Whether this is the first of the file's columns to fill that of the table."""
    for part in name.split("+"):
        if positions.setdefault(part, at) != at and not is_idle(part, present):
            message = f"Columns {positions[part] + 1} and {at + 1} are both read as this."
            findings.fault(table, None, part, message, "Keep one of them.")
            return False
    return True
