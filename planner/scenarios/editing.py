"""Changing one row of a scenario. The change is read like a file, with the rest of the tables, before it is stored."""

from __future__ import annotations

from collections.abc import Mapping

from django.db.models import Case, Q, TextField, Value, When
from django.http import Http404

from planner.scenarios import storage
from planner.scenarios.models import Scenario
from planner.scenarios.tables import KEPT_SETTINGS, KeyedRow, keyed_rows, travel_rows
from solver.errors import Fault, InputError
from solver.formats import COLUMNS, Tables, problem_from_tables, problem_to_tables
from solver.formats.allowance import limit_columns, limit_table
from solver.formats.columns import is_known
from solver.problem import DROPOFF_SUFFIX

Cells = Mapping[str, str]

_END_PREFIXES = {"depots": "depot:", "sites": "site:", "requests": "request:"}


def add_row(scenario: Scenario, table: str, cells: Cells) -> KeyedRow:
    """Add a row at the end of a table."""
    _refuse_unknown_columns(table, cells)
    if table == "settings":
        return _set(scenario, cells.get("key", "").strip(), cells.get("value", ""))
    with storage.locked(scenario):
        tables = _tables(scenario, table)
        tables[table].append(dict(cells))
        limit_table(table, tables[table])
        return _save(scenario, tables, table, len(tables[table]) - 1, None)


def change_row(scenario: Scenario, table: str, key: str, cells: Cells) -> KeyedRow:
    """Change some cells of a row."""
    if table == "settings":
        return _change_setting(scenario, key, cells)
    with storage.locked(scenario):
        index = _index(scenario, table, key)
        _refuse_unknown_columns(table, cells)
        tables = _tables(scenario, table)
        before = tables[table][index]
        tables[table][index] = {**before, **cells}
        limit_columns(table, len(set().union(*tables[table])))
        row = _save(scenario, tables, table, index, int(key))
        _move_legs(scenario, _leg_ends(table, before), _leg_ends(table, row["cells"]))
        return row


def delete_row(scenario: Scenario, table: str, key: str) -> None:
    """Delete a row, with the travel to and from it."""
    if table == "settings":
        _change_setting(scenario, key, {"value": ""})
        return
    with storage.locked(scenario):
        index = _index(scenario, table, key)
        tables = _tables(scenario, table)
        gone = tables[table].pop(index)
        storage.delete_row(scenario, problem_from_tables(tables), table, int(key))
        _move_legs(scenario, _leg_ends(table, gone), [])


def _leg_ends(table: str, cells: Cells) -> list[str]:
    """What legs call a row's place, and then its drop-off if it has one."""
    if table not in _END_PREFIXES:
        return []
    end = _END_PREFIXES[table] + cells["id"]
    return [end, end + DROPOFF_SUFFIX] if cells.get("dropoff_lat") or cells.get("dropoff_x") else [end]


def _move_legs(scenario: Scenario, before: list[str], after: list[str]) -> None:
    """Rename the ends of a row's legs, and delete the legs of an end that it no longer has."""
    for gone in before[len(after) :]:
        scenario.legs.filter(Q(origin=gone) | Q(destination=gone)).delete()
    moves = [(old, new) for old, new in zip(before, after, strict=False) if old != new]
    if moves:
        # In one statement, because the new name of one end may be the old name of the other.
        for side in ("origin", "destination"):
            renamed = Case(*(When(Q(**{side: old}), then=Value(new)) for old, new in moves), output_field=TextField())
            scenario.legs.filter(**{f"{side}__in": [old for old, _ in moves]}).update(**{side: renamed})


def _tables(scenario: Scenario, table: str) -> Tables:
    """What a change to this table must agree with. Legs follow their ends, so no change elsewhere can spoil them."""
    return problem_to_tables(storage.load(scenario) if table == "travel" else storage.load_without_travel(scenario))


def _index(scenario: Scenario, table: str, key: str) -> int:
    try:
        return storage.keys_of(scenario, table).index(int(key))
    except ValueError:
        raise Http404 from None


def _save(scenario: Scenario, tables: Tables, table: str, index: int, key: int | None) -> KeyedRow:
    problem = problem_from_tables(tables)
    # Reading ignores this column where no site has candidates, but a cell that someone sets must not be dropped.
    if table == "sites" and tables[table][index].get("build", "").strip() and problem.sites[index].build is None:
        message, remedy = "No site has candidates, so none can be built.", "Leave build blank, or give candidates."
        raise InputError(
            [Fault(table=table, id=problem.sites[index].id, column="build", message=message, remedy=remedy)]
        )
    key = storage.save_row(scenario, problem, table, index, key)
    if table == "travel":
        return travel_rows(scenario, [key])[0]
    return keyed_rows(problem, table, storage.keys_of(scenario, table))[index]


def _change_setting(scenario: Scenario, name: str, cells: Cells) -> KeyedRow:
    if name not in KEPT_SETTINGS:
        raise Http404
    _refuse_unknown_columns("settings", cells)
    if cells.get("key", name) != name or "value" not in cells:
        message, remedy = "A setting keeps its key.", "Give a value, and no other key."
        raise InputError([Fault(table="settings", id=name, column="key", message=message, remedy=remedy)])
    return _set(scenario, name, cells["value"])


def _set(scenario: Scenario, name: str, value: str) -> KeyedRow:
    if name not in KEPT_SETTINGS:
        message, remedy = f'A scenario keeps no setting "{name}".', f"Choose from {', '.join(KEPT_SETTINGS)}."
        raise InputError([Fault(table="settings", column="key", message=message, remedy=remedy)])
    with storage.locked(scenario):
        tables = _tables(scenario, "settings")
        tables["settings"] = [row for row in tables["settings"] if row["key"] != name] + [{"key": name, "value": value}]
        problem = problem_from_tables(tables)
        storage.save_settings(scenario, problem)
    return next(row for row in keyed_rows(problem, "settings", ()) if row["key"] == name)


def _refuse_unknown_columns(table: str, cells: Cells) -> None:
    """A file may carry columns that are ignored, but a cell that someone sets must not be dropped."""
    remedy = f"Choose from {', '.join(column.name for column in COLUMNS[table])}."
    faults = [
        Fault(table=table, column=column, message="There is no such column.", remedy=remedy)
        for column in cells
        if not is_known(table, column)
    ]
    if faults:
        raise InputError(faults)
