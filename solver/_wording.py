"""Small phrases that messages share."""

from __future__ import annotations

from collections.abc import Collection, Iterable

LONGEST_QUOTE = 60


def quoted(value: object) -> str:
    """A value as a message shows it, cut short if it is long."""
    text = value if isinstance(value, str) else repr(value)
    if len(text) > LONGEST_QUOTE:
        text = text[: LONGEST_QUOTE - 3] + "..."
    return f'"{text}"' if isinstance(value, str) else text


def clock(minutes: float) -> str:
    """Minutes after midnight as HH:MM, with seconds if there are any, and past 24:00 on later days."""
    whole_minutes, seconds = divmod(round(abs(minutes) * 60), 60)
    text = f"{'-' if minutes < 0 else ''}{whole_minutes // 60:02}:{whole_minutes % 60:02}"
    return f"{text}:{seconds:02}" if seconds else text


def counted(count: int, noun: str) -> str:
    """Such as "1 route" or "1,200 routes"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Iterable[str], joint: str = "or") -> str:
    """Such as "a, b or c"."""
    *rest, last = words
    return f"{', '.join(rest)} {joint} {last}" if rest else last


def nearest(name: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known name that is most like this one, whatever the letter case, if any is like it at all."""
    from difflib import get_close_matches

    by_lower_case = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold()[:LONGEST_QUOTE], by_lower_case, n=1, cutoff=likeness)
    return by_lower_case[matches[0]] if matches else None


def suggestion(name: str, known: Collection[str], otherwise: str) -> str:
    """The remedy for an unknown name: the nearest known one, or all of them if they are few."""
    if match := nearest(name, known):
        return f"Did you mean {quoted(match)}?"
    if 0 < len(known) <= 6:
        return f"Use {listed(map(quoted, sorted(known)))}."
    return otherwise
