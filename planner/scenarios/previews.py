"""The preview of an upload as JSON. Nothing is stored: the import sends the same files and choices again."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from planner.api.errors import describe_fault
from planner.scenarios.importing import MOST_NOTICES, Guidance, usual_name, with_way_out
from solver.formats import COLUMNS, Preview, Tables, preview_files
from solver.formats.choices import Question
from solver.formats.mapping import offered_columns
from solver.formats.preview import Mark

MOST_FAULTS = 500


def preview(files: Mapping[str, bytes], guidance: Guidance, stored: Tables) -> dict[str, Any]:
    """How the files would be read on top of a scenario's `stored` tables, of which a new one has none."""
    found = preview_files(files, base=stored | guidance.base(), choices=guidance.choices)
    return {
        "ready": found.is_ready,
        "plain": found.is_ready and _is_plain(found),
        "name": usual_name(files),
        "sheets": [asdict(sheet) for sheet in found.sheets],
        "offered_columns": {table: offered_columns(table) for table in COLUMNS},
        "questions": [_describe_question(question) for question in found.questions],
        "missing": [table for table in found.missing if table not in stored],
        "fault_count": len(found.faults),
        "faults": [describe_fault(with_way_out(fault)) for fault in found.faults[:MOST_FAULTS]],
        "notices": [describe_fault(notice) for notice in found.notices[:MOST_NOTICES]],
        "on_globe": found.on_globe,
        "points": [_describe_mark(mark, on_globe=found.on_globe) for mark in found.marks],
    }


def _is_plain(found: Preview) -> bool:
    """Whether nothing had to be interpreted: there is no question, and each column that is read has its own name."""
    columns = (column for sheet in found.sheets for column in sheet.columns)
    return not found.questions and all(
        column.column == column.heading or not (column.column or column.suggestion) for column in columns
    )


def _describe_question(question: Question) -> dict[str, Any]:
    options = [{"value": value, "text": text} for value, text in question.options.items()]
    return asdict(question) | {"options": options}


def _describe_mark(mark: Mark, *, on_globe: bool) -> dict[str, Any]:
    place = dict(zip(("lat", "lon") if on_globe else ("y", "x"), mark.position, strict=True))
    return {"table": mark.table, "id": mark.id, "name": mark.name, "is_dropoff": mark.is_dropoff, **place}
