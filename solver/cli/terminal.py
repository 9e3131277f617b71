"""Prints lines and tables so that no text from a user's files can steer the terminal."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Collection, Iterable, Sequence
from typing import TextIO

# Control characters, line separators, and the marks that reverse the direction of text.
_STEERING = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def _harmless(text: str) -> str:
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
    text = "".join(_harmless(line) + "\n" for line in lines)
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would fail again when it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def table(rows: Iterable[Sequence[str]], text_headings: Collection[str]) -> list[str]:
    """Aligned lines, of which the first has the headings. Figures keep to the right."""
    lines = [list(map(_harmless, row)) for row in rows]  # before measuring, as it makes a cell longer
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    sides = ["<" if heading in text_headings else ">" for heading in lines[0]]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(line, sides, widths, strict=True))
        for line in lines
    ]
