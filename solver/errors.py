"""The ways in which a call can fail: the input is bad, or Voltplan itself is at fault."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Fault:
    """One thing wrong with the input: where it is, what it is and what to do about it."""

    message: str
    remedy: str = ""
    file: str = ""
    row: int | None = None
    """As a spreadsheet numbers it: the header of an ordinary file is row 1."""
    column: str = ""
    table: str = ""
    id: str = ""

    def __str__(self) -> str:
        place = [self.file or self.table]
        if self.row is not None:
            place.append(f"row {self.row}")
        elif self.id:
            place.append(f'"{self.id}"')
        if self.column:
            place.append(f'column "{self.column}"')
        where = ", ".join(part for part in place if part)
        what = f"{self.message} {self.remedy}".strip()
        return f"{where}: {what}" if where else what


class InputError(ValueError):
    """Bad input, with every fault that was found in it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class InternalError(RuntimeError):
    """The search made a plan that the checker refuses. This is a bug, never the user's doing."""
