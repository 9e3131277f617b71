"""Tells which column a heading means, and a misspelt heading from an unrelated one."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from solver._wording import nearest, quoted
from solver.formats.columns import AMOUNT_STEMS, COLUMNS, THING, is_idle, is_known
from solver.formats.findings import Findings
from solver.formats.synonyms import COLUMN_SYNONYMS, FOR_THE_DRIVER, TIME_SYNONYMS

_SAME = {"latitude": "lat", "longitude": "lon", "lng": "lon", "long": "lon"}
_SAME |= {f"dropoff_{other}": f"dropoff_{name}" for other, name in _SAME.items()}

# Words that probably mean a column, but not so surely that their values may be taken for it.
_KINDRED = {
    "earliest": ("opens", "ready_time", "window_start", "time_from", "tw_start", "earliest_time", "earliest_arrival"),
    "latest": ("closes", "due_time", "window_end", "time_to", "tw_end", "deadline", "latest_time", "latest_arrival"),
    "opens": ("earliest", "opening_time"),
    "closes": ("latest", "closing_time"),
    "load": ("demand",),
    "capacity": ("payload", "payload_kg"),
    "count": ("quantity",),
    "km": ("distance", "distance_km"),
    "minutes": ("duration", "duration_min", "time", "min"),
    "service_min": ("duration", "duration_min"),
}
_RIDE_KINDRED = {
    "pickup_time": "earliest",
    "dropoff_time": "dropoff_latest",
    "appointment": "dropoff_latest",
    "earliest_dropoff": "dropoff_earliest",
    "latest_dropoff": "dropoff_latest",
    "passengers": "load",
    "seats": "load",
}
_UNRELATED = ("country", "county", "account", "deposit")
_UNIT = re.compile(
    r"_(m|km|mi|miles?|min|mins|minutes|h|hrs?|hours|s|secs?|seconds|time|duration|w|kw|wh|kwh|kg|t|lbs?|pct|percent"
    r"|capacity|size|(k?wh_)?(per_)?(100_?)?(km|mi|mile))$"
)
_LIKENESS = 0.8


def tidy(heading: str) -> str:
    """A heading or key as the format spells it: "Service (min)" is service_min."""
    text = unicodedata.normalize("NFKC", heading).casefold().replace("%", " pct ")
    return re.sub(r"[\W_]+", "_", text).strip("_")


def column_name(table: str, heading: str) -> str:
    """The name of the column that a heading surely means, or else the tidied heading."""
    name = tidy(heading)
    name = _SAME.get(name.replace("drop_off_", "dropoff_"), name)
    if is_known(table, name):
        return name
    if is_known(table, split := tidy(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))):
        return split
    return next((c.name for c in COLUMNS[table] if c.name.replace("_", "") == name.replace("_", "")), name)


def report_unknown(findings: Findings, table: str, heading: str, present: Collection[str]) -> tuple[str | None, bool]:
    """Refuse a column with values that looks like a known one that is absent; give notice of any other.

    Gives the nearest known name, and whether the column was refused.
    """
    if meant := _lookalike(table, tidy(heading), present):
        remedy = (
            f"Did you mean {quoted(meant)}? Rename it, minding the unit. "
            f"If it is something else, call it {quoted('note ' + heading)}."
        )
        findings.fault(table, None, heading, "There is no such column.", remedy)
        findings.spoil(table, None, meant)
        return meant, True
    near = _nearest_known(table, tidy(heading), present)
    remedy = f"The nearest known name is {quoted(near)}." if near else ""
    if table == "requests" and tidy(heading) in FOR_THE_DRIVER:
        near, remedy = "name", "To show it to the driver, read it as name too in the preview."
    findings.notice(findings.locate(table, None, heading, f"Ignored: {table} have no such column.", remedy))
    return near, False


def _nearest_known(table: str, name: str, present: Collection[str]) -> str | None:
    if name.startswith("note"):
        return None
    common = COLUMN_SYNONYMS.get(table, {}) | TIME_SYNONYMS.get(table, {})
    absent = [column.name for column in COLUMNS[table] if THING not in column.name and column.name not in present]
    return common.get(nearest(name, common, _LIKENESS) or "") or nearest(name, absent)


def _lookalike(table: str, name: str, present: Collection[str]) -> str | None:
    if name.startswith("note") or name in _UNRELATED:
        return None
    known = [column.name for column in COLUMNS[table] if THING not in column.name]
    absent = [column for column in known if column not in present and not is_idle(column, present)]
    if any(column.startswith("dropoff_") for column in present) and (meant := _ride_column(name)) in absent:
        return meant
    for column in absent:
        if name in _KINDRED.get(column, ()) or _without_unit(name) == _without_unit(column) or _is_slip(name, column):
            return column
    first, _, thing = name.partition("_")
    stem = AMOUNT_STEMS.get(table)
    if stem and thing and (_is_slip(first, stem) or nearest(first, [stem], _LIKENESS)):
        return f"{stem}_{thing}"
    if stem and thing == stem:
        return f"{stem}_{first}"
    return nearest(name, absent, _LIKENESS)


def _ride_column(name: str) -> str:
    """What a heading probably means beside the columns of a drop-off, where people name the pickup's as well."""
    plain = re.sub(r"^pick_?up_|_pick_?up$", "", name)
    return _RIDE_KINDRED.get(name) or _SAME.get(plain, plain)


def _without_unit(name: str) -> str:
    return _UNIT.sub("", _UNIT.sub("", name))


def _is_slip(typed: str, name: str) -> bool:
    """Whether two neighbouring letters are swapped, which in a short name leaves little likeness."""
    return any(typed == name[:at] + name[at + 1] + name[at] + name[at + 2 :] for at in range(len(name) - 1))
