"""How files would be read, for a person to look at before they are imported."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.errors import Fault, InputError
from solver.formats.choices import Choices, Question, Sheet
from solver.formats.columns import REQUIRED_TABLES
from solver.formats.files import gather
from solver.formats.findings import Findings, Tables
from solver.formats.from_tables import build_problem
from solver.formats.points import is_on_globe, points


class Mark(NamedTuple):
    """A place for a map."""

    table: str
    id: str
    name: str
    position: tuple[float, float]
    """Latitude and longitude or, on a plane, y and x."""
    is_dropoff: bool


@dataclass(frozen=True, kw_only=True)
class Preview:
    """All that could be understood, in spite of any faults."""

    sheets: tuple[Sheet, ...]
    questions: tuple[Question, ...]
    missing: tuple[str, ...]
    """The required tables that no file holds, whether or not `base` does."""
    faults: tuple[Fault, ...]
    notices: tuple[Fault, ...]
    on_globe: bool
    marks: tuple[Mark, ...]

    @property
    def is_ready(self) -> bool:
        """Whether the files can be imported, and nothing about them is left open."""
        return not self.faults and all(question.answer is not None for question in self.questions)


def preview_files(files: Mapping[str, bytes], *, base: Tables | None = None, choices: Choices | None = None) -> Preview:
    """What `read_files` would make of the same arguments. Bad input raises nothing: its faults are in the preview."""
    notices: list[Fault] = []
    findings = Findings(notices.append, choices)
    faults: tuple[Fault, ...] = ()
    try:
        gather(findings, files, base or {})
        build_problem(findings)
    except InputError as error:
        faults = error.faults
    tables = findings.tables
    on_plane = list(points(tables, ("y", "x")))
    on_globe = [point for point in points(tables) if is_on_globe(point.position)]
    marks = []
    for point in max(on_globe, on_plane, key=len):
        row = tables[point.table][point.row]
        marks.append(Mark(point.table, row.get("id", ""), row.get("name", ""), point.position, bool(point.prefix)))
    return Preview(
        sheets=tuple(findings.sheets),
        questions=tuple(findings.questions.values()),
        missing=tuple(table for table in REQUIRED_TABLES if table not in findings.in_files),
        faults=faults,
        notices=tuple(notices),
        on_globe=len(on_globe) >= len(on_plane),
        marks=tuple(marks),
    )
