"""Builds a problem from scenario tables, and says in which cells it is faulty.

This module only reads cells. What makes a problem sound is left to `Problem`, whose faults are traced back to rows.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from solver._flaws import Flaw
from solver._inspection import PLACED_TABLES
from solver._place_rules import AXES
from solver._validation import RIDE_SETTINGS
from solver._wording import listed, quoted, suggestion
from solver.errors import InputError
from solver.formats.allowance import TooLargeError
from solver.formats.cells import READERS, CellError
from solver.formats.columns import COLUMNS, SETTING_KINDS, kind_of
from solver.formats.doubts import give_notice_of_doubts
from solver.formats.findings import Findings, OnNotice, SourceRow, Tables
from solver.formats.headings import tidy
from solver.formats.layout import check_layout, take_tables
from solver.formats.times import MINUTES_PER_UNIT, TimeReader, settle_midnight
from solver.formats.travel_ids import ends_by_id
from solver.problem import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle

Values = dict[str, Any]

_PLACE_FIELDS = (*AXES, "elevation_m")
_DROPOFF_COLUMNS = {f"dropoff_{name}": name for name in _PLACE_FIELDS}


def problem_from_tables(tables: Tables, *, on_notice: OnNotice | None = None) -> Problem:
    """The problem that the tables describe. Raises `InputError` with all their faults.

    A fault counts the first row as row 2.
    """
    findings = Findings(on_notice)
    take_tables(findings, tables)
    return build_problem(findings)


def build_problem(findings: Findings) -> Problem:
    """The problem in the tables that were read. Raises the faults found so far together with its own."""
    check_layout(findings)
    builder = _Builder(findings)
    try:
        problem = builder.problem()
    except TooLargeError:
        raise
    except InputError as error:
        for flaw in error.faults:
            assert isinstance(flaw, Flaw)
            builder.trace(flaw)
    findings.raise_faults()
    give_notice_of_doubts(findings, problem)
    return problem


class _Builder:
    """Turns rows into objects, one for one. A cell that cannot be read is reported, and then treated as blank."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.setting_rows: dict[str, int] = {}
        requests = findings.tables.get("requests", [])
        self.rides = [row.get("id", "") for row in requests if not row.keys().isdisjoint(_DROPOFF_COLUMNS)]
        self.settings = self.read_settings()
        if not self.rides:
            self.drop_odd_ride_settings()
        unit = self.settings.pop("time_unit", None)
        unit_is_faulty = findings.is_spoiled("settings", self.setting_rows.get("time_unit"), ["key", "value"])
        self.times = TimeReader(findings, unit, unit_is_faulty=unit_is_faulty)

    def problem(self) -> Problem:
        return Problem(
            depots=[Depot(**_with_place(values)) for values in self.rows("depots")],
            vehicles=[_vehicle(values) for values in self.rows("vehicles")],
            chargers=[Charger(**values) for values in self.rows("chargers")],
            sites=[_site(values) for values in self.rows("sites")],
            requests=[_request(values) for values in self.rows("requests")],
            travel=list(self.legs()),
            settings=Settings(**self.settings),
        )

    def trace(self, flaw: Flaw) -> None:
        """Report a flaw of the problem at its cell, unless it only follows from a cell that could not be read."""
        findings, index, column = self.findings, flaw.index, flaw.column
        if flaw.table == "settings":
            index, column = self.setting_rows[column], "value"
        if findings.is_spoiled(flaw.table, index, [column, *flaw.rests_on]):
            return
        if not any(findings.is_spoiled_anywhere(*whole_column) for whole_column in flaw.rests_on_tables):
            findings.add(findings.locate(flaw.table, index, column, flaw.message, flaw.remedy))

    def rows(self, table: str) -> Iterator[Values]:
        rows = self.findings.tables.get(table, [])
        readers: dict[str, Callable[[str], Any]] = {
            column: partial(self.times.read, table) if kind == "time" else READERS[kind]
            for column in set().union(*rows)
            if (kind := kind_of(table, column))
        }
        blanks = {c.name: "" if c.kind == "text" else None for c in COLUMNS[table] if c.required}
        for index, row in enumerate(rows):
            values: Values = dict(blanks)
            for column, text in row.items():
                if column in readers:
                    try:
                        values[column] = readers[column](text)
                    except CellError as error:
                        self.findings.fault(table, index, column, *error.args)
            settle_midnight(self.findings, table, index, values)
            yield values

    def legs(self) -> Iterator[Leg]:
        tables = self.findings.tables
        ids = {table: [row.get("id", "") for row in tables.get(table, [])] for table in PLACED_TABLES}
        meanings = ends_by_id(ids, self.rides)
        meanings.pop("", None)
        ends = {text: candidates[0] for text, candidates in meanings.items() if len(candidates) == 1}
        reported: set[str] = set()

        def unclear_end(index: int, column: str, text: str) -> str:
            if text in meanings:
                if text not in reported:
                    reported.add(text)
                    remedy = f"Write {listed(map(quoted, meanings[text]))}, here and in later rows."
                    self.findings.fault("travel", index, column, f"Several tables have the id {quoted(text)}.", remedy)
                self.findings.spoil("travel", index, column)
            return text

        for index, values in enumerate(self.rows("travel")):
            yield Leg(
                origin=ends.get(values["from"]) or unclear_end(index, "from", values["from"]),
                destination=ends.get(values["to"]) or unclear_end(index, "to", values["to"]),
                km=values["km"],
                minutes=values["minutes"],
            )

    def read_settings(self) -> Values:
        values: Values = {}
        for index, row in enumerate(self.findings.tables.get("settings", [])):
            key = tidy(row.get("key", ""))
            if key not in SETTING_KINDS:
                message = f"There is no setting {quoted(row['key'])}." if key else "The key is missing."
                remedy = suggestion(key, SETTING_KINDS, "Give the name of a setting, or take the row out.")
                self.findings.fault("settings", index, "key", message, remedy)
            elif self.setting_rows.setdefault(key, index) != index:
                self.findings.fault("settings", index, "key", f"An earlier row sets {key} too.", "Keep one of them.")
            elif "value" in row:
                try:
                    values[key] = _setting(key, row["value"])
                except CellError as error:
                    self.findings.fault("settings", index, "value", *error.args)
        return values

    def drop_odd_ride_settings(self) -> None:
        """A file of deliveries may hold any number in these, as they have no bearing on it."""
        for key, allowed in RIDE_SETTINGS.items():
            if key in self.settings and (complaint := allowed.complaint(self.settings[key])):
                index = self.setting_rows[key]
                if isinstance(self.findings.tables["settings"][index], SourceRow):
                    del self.settings[key]
                    message = f"Ignored, as there are no rides: {complaint.message}"
                    self.findings.notice(self.findings.locate("settings", index, "value", message, ""))


