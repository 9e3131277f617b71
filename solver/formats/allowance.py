"""How much one reading may take in. Each amount is counted before the memory for it is spent."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from solver import _sizes
from solver._sizes import MB, Limit
from solver.errors import Fault, InputError

MOST_FAULTS = 50_000
_LEAVE_OUT = "Leave out what the plan does not need"
_ROW_LIMITS = {"requests": _sizes.REQUESTS, "sites": _sizes.SITES, "travel": _sizes.ROWS}


class TooLargeError(InputError):
    """Input past a limit. Unlike other faults, it ends the reading at once."""


def too_large(file: str, message: str, remedy: str) -> TooLargeError:
    return TooLargeError([Fault(file=file, message=message, remedy=remedy)])


class Quota:
    """What is left of one limit. `excess` is the message past it, with a place for the limit."""

    def __init__(self, limit: Limit, excess: str, unit: int = 1) -> None:
        self._limit, self._excess = limit, excess
        self.left = limit.value * unit

    def spend(self, file: str, amount: int) -> None:
        self.left -= amount
        if self.left < 0:
            raise too_large(file, self._excess.format(f"{self._limit.value:,}"), self._limit.remedy(_LEAVE_OUT))


class Allowance:
    """The files of one reading share it, so splitting or nesting them gains nothing."""

    def __init__(self) -> None:
        self.unpacked = Quota(_sizes.UNPACKED_MB, "It unpacks to more than {} MB.", MB)
        self.sheet_text = Quota(_sizes.UNPACKED_MB, "The cells hold more than {} MB of text.", MB)
        self.benchmark = Quota(_sizes.BENCHMARK_MB, "The benchmark file has more than {} MB.", MB)
        self.rows = Quota(_sizes.ROWS, "The files have more than {} rows in all.")
        self.cells = Quota(_sizes.CELLS, "The files have more than {} cells in all, counting empty ones.")


def read_paths(paths: Sequence[Path]) -> list[bytes]:
    """The files' contents. They are counted as they come, since a pipe or a device states no size."""
    quota = Quota(_sizes.UNPACKED_MB, "The files have more than {} MB in all.", MB)
    contents = []
    for path in paths:
        pieces = []
        with path.open("rb") as file:
            while piece := file.read(MB):
                quota.spend(str(path), len(piece))
                pieces.append(piece)
        contents.append(b"".join(pieces))
    return contents


def limit_rows(table: str, count: int, file: str = "") -> None:
    """Refuse a table with too many rows."""
    _limit(_ROW_LIMITS.get(table, _sizes.OTHER_ROWS), count, "rows", table, file)


def limit_columns(table: str, count: int, file: str = "") -> None:
    """Refuse a table with too many columns. This also bounds the kinds of load."""
    _limit(_sizes.COLUMNS, count, "columns", table, file)


def limit_table(table: str, rows: Sequence[Mapping[str, str]]) -> None:
    """Refuse a table that is too long or too wide."""
    limit_rows(table, len(rows))
    limit_columns(table, len(set().union(*rows)))


def _limit(limit: Limit, count: int, things: str, table: str, file: str) -> None:
    if count > limit.value:
        message = f"The table has {count:,} {things}, but may have {limit.value:,}."
        raise TooLargeError([Fault(file=file, table=table, message=message, remedy=limit.remedy(_LEAVE_OUT))])


def cut_short(faults: Sequence[Fault]) -> TooLargeError:
    """The error for input with more than `MOST_FAULTS` faults."""
    last = Fault(message=f"The reading stopped after {MOST_FAULTS:,} faults.", remedy="Mend these, and try again.")
    return TooLargeError([*faults[:MOST_FAULTS], last])
