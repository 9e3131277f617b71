"""A study file as CSV for a spreadsheet: several tables, each under a title, with an empty row between them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from solver._wording import clock
from solver.exports.spreadsheets import Cell, csv_file
from solver.formats.cells import WRITERS
from solver.formats.plan_file import Json

_SITE_COLUMNS = (
    *("site", "name", "company", "lat", "lon", "x", "y", "status", "forced", "charger", "power_kw", "daily_cost"),
    *("visits", "charged_kwh", "peak_vehicles", "plugs", "firmness", "built_in", "same_charger_in"),
)
_SHARE_COLUMNS = (
    *("company", "alone_cost", "route_cost", "charged_kwh"),
    *("shapley_cost", "shapley_error", "shapley_site_cost", "shapley_saving"),
    *("energy_cost", "energy_site_cost", "energy_saving"),
)
_CASE_COLUMNS = ("cost", "site_cost", "vehicles", "unserved")

Row = Sequence[Json]


def study_to_csv(document: Mapping[str, Json]) -> bytes:
    """The tables of what `study_to_dict` made."""
    tables = {
        "Summary": _summary(document),
        "Sites": _picked(document["sites"], _SITE_COLUMNS),
        "Cost shares": _picked(document["shares"], _SHARE_COLUMNS),
        "Sensitivity": _sensitivity(document),
        "Groups": _groups(document),
        "Energy by company": _energy(document),
        "Use over the day": _use(document),
    }
    lines: list[list[Cell]] = []
    for title, rows in tables.items():
        lines += [[title], *map(_cells, rows), []]
    return csv_file(lines)


def _cells(row: Row) -> list[Cell]:
    return [WRITERS["flag"](value) if isinstance(value, bool) else value for value in row]


def _summary(document: Mapping[str, Json]) -> Iterator[Row]:
    yield "key", "value"
    yield from (("recommendation", sentence) for sentence in document["recommendation"])
    yield from (("warning", sentence) for sentence in [*document["warnings"], document["why_no_shapley"]] if sentence)
    yield from ((key, document[key]) for key in ("cost", "site_cost", "alone_cost", "saving", "compared"))


def _picked(entries: Sequence[Mapping[str, Json]], columns: Sequence[str]) -> Iterator[Row]:
    yield columns
    yield from ([entry[column] for column in columns] for entry in entries)


def _sensitivity(document: Mapping[str, Json]) -> Iterator[Row]:
    yield "charger", "price_factor", *_CASE_COLUMNS, "opened"
    for case in document["sensitivity"]:
        yield document["charger"], case["price_factor"] or "without", *_case(case)


def _groups(document: Mapping[str, Json]) -> Iterator[Row]:
    yield "companies", *_CASE_COLUMNS, "opened"
    for case in document["groups"]:
        yield "|".join(case["companies"]), *_case(case)


def _case(case: Mapping[str, Json]) -> Row:
    opened = "|".join(f"{opening['site']}:{opening['charger']}" for opening in case["opened"])
    return *(case[column] for column in _CASE_COLUMNS), opened


def _energy(document: Mapping[str, Json]) -> Iterator[Row]:
    yield "site", "company", "charged_kwh"
    for site in document["sites"]:
        yield from ((site["site"], company, kwh) for company, kwh in site["kwh_by_company"].items())


def _use(document: Mapping[str, Json]) -> Iterator[Row]:
    yield "site", "from", "vehicles"
    for site in document["sites"]:
        yield from ((site["site"], clock(minute), vehicles) for minute, vehicles in site["occupancy"])
