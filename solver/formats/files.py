"""Reads a problem from files of any of the formats, which are told apart by their content."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

from solver.errors import Fault, InputError
from solver.formats.allowance import TooLargeError, limit_rows, limit_table, read_paths
from solver.formats.archive import Unpacker, is_litter, is_zip
from solver.formats.charger_lists import take_charger_list
from solver.formats.choices import Choices
from solver.formats.columns import COLUMNS
from solver.formats.cordeau import is_cordeau, take_cordeau
from solver.formats.dates import settle_dates
from solver.formats.delimited import read_delimited
from solver.formats.eadarp import is_eadarp, take_eadarp
from solver.formats.findings import Findings, OnNotice, Tables, fail, unreadable
from solver.formats.from_tables import build_problem
from solver.formats.grid import Grid, table_by_title
from solver.formats.layout import take_tables
from solver.formats.points import settle_swaps
from solver.formats.schneider import is_schneider, take_schneider
from solver.formats.sorting import take_grids
from solver.formats.text import decode
from solver.formats.vrprep import is_vrprep, take_vrprep
from solver.formats.workbook import is_workbook, read_workbook
from solver.problem import Problem

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_FORMATS = (
    "Give depots, vehicles and requests as CSV files, a zip or an xlsx workbook, "
    "or give a Schneider, Montoya, Cordeau or e-ADARP file."
)
_BENCHMARKS = (
    (is_schneider, take_schneider),
    (is_vrprep, take_vrprep),
    (is_cordeau, take_cordeau),
    (is_eadarp, take_eadarp),
)
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = {
    "XML files other than Montoya's VRP-REP instances": re.compile(r"\s*<[?!a-zA-Z]"),
    "a problem from JSON": re.compile(r'\s*(\[\s*)?\{\s*"'),
}


def read_problem(path: str | os.PathLike[str], *, on_notice: OnNotice | None = None) -> Problem:
    """The problem in a folder, zip, workbook or benchmark file. Raises `InputError` with all its faults."""
    path = Path(path)
    try:
        if path.is_dir():
            paths = [path / name for name in _worth_reading(e.name for e in sorted(path.iterdir()) if e.is_file())]
        else:
            paths = [path]
        files = {entry.name: content for entry, content in zip(paths, read_paths(paths), strict=True)}
    except OSError as error:
        raise unreadable(str(error.filename or path), error) from None
    if not files:
        raise fail(str(path), "The folder has no tables.", _FORMATS)
    return read_files(files, on_notice=on_notice)


def read_files(
    files: Mapping[str, bytes],
    *,
    base: Tables | None = None,
    on_notice: OnNotice | None = None,
    choices: Choices | None = None,
) -> Problem:
    """The problem in these files, by name. Tables that they lack are taken from `base`."""
    findings = Findings(on_notice, choices)
    gather(findings, files, base or {})
    return build_problem(findings)


def _title(name: str) -> str:
    return PurePosixPath(name.replace("\\", "/")).stem


def may_be_table(name: str) -> bool:
    """Whether a file of this name is read when its folder or zip is."""
    return name.casefold().endswith(_TABLE_SUFFIXES) or _title(name).casefold() in COLUMNS


def _worth_reading(names: Iterable[str]) -> list[str]:
    """Of the files in a folder or zip. XML beside tables is left alone: it may be what they were made from."""
    names = [name for name in names if not is_litter(name)]
    return list(filter(may_be_table, names)) or [name for name in names if name.casefold().endswith(".xml")]


def gather(findings: Findings, files: Mapping[str, bytes], base: Tables) -> None:
    """Add the tables of the files to the findings, and then those of `base` that they lack."""
    reader = _Reader(findings)
    for name, content in files.items():
        if len(files) == 1 or not is_litter(name):
            reader.take(name, content)
    lists = take_grids(findings, reader.grids, stored=base)
    if reader.benchmarks:
        (take, file, text), *others = reader.benchmarks
        if others or findings.tables or lists:
            raise fail(file, "A benchmark file is a whole problem, but other files came with it.", "Give it alone.")
        findings.tables.update({table: [] for table in COLUMNS})
        take(findings, file, text)
    findings.in_files.update(findings.tables)
    if not findings.tables and not lists:
        findings.raise_faults()
        raise fail(next(iter(files)) if len(files) == 1 else "", "No table of a scenario was found.", _FORMATS)
    take_tables(findings, {table: rows for table, rows in base.items() if table not in findings.tables})
    for table, rows in findings.tables.items():
        limit_table(table, rows)
    if not reader.benchmarks:
        settle_dates(findings)
        settle_swaps(findings)
    for public in lists:
        take_charger_list(findings, public)
        limit_rows("sites", len(findings.tables["sites"]), public.file)


class _Reader:
    """Takes files one by one. A file that cannot be read does not keep the others from being checked."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.allowance = findings.allowance
        self.unpacker = Unpacker(self.allowance.unpacked)
        self.grids: list[Grid] = []
        self.benchmarks: list[tuple[Callable[[Findings, str, str], None], str, str]] = []

    def take(self, name: str, content: bytes, *, zipped: bool = False) -> None:
        try:
            if content.startswith(_OLD_OFFICE):
                raise fail(name, "This is an old xls workbook, or one with a password.", "Save it as a plain xlsx.")
            if is_zip(content):
                self.take_zip(name, content, zipped=zipped)
            else:
                self.allowance.cells.spend(name, max(content.count(b"\n"), content.count(b"\r")))
                self.take_text(name, decode(name, content, self.findings.notice, self.findings.ask))
        except TooLargeError:
            raise
        except InputError as error:
            self.findings.faults += error.faults
            if table := table_by_title(_title(name)):
                self.findings.spoil(table)
                self.findings.in_files.add(table)
            else:
                self.findings.lost_a_file = True

    def take_zip(self, name: str, content: bytes, *, zipped: bool) -> None:
        members = self.unpacker.unpack(name, content)
        if is_workbook(members):
            grids = [grid for grid in read_workbook(name, members, self.allowance) if grid.lines]
            for grid in grids:
                # The one sheet of requests.xlsx is the requests, even if it is called Sheet1.
                is_unnamed = len(grids) == 1 and not table_by_title(grid.title)
                self.grids.append(replace(grid, title=_title(name)) if is_unnamed else grid)
        elif b"opendocument" in members.get("mimetype", b""):
            raise fail(name, "This is an OpenDocument file.", "Save it as xlsx.")
        elif zipped:
            raise fail(name, "This is a zip inside a zip.", "Put the tables into one zip.")
        else:
            wanted = set(_worth_reading(members))
            for member, member_content in members.items():
                if member in wanted:
                    self.take(member, member_content, zipped=True)
                elif not is_litter(member):
                    self.findings.notice(Fault(file=member, message="Ignored: this is not a table of a scenario."))

    def take_text(self, name: str, text: str) -> None:
        for recognises, take in _BENCHMARKS:
            if recognises(text):
                self.allowance.benchmark.spend(name, len(text))
                self.allowance.rows.spend(name, text.count("\n"))
                self.benchmarks.append((take, name, text))
                return
        for what, opening in _OTHER_FORMATS.items():
            if opening.match(text[:2000]):
                raise fail(name, f"This version cannot read {what}.", _FORMATS)
        self.grids.append(read_delimited(name, _title(name), text, self.allowance))
