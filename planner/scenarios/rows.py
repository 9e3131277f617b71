"""Turning one of the solver's nouns into a database row, and back, with nothing lost."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Mapping
from typing import Any, get_args

from planner.scenarios import models
from solver import problem as nouns
from solver.errors import Fault

Noun = nouns.Depot | nouns.Vehicle | nouns.Charger | nouns.Site | nouns.Request
Codes = Mapping[str, Mapping[Any, Any]]
"""For each field of `REFERENCES`, primary keys by code, or codes by primary key."""

TABLES: dict[str, tuple[type[models.NamedRow], type[Noun]]] = {
    "depots": (models.Depot, nouns.Depot),
    "vehicles": (models.Vehicle, nouns.Vehicle),
    "chargers": (models.Charger, nouns.Charger),
    "sites": (models.Site, nouns.Site),
    "requests": (models.Request, nouns.Request),
}
"""A table comes after those that it refers to."""

REFERENCES = {"company": "", "depot": None, "charger": None}
"""The fields that are foreign keys, with what a noun holds when its row refers to nothing."""

_FIELDS: dict[type, dict[str, bool]] = {
    kind: {field.name: field.default == math.inf or field.name == "count" for field in dataclasses.fields(kind)}
    for kind in (*get_args(Noun), nouns.Settings)
}
"""Each noun's fields, and for each whether NULL means "no limit" rather than "not given"."""

_PLACE_FIELDS = [field.name for field in dataclasses.fields(nouns.Place)]
_WHOLE_NUMBERS = {"count", "plugs", "site_visits"}
_LARGEST_WHOLE_NUMBER = 2**31 - 1


def row_fields(noun: Noun | nouns.Settings, keys: Codes) -> dict[str, Any]:
    """The values of the model's fields for this noun."""
    fields: dict[str, Any] = {}
    for name in _FIELDS[type(noun)]:
        value = getattr(noun, name)
        if name == "id":
            fields["code"] = value
        elif name == "place":
            fields |= {part: getattr(value, part) for part in _PLACE_FIELDS}
        elif name == "dropoff":
            fields |= {f"dropoff_{part}": getattr(value, part, None) for part in _PLACE_FIELDS}
        elif name == "max_ride_min":  # the one field in which "no limit" and "not given" differ
            fields |= {name: _finite(value), "ride_is_unlimited": value == math.inf}
        elif name in REFERENCES:
            fields[f"{name}_id"] = keys[name][value] if value else None
        else:
            fields[name] = _finite(value)
    return fields


def noun_fields(kind: type[Noun | nouns.Settings], row: Mapping[str, Any], codes: Codes) -> dict[str, Any]:
    """The keywords of the noun that a row's field values stand for."""
    fields: dict[str, Any] = {}
    for name, unlimited in _FIELDS[kind].items():
        if name == "id":
            fields["id"] = row["code"]
        elif name == "place":
            fields["place"] = nouns.Place(**{part: row[part] for part in _PLACE_FIELDS})
        elif name == "dropoff":
            parts = {part: value for part in _PLACE_FIELDS if (value := row[f"dropoff_{part}"]) is not None}
            fields[name] = nouns.Place(**parts) if parts else None
        elif name == "max_ride_min":
            fields[name] = math.inf if row["ride_is_unlimited"] else row[name]
        elif name in REFERENCES:
            fields[name] = codes[name].get(row[f"{name}_id"], REFERENCES[name])
        else:
            fields[name] = math.inf if unlimited and row[name] is None else _thawed(row[name])
    return fields


def unstorable(problem: nouns.Problem) -> Iterator[Fault]:
    """What a valid problem may hold but a database cannot."""
    yield from _unstorable(problem.settings, "settings", "")
    for table in TABLES:
        for noun in getattr(problem, table):
            yield from _unstorable(noun, table, noun.id)


def _unstorable(noun: Noun | nouns.Settings, table: str, code: str) -> Iterator[Fault]:
    for name in _FIELDS[type(noun)]:
        value = getattr(noun, name)
        if value is None or (type(value) is float and name not in _WHOLE_NUMBERS):
            continue
        if name in _WHOLE_NUMBERS and _LARGEST_WHOLE_NUMBER < value < math.inf:
            message, remedy = "The number is too large.", f"Write at most {_LARGEST_WHOLE_NUMBER}."
        elif isinstance(value, str | Mapping) and "\0" in "".join(value):
            message, remedy = "The text holds a NUL character.", "Remove it, or save the file again as UTF-8."
        else:
            continue
        yield Fault(table=table, id=code, column=name, message=message, remedy=remedy)


def _finite(value: object) -> object:
    if type(value) is not float and isinstance(value, Mapping):
        return {thing: _finite(amount) for thing, amount in value.items()}
    return None if value == math.inf else value


def _thawed(value: object) -> object:
    """A JSON value as the nouns hold it."""
    if isinstance(value, dict):
        return {thing: math.inf if amount is None else amount for thing, amount in value.items()}
    return tuple(map(_thawed, value)) if isinstance(value, list) else value
