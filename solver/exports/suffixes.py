"""Which format a file's name asks for. It needs no writer, so that a command can judge the name before it searches."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from solver._wording import listed
from solver.errors import Fault, InputError

SUFFIXES: dict[str, Sequence[str]] = {
    "plan": (".csv", ".xlsx", ".geojson", ".json", ".html"),
    "scenario": (".zip", ".xlsx"),
}


def suffix_for(what: str, path: Path) -> str:
    """The path's suffix in lower case. Raises `InputError` unless a "plan" or "scenario" can be written so."""
    if (suffix := path.suffix.casefold()) not in SUFFIXES[what]:
        message = f"The name does not end in a format that a {what} can be written in."
        raise InputError([Fault(file=str(path), message=message, remedy=f"End it in {listed(SUFFIXES[what])}.")])
    return suffix