def _setting(key: str, text: str) -> object:
    value = READERS[SETTING_KINDS[key]](text)
    if key == "time_unit" and value not in MINUTES_PER_UNIT:
        raise CellError(f"{quoted(text)} is not a time unit.", "Write minutes or hours.")
    return value


def _with_place(values: Values) -> Values:
    values["place"] = Place(**{name: values.pop(name) for name in _PLACE_FIELDS if name in values})
    return values


def _with_amounts(values: Values, stem: str) -> Values:
    columns = [column for column in values if column.partition("_")[0] == stem]
    values[stem] = {column.partition("_")[2]: values.pop(column) for column in columns}
    return values


def _vehicle(values: Values) -> Vehicle:
    return Vehicle(end_depots=values.pop("end_depot", ()), **_with_amounts(_with_whole(values, "count"), "capacity"))


def _request(values: Values) -> Request:
    dropoff = {name: values.pop(column) for column, name in _DROPOFF_COLUMNS.items() if column in values}
    return Request(dropoff=Place(**dropoff) if dropoff else None, **_with_amounts(_with_place(values), "load"))


def _site(values: Values) -> Site:
    return Site(**_with_place(_with_whole(values, "plugs")))


def _with_whole(values: Values, column: str) -> Values:
    if math.isfinite(number := values.get(column, math.nan)) and number.is_integer():
        values[column] = int(number)
    return values
