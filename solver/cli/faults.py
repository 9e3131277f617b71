"""Gathers what is wrong with a command's input, and shows it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from solver._wording import counted
from solver.cli.terminal import tell
from solver.errors import Fault, InputError

MOST_FAULTS_PER_COLUMN = 25


def show_notice(notice: Fault) -> None:
    """Print a remark on the input."""
    tell(f"Note: {notice}")


def show_faults(faults: Sequence[Fault]) -> None:
    """Print the faults of the input. One bad column does not push the others off the screen."""
    totals = Counter((fault.file, fault.column) for fault in faults)
    shown: Counter[tuple[str, str]] = Counter()
    for fault in faults:
        place = (fault.file, fault.column)
        shown[place] += 1
        if shown[place] <= MOST_FAULTS_PER_COLUMN:
            tell(str(fault))
        elif shown[place] == MOST_FAULTS_PER_COLUMN + 1:
            rest = counted(totals[place] - MOST_FAULTS_PER_COLUMN, "more fault")
            tell(str(Fault(file=fault.file, table=fault.table, column=fault.column, message=f"... and {rest}.")))
    if len(faults) > 1:
        tell(f"The input has {counted(len(faults), 'fault')}.")


@contextmanager
def gathering(faults: list[Fault]) -> Iterator[None]:
    """Keep the faults of one input in the list and go on, so that those of all inputs are shown together."""
    try:
        yield
    except InputError as error:
        faults += error.faults
