"""Decides which table each file or worksheet holds."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from solver._wording import listed, quoted
from solver.errors import Fault
from solver.formats.charger_lists import ChargerList, read_charger_list
from solver.formats.choices import Sheet
from solver.formats.columns import COLUMNS, REQUIRED_TABLES
from solver.formats.findings import Findings
from solver.formats.grid import Grid, find_header, table_by_title, tables_by_headings
from solver.formats.headings import tidy
from solver.formats.sheets import take_grid
from solver.formats.synonyms import TABLE_SYNONYMS


def take_grids(findings: Findings, grids: Sequence[Grid], stored: Collection[str]) -> list[ChargerList]:
    """Add the grids as tables, and give back the public lists among them. `stored` tables need no file.

    Those that a choice or their own name makes a table go first, so a stray file beside them cannot displace one.
    """
    lists, unnamed = [], []
    for grid in grids:
        chosen = findings.choices.tables.get(grid.file)
        if chosen == "":
            findings.sheets.append(Sheet(file=grid.file, table=""))
        elif chosen and chosen not in COLUMNS:
            _leave_open(findings, grid, f"There is no table {quoted(chosen)}.", f"Choose {listed(COLUMNS)}.")
        elif chosen in (None, "sites") and (public := read_charger_list(grid)):
            lists.append(public)
        elif not chosen and _is_study_report(grid):
            _ignore(findings, grid, "this is the report of a siting study.", "")
        elif table := chosen or table_by_title(grid.title):
            take_grid(findings, grid, table)
        else:
            unnamed.append(grid)
    named = set(findings.sources)
    for grid in unnamed:
        is_alone = len(unnamed) == 1 and not named and "requests" not in stored
        _take_unnamed(findings, grid, named, is_alone=is_alone)
    return lists


def _is_study_report(grid: Grid) -> bool:
    """It has several tables, each under a title, and one of them looks much like the sites."""
    titles = [cells[0].strip() for _, cells in grid.lines[:1] if not "".join(cells[1:]).strip()]
    return titles == ["Summary"] and any(cells[0].strip() == "Cost shares" for _, cells in grid.lines)


def _take_unnamed(findings: Findings, grid: Grid, named: set[str], *, is_alone: bool) -> None:
    fitting = tables_by_headings(grid)
    hinted = {TABLE_SYNONYMS[word] for word in tidy(grid.title).split("_") if word in TABLE_SYNONYMS}
    if len(hinted) == 1 and hinted.issubset(fitting):
        fitting = list(hinted)
    elif "requests" in fitting and is_alone:
        fitting = ["requests"]
    elif not fitting and len(hinted) == 1 and not hinted & named and find_header(min(hinted), grid.lines)[1]:
        fitting = list(hinted)

    if not fitting:
        remedy = f"If it is one, call it {listed(COLUMNS)}."
        if "requests" not in named:
            remedy += " A list of stops needs columns for latitude and longitude: addresses are not looked up."
        if grid.lines:
            _ignore(findings, grid, "this is not a table of a scenario.", remedy)
    elif named.issuperset(fitting):
        holders = listed((findings.sources[table].file for table in fitting), "and")
        _ignore(findings, grid, f"its columns are like those of {holders}.", "To use it, give it that name.")
    elif len(fitting) == 1:
        findings.notice(Fault(file=grid.file, message=f"Read as the {fitting[0]} table, going by its columns."))
        take_grid(findings, grid, fitting[0])
    elif named.issuperset(REQUIRED_TABLES):
        _ignore(findings, grid, "nothing tells which table this is.", f"To use it, call it {listed(fitting)}.")
    else:
        message = "Neither its name nor its columns tell which table this is."
        _leave_open(findings, grid, message, f"Call it {listed(fitting)}.")


def _ignore(findings: Findings, grid: Grid, reason: str, remedy: str) -> None:
    findings.notice(Fault(file=grid.file, message=f"Ignored: {reason}", remedy=remedy))
    findings.sheets.append(Sheet(file=grid.file, table=""))


def _leave_open(findings: Findings, grid: Grid, message: str, remedy: str) -> None:
    findings.faults.append(Fault(file=grid.file, message=message, remedy=remedy))
    findings.sheets.append(Sheet(file=grid.file, table=None))
    findings.lost_a_file = True
