"""The text of a cell as a value, and back without loss."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from solver._wording import clock, quoted
from solver.formats.columns import Kind

NUMBER = re.compile(r"[+-]?(\d+(?:\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_CLOCK = re.compile(r"(\d{1,9})[:h]([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_HALF_DAY = re.compile(r"(\d\d?)(?:[:.]([0-5]\d)(?::([0-5]\d))?)?\s*([ap])\.?\s?m\.?", re.IGNORECASE)
_O_CLOCK = re.compile(r"(\d\d?)(?:[:.]([0-5]\d))?\s*uhr", re.IGNORECASE)
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")
_NO_LIMIT = ("unlimited", "never")
_FLAGS = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(("no", "n", "false", "0"), False)


class CellError(ValueError):
    """A cell that cannot be read. The arguments are the message and the remedy."""


def read_number(text: str) -> float:
    """A number with a decimal point, or "unlimited"."""
    if NUMBER.fullmatch(text):
        if math.isinf(number := float(text)):
            raise CellError(f"{quoted(text)} is too large.", "Give a smaller number.")
        return number
    if text.casefold() in _NO_LIMIT:
        return math.inf
    if text.startswith("="):
        raise CellError(
            f"The formula {quoted(text)} has no result.", "Open the file in a spreadsheet and save it again."
        )
    raise CellError(
        f"{quoted(text)} is not a number.", "Write one such as 12.5, with no unit, or leave the cell blank."
    )


def read_clock(text: str) -> float:
    """A clock time, as minutes after midnight. Bare numbers need the whole scenario: see `times`."""
    if match := _CLOCK.fullmatch(text):
        return _minutes(int(match[1]), match[2], match[3])
    if match := _O_CLOCK.fullmatch(text):
        return _minutes(int(match[1]), match[2], None)
    if (match := _HALF_DAY.fullmatch(text)) and 1 <= int(match[1]) <= 12:
        return _minutes(int(match[1]) % 12 + (12 if match[4] in "pP" else 0), match[2], match[3])
    if text.casefold() in _NO_LIMIT:
        return math.inf
    if _DATE.match(text):
        raise CellError(f"{quoted(text)} has a date.", "Write only the time, such as 08:30, or 32:30 for the next day.")
    raise CellError(f"{quoted(text)} is not a time.", "Write one such as 08:30, or leave the cell blank.")


def _minutes(hours: int, minutes: str | None, seconds: str | None) -> float:
    return hours * 60 + int(minutes or 0) + float(seconds or 0) / 60


def _read_duration(text: str) -> float:
    if ":" not in text or not (match := _CLOCK.fullmatch(text)):
        return read_number(text)
    if match[3] is None:
        raise CellError(
            f"{quoted(text)} may be hours and minutes, or minutes and seconds.", "Write a number of minutes."
        )
    return read_clock(text)


def _read_flag(text: str) -> bool:
    if text.casefold() not in _FLAGS:
        raise CellError(f"{quoted(text)} is neither yes nor no.", "Write yes or no.")
    return _FLAGS[text.casefold()]


def _read_choice(text: str) -> tuple[str, ...]:
    return tuple(part.strip() for part in text.split("|"))


def _read_curve(text: str) -> tuple[tuple[float, float], ...]:
    steps = []
    for step in text.split("|"):
        percent, _, kw = (part.strip(" %") for part in step.partition(":"))
        if not NUMBER.fullmatch(percent) or not NUMBER.fullmatch(kw):
            raise CellError(f"{quoted(text)} is not a curve.", "Write steps of percent:kW, such as 80:50|90:30|100:12.")
        steps.append((float(percent), float(kw)))
    return tuple(steps)


def write_number(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return "unlimited" if number == math.inf else repr(float(number)).removesuffix(".0")


def _write_time(minutes: float) -> str:
    text = clock(minutes)
    return text if _CLOCK.fullmatch(text) and read_clock(text) == minutes else write_number(minutes)


def _write_curve(steps: Sequence[tuple[float, float]]) -> str:
    return "|".join(f"{write_number(percent)}:{write_number(kw)}" for percent, kw in steps)


READERS: dict[Kind, Callable[[str], Any]] = {
    "text": str,
    "word": str.casefold,
    "number": read_number,
    "minutes": _read_duration,
    "percent": lambda text: read_number(text.removesuffix("%").rstrip()),
    "degrees": lambda text: read_number(text.removesuffix("°").rstrip()),
    "time": read_clock,
    "choice": _read_choice,
    "curve": _read_curve,
    "flag": _read_flag,
}
WRITERS: dict[Kind, Callable[[Any], str]] = {
    "text": str,
    "word": str,
    "number": write_number,
    "minutes": write_number,
    "percent": write_number,
    "degrees": write_number,
    "time": _write_time,
    "choice": "|".join,
    "curve": _write_curve,
    "flag": lambda flag: "yes" if flag else "no",
}
