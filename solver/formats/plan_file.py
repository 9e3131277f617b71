"""The plan file: JSON of format 1."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from solver._limits import is_number
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.formats.allowance import MOST_FAULTS, Allowance, TooLargeError, cut_short, read_paths
from solver.formats.atomic import write_atomically
from solver.formats.findings import fail, unreadable
from solver.formats.text import decode
from solver.options import Options
from solver.plan import Booking, Opening, Plan, Route, Stop, Unserved
from solver.report import Report, SiteReport

FORMAT = 1
_DECIMALS = 6

_TIMES = ("arrive_min", "start_min", "depart_min")
_ENERGIES = ("arrive_kwh", "depart_kwh")
_REMEDY = "Give a plan file as the solve command writes it."

Json = Any


def plan_to_dict(plan: Plan, *, report: Report | None = None) -> dict[str, Json]:
    """The content of the plan's file, with six decimals and nothing that strict JSON lacks."""
    content: dict[str, Json] = {
        "format": FORMAT,
        "objective": rounded(plan.objective),
        "options": {field.name: _option(getattr(plan.options, field.name)) for field in fields(Options)},
        "routes": [{"vehicle": route.vehicle, "stops": list(map(_stop, route.stops))} for route in plan.routes],
        "opened": [{"site": opening.site, "charger": opening.charger} for opening in plan.opened],
        "unserved": [{"id": entry.id, "reason": entry.reason, "cause": entry.cause} for entry in plan.unserved],
    }
    if plan.bookings is not None:
        content["bookings"] = list(map(_figures, plan.bookings))
    if report is not None:
        content |= {"sites": list(map(_figures, report.sites)), "warnings": list(report.warnings)}
    return content


def _figures(row: SiteReport | Booking) -> dict[str, Json]:
    return {name: rounded(value) if isinstance(value, float) else value for name, value in asdict(row).items()}


def _stop(stop: Stop) -> dict[str, Json]:
    return {"kind": stop.kind, "id": stop.id} | {name: rounded(getattr(stop, name)) for name in _TIMES + _ENERGIES}


def rounded(number: float | None) -> float | None:
    """The number as a JSON file has it. Adding 0.0 turns -0.0 into 0.0."""
    return round(float(number), _DECIMALS) + 0.0 if number is not None and math.isfinite(number) else None


def _option(value: float | str | None) -> float | str | None:
    if value is None or isinstance(value, str):
        return value
    if value == math.inf:
        return "unlimited"
    return int(value) if value == int(value) else float(value)


def plan_from_dict(data: Json) -> Plan:
    """The plan in the content of a plan file. Raises `InputError` if it has another shape; `check` judges the rest."""
    if not isinstance(data, Mapping) or "routes" not in data:
        raise InputError([Fault(message="This is not a plan: it has no routes.", remedy=_REMEDY)])
    if data.get("format", FORMAT) != FORMAT:
        message = f"The plan is of format {quoted(data['format'])}, but this version reads format {FORMAT}."
        raise InputError([Fault(message=message, remedy="Open it with the version that wrote it.")])
    reader = _Reader()
    plan = reader.plan(data)
    if reader.faults:
        raise InputError(reader.faults)
    return plan


