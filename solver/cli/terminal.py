"""Prints lines so that no text from a user's files can steer the terminal."""

from __future__ import annotations

import os
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

from solver._wording import counted
from solver.errors import Fault, InputError

MOST_FAULTS_PER_COLUMN = 25

# Control characters, line separators, and the marks that reverse the direction of text.
_STEERING = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    """The text with its control characters spelt out, as in \\x1b."""
    return _STEERING.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(*lines: str) -> None:
    """Print results, on standard output."""
    _write(sys.stdout, lines)


def tell(*lines: str) -> None:
    """Print progress, notices and faults, on standard error."""
    _write(sys.stderr, lines)


def _write(stream: TextIO, lines: Sequence[str]) -> None:
    encoding = stream.encoding or "utf-8"
    text = "".join(harmless(line) + "\n" for line in lines)
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would fail again when it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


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
