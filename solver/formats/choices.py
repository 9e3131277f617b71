"""What a person may decide about the reading of their files, and what they are shown in order to decide it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Overrules how files are understood. Files, headings and questions are named as in a `Preview` of them."""

    tables: Mapping[str, str] = field(default_factory=dict)
    """The table that a file or worksheet holds, or "" to leave it out."""
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By file and heading, the column that it means, or "" to leave it out."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the id of a question, one of its options."""


@dataclass(frozen=True, kw_only=True)
class Question:
    """Something that the files leave open."""

    id: str
    text: str
    options: Mapping[str, str]
    """The words for each possible answer."""
    answer: str | None
    """The person's answer or else, for what is only an assumption, the usual one."""


@dataclass(frozen=True, kw_only=True)
class SheetColumn:
    """How one column of a file was understood."""

    heading: str
    """Where it is blank or repeated, the column's number is added."""
    column: str | None
    """It is "" if the column is left out, and None if that is in doubt."""
    suggestion: str | None
    samples: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """How one CSV file or worksheet was understood."""

    file: str
    table: str | None
    """It is "" if the sheet is left out, and None if that is in doubt."""
    rows: int = 0
    columns: tuple[SheetColumn, ...] = ()
    publisher: str = ""
    """Whose public list of chargers it is, if it is one. Its columns are then not open to choice."""
