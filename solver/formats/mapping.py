"""Decides which column of a table each column of a file fills, and takes apart cells that fill two."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from solver.formats.columns import is_known, usual_columns
from solver.formats.headings import column_name, tidy
from solver.formats.synonyms import COLUMN_SYNONYMS, DELIVERY_TIMES, PAIRS, TIME_SYNONYMS, WEAK_SYNONYMS

_CLOCK_TIME = re.compile(r"\d:\d\d|^0\d\.\d\d|\d\s*([ap]\.?m|uhr)", re.IGNORECASE)
_HOUR = re.compile(r"([01]?\d|2[0-4])([.,]\d\d?)?|\d\d?h\d\d|[0-2]\d[0-5]\d")
_PLACE_PAIR = re.compile(r"\(?([+-]?\d+\.\d+)[,;/ ]+([+-]?\d+\.\d+)\)?|([+-]?\d+,\d+),?[;/ ]+([+-]?\d+,\d+)")
_TIME = r"(\d\d?(?:[:.h]\d\d){0,2}\s*(?:[ap]\.?m\.?|uhr|h)?)"
_TIME_PAIR = re.compile(rf"{_TIME}\s*(?:[-\u2013\u2014]|to|bis)\s*{_TIME}", re.IGNORECASE)
_HALF_DAY = re.compile(r"[ap]\.?m", re.IGNORECASE)


def offered_columns(table: str) -> list[str]:
    """What a person may choose for a column of a file. Any other word may stand for `<thing>` too."""
    return [*usual_columns(table), *PAIRS.get(table, ())]


def can_fill(table: str, name: str) -> bool:
    """Whether the name is that of a column of the table, or of a pair of them."""
    return name in PAIRS.get(table, ()) or ("+" not in name and is_known(table, name))


def distinct(headings: Sequence[str]) -> list[str]:
    """The headings, so that choices can tell them apart."""
    counts = Counter(headings)
    return [
        text if text and counts[text] == 1 else f"{text} (column {at})".strip() for at, text in enumerate(headings, 1)
    ]


def map_columns(
    table: str, headings: Mapping[int, str], samples: Mapping[int, Sequence[str]], chosen: Mapping[int, str]
) -> dict[int, str]:
    """The name of each column, by position. A choice comes first, then a column's own name, then a common one.

    A column that is chosen as `name` displaces no other, as the two are joined.
    """
    names = {at: column_name(table, heading) for at, heading in headings.items()} | dict(chosen)
    added = {at for at, name in chosen.items() if name == "name"}
    taken = {part for at, name in names.items() if at not in added for part in name.split("+")}
    common = {
        at: meaning
        for at, heading in headings.items()
        if at not in chosen
        and not is_known(table, names[at])
        and (meaning := _common_meaning(table, tidy(heading.replace("#", " no")), samples[at]))
    }
    if {"dropoff_lat", "dropoff_x", "dropoff_lat+dropoff_lon"} & {*taken, *common.values()}:
        common |= {at: _at_dropoff(name) for at, name in common.items() if tidy(headings[at]) in DELIVERY_TIMES}
    common = {at: name for at, name in common.items() if taken.isdisjoint(name.split("+"))}
    claims = Counter(part for meaning in common.values() for part in meaning.split("+"))
    names |= {at: name for at, name in common.items() if all(claims[part] == 1 for part in name.split("+"))}
    unread = {name: at for at, name in names.items() if at not in chosen}
    return names | _weak_meanings(table, unread, samples, taken | set(claims))


def _at_dropoff(name: str) -> str:
    return "+".join(f"dropoff_{part}" for part in name.split("+"))


def _weak_meanings(
    table: str, unread: Mapping[str, int], samples: Mapping[int, Sequence[str]], taken: set[str]
) -> dict[int, str]:
    found: dict[str, int] = {}
    for heading, meaning in WEAK_SYNONYMS.get(table, {}).items():
        if heading not in unread or meaning in taken:
            continue
        is_customer_number = meaning == "name" and all(map(str.isdigit, samples[unread[heading]]))
        if not is_customer_number:
            found.setdefault(meaning, unread[heading])
    return {at: meaning for meaning, at in found.items()}


def _common_meaning(table: str, name: str, samples: Sequence[str]) -> str | None:
    meaning = COLUMN_SYNONYMS.get(table, {}).get(name)
    if not meaning and _may_be_times(samples):
        meaning = TIME_SYNONYMS.get(table, {}).get(name)
    if meaning and "+" in meaning and not any(split_pair(meaning, sample) for sample in samples):
        return None
    return meaning


def _may_be_times(samples: Sequence[str]) -> bool:
    """A bare 8 counts, so that it gets its question and the window is not dropped."""
    return any(map(_CLOCK_TIME.search, samples)) or all(map(_HOUR.fullmatch, samples))


def split_pair(pair: str, text: str) -> dict[str, str] | None:
    """The two cells that a text stands for, by column."""
    match = (_PLACE_PAIR if pair.endswith("lon") else _TIME_PAIR).fullmatch(text)
    # In "1:00-3:00 PM", the first may be in either half of the day.
    if not match or len(_HALF_DAY.findall(text)) == 1:
        return None
    return dict(zip(pair.split("+"), (part.strip() for part in match.groups() if part), strict=True))