class _Reader:
    """Gathers every field that is missing or of the wrong type, named by a path such as routes[0].vehicle."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []

    def plan(self, data: Mapping[str, Json]) -> Plan:
        return Plan(
            objective=self.number(data, "", "objective"),
            routes=[
                Route(vehicle=self.text(route, path, "vehicle"), stops=list(self.stops(route, path)))
                for path, route in self.entries(data, "", "routes")
            ],
            unserved=[
                Unserved(
                    id=self.text(entry, path, "id"),
                    reason=self.text({"reason": ""} | entry, path, "reason"),
                    cause=self.text({"cause": ""} | entry, path, "cause"),
                )
                for path, entry in self.entries({"unserved": [], **data}, "", "unserved")
            ],
            opened=[
                Opening(site=self.text(entry, path, "site"), charger=self.text(entry, path, "charger"))
                for path, entry in self.entries({"opened": data.get("opened") or []}, "", "opened")
            ],
            options=self.options(data.get("options", {})),
            bookings=None if data.get("bookings") is None else list(self.bookings(data)),
        )

    def bookings(self, data: Mapping[str, Json]) -> Iterator[Booking]:
        for path, entry in self.entries(data, "", "bookings"):
            if not isinstance(accepted := entry.get("accepted"), bool):
                self.wrong(path + "accepted", accepted, "true or false")
            numbers = {name: self.number(entry, path, name) for name in ("booked_min", "answer_ms")}
            yield Booking(id=self.text(entry, path, "id"), accepted=bool(accepted), **numbers)

    def stops(self, route: Mapping[str, Json], route_path: str) -> Iterator[Stop]:
        for path, stop in self.entries(route, route_path, "stops"):
            names = [*_TIMES, *(name for name in _ENERGIES if stop.get(name) is not None)]
            numbers = {name: self.number(stop, path, name) for name in names}
            yield Stop(kind=self.text(stop, path, "kind"), id=self.text(stop, path, "id"), **numbers)

    def options(self, stated: Json) -> Options:
        if not isinstance(stated, Mapping):
            self.wrong("options", stated, "an object")
            return Options()
        values = {field.name: stated[field.name] for field in fields(Options) if stated.get(field.name) is not None}
        if values.get("site_visits") == "unlimited":
            values["site_visits"] = math.inf
        try:
            return Options(**values)
        except InputError as error:
            self.faults += [Fault(message=f"options.{f.column}: {f.message}", remedy=f.remedy) for f in error.faults]
            return Options()

    def entries(self, owner: Mapping[str, Json], path: str, key: str) -> Iterator[tuple[str, dict[str, Json]]]:
        if not isinstance(entries := owner.get(key), list | tuple):
            self.wrong(path + key, entries, "a list")
            return
        for index, entry in enumerate(entries):
            if isinstance(entry, Mapping):
                yield f"{path}{key}[{index}].", dict(entry)
            else:
                self.wrong(f"{path}{key}[{index}]", entry, "an object")

    def text(self, owner: Mapping[str, Json], path: str, key: str) -> str:
        if not isinstance(value := owner.get(key), str):
            self.wrong(path + key, value, "text")
        return str(value)

    def number(self, owner: Mapping[str, Json], path: str, key: str) -> float:
        value: Json = owner.get(key)
        if is_number(value) and not (isinstance(value, int) and abs(value) > 1e300):
            return float(value)
        self.wrong(path + key, value, "a number")
        return math.nan

    def wrong(self, path: str, value: object, wanted: str) -> None:
        message = f"{path} is missing." if value is None else f"{path} is {quoted(value)}."
        self.faults.append(Fault(message=message, remedy=f"It must be {wanted}."))
        if len(self.faults) > MOST_FAULTS:
            raise cut_short(self.faults)


def read_plan(path: str | os.PathLike[str]) -> Plan:
    """The plan in a plan file. Raises `InputError` if it cannot be read."""
    file = os.fspath(path)
    try:
        text = decode(file, read_paths([Path(path)])[0], lambda notice: None)
    except OSError as error:
        raise unreadable(file, error) from None
    except TooLargeError:
        raise
    except InputError:
        raise fail(file, "This is not a JSON file.", _REMEDY) from None
    Allowance().cells.spend(file, sum(map(text.count, ",[{")))
    try:
        return plan_from_dict(json.loads(text))
    except InputError as error:
        raise InputError(replace(fault, file=file) for fault in error.faults) from None
    except (ValueError, RecursionError) as error:
        raise fail(file, f"This is not a JSON file ({error}).", _REMEDY) from None


def write_plan(plan: Plan, path: str | os.PathLike[str], *, report: Report | None = None) -> None:
    """Write the plan file, one stop to a line. If writing fails, an earlier file of that name stays whole.

    With the plan's `report`, the file also has the use of each site and the warnings. Reading ignores both.
    """
    write_atomically(Path(path), (_laid_out(plan_to_dict(plan, report=report), "") + "\n").encode())


def _laid_out(value: Json, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in value) + f"\n{indent}]"
    if isinstance(value, dict) and any(isinstance(item, list) for item in value.values()):
        items = (f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    return json.dumps(value, allow_nan=False)
