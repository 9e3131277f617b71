"""Writes a problem as scenario tables that read back as the same problem."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields

from solver._flaws import amount_column
from solver._inspection import PLACED_TABLES
from solver.formats.cells import WRITERS, write_number
from solver.formats.columns import COLUMNS, SETTINGS, Column
from solver.formats.findings import Row, Tables
from solver.formats.times import bare_times, may_be_hours
from solver.formats.travel_ids import ends_by_id
from solver.problem import DROPOFF_SUFFIX, Charger, Depot, Place, Problem, Request, Settings, Site, Vehicle


def problem_to_tables(problem: Problem) -> Tables:
    """All seven tables, even the empty ones. Cells that would hold the default are left out."""
    tables = {
        table: [_row(item, COLUMNS[table]) for item in getattr(problem, table)]
        for table in ("depots", "vehicles", "chargers", "sites", "requests")
    }
    settings = _row(problem.settings, SETTINGS)
    if may_be_hours(bare_times(tables)):
        settings["time_unit"] = "minutes"
    tables["travel"] = _travel(problem)
    tables["settings"] = [{"key": key, "value": value} for key, value in settings.items()]
    return tables


def _row(item: Depot | Vehicle | Charger | Site | Request | Settings, columns: Iterable[Column]) -> Row:
    values = _changed_fields(item)
    if isinstance(place := values.pop("place", None), Place):
        values |= _changed_fields(place)
    if isinstance(dropoff := values.pop("dropoff", None), Place):
        values |= {f"dropoff_{name}": value for name, value in _changed_fields(dropoff).items()}
    if "end_depots" in values:
        values["end_depot"] = values.pop("end_depots")
    row: Row = {}
    for column in columns:
        value = values.get(column.name)
        if isinstance(value, dict):
            row |= {amount_column(column.name, thing): write_number(amount) for thing, amount in value.items()}
        elif value is not None:
            row[column.name] = WRITERS[column.kind](value)
    return row


def _changed_fields(item: Depot | Vehicle | Charger | Site | Request | Settings | Place) -> dict[str, object]:
    return {field.name: value for field in fields(item) if (value := getattr(item, field.name)) != field.default}


def _travel(problem: Problem) -> list[Row]:
    ids = {table: [item.id for item in getattr(problem, table)] for table in PLACED_TABLES}
    meanings = ends_by_id(ids, (request.id for request in problem.requests if request.is_ride))
    texts = {}
    for end in meanings:
        name = end.partition(":")[2]
        stem = name.removesuffix(DROPOFF_SUFFIX)
        is_plain = ":" not in stem and meanings.get(name) == [end] and len(meanings.get(stem, ())) == 1
        texts[end] = name if is_plain else end
    return [
        {
            "from": texts[leg.origin],
            "to": texts[leg.destination],
            "km": write_number(leg.km),
            "minutes": write_number(leg.minutes),
        }
        for leg in problem.travel
    ]
