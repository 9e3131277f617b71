"""A scenario's tables as cell text, for people to read."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Sequence
from typing import TypedDict

from django.db.models import CharField, Q, QuerySet, Value
from django.db.models.functions import StrIndex, Substr

from planner.scenarios import storage
from planner.scenarios.models import Leg, Scenario
from solver.formats import COLUMNS, SETTINGS, problem_to_tables
from solver.formats.columns import THING
from solver.problem import Problem, Settings

KEPT_SETTINGS = {s.name: s.description for s in SETTINGS if s.name in {f.name for f in dataclasses.fields(Settings)}}
"""Each setting that a scenario stores, with its description. Others, such as `time_unit`, tell how to read a file."""
_FIRST_COLUMNS = dict.fromkeys(("sites", "chargers"), ("power_kw",))
"""What an empty table shows besides its required columns, so that its first row can be saved."""


class KeyedRow(TypedDict):
    key: str
    cells: dict[str, str]


def keyed_rows(problem: Problem, table: str, keys: Sequence[int]) -> list[KeyedRow]:
    """The problem's rows of one table, each with a cell for every column in use."""
    rows = problem_to_tables(problem)[table]
    if table == "settings":
        values = {row["key"]: row["value"] for row in rows}
        return [{"key": key, "cells": {"key": key, "value": values.get(key, "")}} for key in KEPT_SETTINGS]
    blank = dict.fromkeys(_columns_in_use(table, set().union(*rows), on_globe=problem.on_globe), "")
    return [{"key": str(key), "cells": blank | row} for key, row in zip(keys, rows, strict=True)]


def all_rows(scenario: Scenario, table: str) -> list[KeyedRow]:
    """Every row of a `locked` scenario's table. Travel is too long for this: see `matching_legs`."""
    keys = [] if table == "settings" else storage.keys_of(scenario, table)
    return keyed_rows(storage.load_without_travel(scenario), table, keys)


def matching(rows: list[KeyedRow], search: str) -> list[KeyedRow]:
    """The rows in which some cell contains the text."""
    wanted = search.casefold()
    return [row for row in rows if any(wanted in cell.casefold() for cell in row["cells"].values())]


def matching_legs(scenario: Scenario, search: str) -> QuerySet[Leg]:
    """The legs with an end whose id contains the text."""
    if not search:
        return scenario.legs.all()
    codes = {
        f"{end}_code": Substr(end, StrIndex(end, Value(":")) + 1, output_field=CharField())
        for end in ("origin", "destination")
    }
    return scenario.legs.alias(**codes).filter(Q(origin_code__icontains=search) | Q(destination_code__icontains=search))


def travel_rows(scenario: Scenario, keys: Sequence[int]) -> list[KeyedRow]:
    """Some rows of a `locked` scenario's travel table. The keys must be in rising order."""
    return keyed_rows(storage.load(scenario, scenario.legs.filter(pk__in=keys)), "travel", keys)


def heading(scenario: Scenario, table: str, rows: Sequence[KeyedRow]) -> dict[str, object]:
    """The columns that these rows use, the others that could be set, and what each means."""
    used = _columns_in_use(
        table, rows[0]["cells"] if rows else _FIRST_COLUMNS.get(table, ()), on_globe=scenario.on_globe
    )
    other_axes = ("x", "y") if scenario.on_globe else ("lat", "lon")
    hidden = (*used, *other_axes, *(f"dropoff_{axis}" for axis in other_axes))
    unused = [c.name for c in COLUMNS[table] if c.name not in hidden and THING not in c.name]
    descriptions = KEPT_SETTINGS if table == "settings" else {c.name: c.description for c in COLUMNS[table]}
    return {"table": table, "columns": used, "unused_columns": unused, "descriptions": descriptions}


def _columns_in_use(table: str, filled: Collection[str], *, on_globe: bool) -> list[str]:
    """The columns that have a value or need one, in the format's order."""
    needed: tuple[str, ...] = ("value", *(("lat", "lon") if on_globe else ("x", "y")))
    if "candidates" in filled:  # so that a site can be forced open or shut without looking for the column
        needed += ("build",)
    columns: list[str] = []
    for column in COLUMNS[table]:
        if column.name.endswith(THING):
            columns += sorted(name for name in filled if name.startswith(column.name.removesuffix(THING)))
        elif column.required or column.name in filled or column.name in needed:
            columns.append(column.name)
    return columns
