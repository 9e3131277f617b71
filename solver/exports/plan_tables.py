"""A plan for a spreadsheet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from solver.exports.records import Record, ride_records, route_record, site_records, stop_record, unserved_record
from solver.exports.schedule import Schedule
from solver.exports.spreadsheets import Rows, csv_file, xlsx_file


def plan_csv(schedule: Schedule) -> bytes:
    """One table: a row for each stop, and then one for each unserved request, so that none goes unnoticed."""
    records = [*_stops(schedule), *_unserved(schedule)]
    for record in records:
        record["distances"] = schedule.distances
    return csv_file(_rows(records, first=("route", "vehicle", "label", "company", "stop", "kind", "id", "name")))


def plan_xlsx(schedule: Schedule) -> bytes:
    """A worksheet for each kind of thing that the plan has."""
    tables = {
        "Summary": _summary(schedule),
        "Routes": map(route_record, schedule.duties),
        "Stops": _stops(schedule),
        "Rides": ride_records(schedule),
        "Sites": site_records(schedule),
        "Unserved": _unserved(schedule),
    }
    sheets = {title: _rows(list(records)) for title, records in tables.items()}
    return xlsx_file({title: rows for title, rows in sheets.items() if len(rows) > 1})


def _stops(schedule: Schedule) -> Iterator[Record]:
    return (stop_record(duty, visit) for duty in schedule.duties for visit in duty.visits)


def _unserved(schedule: Schedule) -> Iterator[Record]:
    return (unserved_record(request, left) for request, left in schedule.unserved)


def _summary(schedule: Schedule) -> Iterator[Record]:
    report = schedule.report
    figures: Record = {
        "title": schedule.title,
        "distances": schedule.distances,
        "served": sum(duty.count("delivery", "pickup") for duty in schedule.duties),
        "unserved": len(schedule.unserved),
        "vehicles": len(schedule.duties),
        "km": round(report.km, 2),
        "cost": round(report.cost, 2),
        "site_cost": round(report.site_cost, 2),
    }
    for key, value in [*figures.items(), *(("warning", warning) for warning in report.warnings)]:
        yield {"key": key, "value": value}


def _rows(records: list[Record], first: Iterable[str] = ()) -> Rows:
    """The columns that only some records have come last, so that the others are always in the same place."""
    headings = list(dict.fromkeys([*first, *(name for record in records for name in record)]))
    return [headings, *([record.get(heading) for heading in headings] for record in records)]
