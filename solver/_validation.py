"""The rules that make a problem sound, whether it was built in Python or read from tables.

Tables and columns are named as in the scenario tables. A rule that compares fields is skipped when one of them
is faulty in itself, so that one mistake makes one message.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from solver import _limits as limits
from solver._limits import Complaint, Limits
from solver._wording import clock, counted, quoted, suggestion
from solver.errors import Fault
from solver.problem import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle

PLACED_TABLES = ("depots", "sites", "requests")
AXES = ("lat", "lon", "x", "y")
MOST_SUGGESTIONS = 50  # each compares a name with every known one

_ROW_TYPES = {
    "depots": Depot,
    "vehicles": Vehicle,
    "chargers": Charger,
    "sites": Site,
    "requests": Request,
    "travel": Leg,
}
_PLACE = {
    "lat": limits.LATITUDE,
    "lon": limits.LONGITUDE,
    "x": limits.COORDINATE,
    "y": limits.COORDINATE,
    "elevation_m": limits.ELEVATION,
}
_VEHICLE = {
    "count": limits.COUNT,
    "max_duration_min": limits.CEILING,
    "battery_kwh": limits.POSITIVE_CEILING,
    "consumption_kwh_per_km": limits.OPTIONAL_AMOUNT,
    "max_charge_kw": limits.POSITIVE_CEILING,
    "start_soc_pct": limits.PERCENT,
    "reserve_soc_pct": limits.PERCENT,
    "end_soc_pct": limits.PERCENT,
    "fixed_cost": limits.AMOUNT,
    "cost_per_km": limits.OPTIONAL_AMOUNT,
    "cost_per_hour": limits.OPTIONAL_AMOUNT,
}
_CHARGER = {"power_kw": limits.OPTIONAL_POSITIVE, "daily_cost": limits.AMOUNT}
_SITE = {"power_kw": limits.OPTIONAL_POSITIVE, "stop_min": limits.AMOUNT, "plugs": limits.PLUGS}
_REQUEST = {"service_min": limits.AMOUNT, "weight_kg": limits.AMOUNT}
_LEG = {"km": limits.AMOUNT, "minutes": limits.AMOUNT}
_SETTINGS = {"speed_kmh": limits.POSITIVE, "detour_factor": limits.OPTIONAL_POSITIVE, "site_visits": limits.COUNT}


@dataclass(frozen=True, kw_only=True, repr=False)
class Flaw(Fault):
    """A fault with what a reader needs to find its row, and to tell whether it only follows from another."""

    index: int | None = None
    rests_on: tuple[str, ...] = ()
    """Other columns of the same row."""
    rests_on_tables: tuple[tuple[str, str], ...] = ()
    """Whole columns, as (table, column)."""


def problem_flaws(problem: Problem) -> list[Flaw]:
    """Everything that is wrong with a problem that is being built."""
    return list(_type_flaws(problem)) or _Inspection(problem).run()


def settings_flaws(settings: Settings) -> Iterator[Flaw]:
    """Everything that is wrong with the settings. The column of each flaw is the setting's key."""
    complaints = {key: allowed.complaint(getattr(settings, key)) for key, allowed in _SETTINGS.items()}
    complaints["charging"] = limits.policy_complaint(settings.charging)
    for key in ("fewest_vehicles", "price_service", "price_charging"):
        if not isinstance(value := getattr(settings, key), bool):
            complaints[key] = Complaint(f"{quoted(value)} is neither True nor False.", "Give one of them.")
    for key, complaint in complaints.items():
        if complaint:
            yield Flaw(table="settings", column=key, message=complaint.message, remedy=complaint.remedy)


def amount_column(stem: str, thing: str) -> str:
    """The column that holds a capacity or a load of this thing."""
    return f"{stem}_{thing}" if thing else stem


def _type_flaws(problem: Problem) -> Iterator[Flaw]:
    for table, row_type in _ROW_TYPES.items():
        rows, remedy = getattr(problem, table), f"Give a list of {row_type.__name__} objects."
        if not isinstance(rows, tuple):
            yield Flaw(table=table, message=f"{quoted(rows)} is not a list.", remedy=remedy)
        elif strays := [row for row in rows if not isinstance(row, row_type)]:
            yield Flaw(table=table, message=f"{quoted(strays[0])} is not a {row_type.__name__}.", remedy=remedy)
    if not isinstance(problem.settings, Settings):
        yield Flaw(table="settings", message=f"{quoted(problem.settings)} is not a Settings.", remedy="Give one.")


@dataclass
class _Row:
    """The rules that several tables share, applied to one row."""

    flaws: list[Flaw]
    table: str
    index: int
    id: str
    item: Any

    def report(
        self, column: str, message: str, remedy: str, *rests_on: str, tables: Sequence[tuple[str, str]] = ()
    ) -> None:
        self.flaws.append(
            Flaw(
                table=self.table,
                id=self.id,
                row=None if self.id else self.index + 2,
                index=self.index,
                column=column,
                message=message,
                remedy=remedy,
                rests_on=rests_on,
                rests_on_tables=tuple(tables),
            )
        )

    def number(self, column: str, value: object, allowed: Limits) -> bool:
        if complaint := allowed.complaint(value):
            self.report(column, *complaint)
        return complaint is None

    def numbers(self, rules: Mapping[str, Limits], owner: object = None) -> set[str]:
        """Check the fields of the row, or of a part of it, and return the names of the sound ones."""
        return {
            name for name, allowed in rules.items() if self.number(name, getattr(owner or self.item, name), allowed)
        }

    def text(self, column: str, value: object) -> bool:
        if not isinstance(value, str):
            self.report(column, f"{quoted(value)} is not text.", "Give a string.")
        elif column != "name" and value != value.strip():
            self.report(column, f"{quoted(value)} begins or ends with a space.", "Take the space out.")
        else:
            return True
        return False

    def window(self, first: str, last: str) -> None:
        if len(self.numbers({first: limits.TIME, last: limits.DEADLINE})) < 2:
            return
        opens, closes = getattr(self.item, first), getattr(self.item, last)
        if closes < opens:
            next_day = closes + 24 * 60
            remedy = f"For the next day, write {clock(next_day)}." if next_day >= opens else "Swap them."
            self.report(last, f"{clock(closes)} is before {first} ({clock(opens)}).", remedy, first)

    def amounts(self, stem: str, allowed: Limits) -> None:
        amounts = getattr(self.item, stem)
        if not isinstance(amounts, Mapping) or not all(isinstance(thing, str) for thing in amounts):
            remedy = 'Give a mapping such as {"kg": 500}, or {"": 500} for the plain amount.'
            self.report(stem, f"{quoted(amounts)} does not give amounts by thing.", remedy)
            return
        for thing, amount in amounts.items():
            self.number(amount_column(stem, thing), amount, allowed)

    def one_of(self, first: str, *others: str) -> None:
        names = (first, *others)
        given = [name for name in names if _is_given(getattr(self.item, name))]
        if not given:
            self.report(first, f"Neither {' nor '.join(names)} is given.", "Give one of them.", *others)
        elif len(given) > 1:
            self.report(given[0], f"Both {given[0]} and {given[1]} are given.", "Keep one of them.", *names)


def _is_given(value: object) -> bool:
    return bool(value) if isinstance(value, tuple) else value is not None


class _Inspection:
    """One pass over a problem whose rows are of the right classes."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.flaws: list[Flaw] = []
        self.ids: dict[str, set[str]] = {table: set() for table in _ROW_TYPES}
        # A name that such a table lacks may be that of the row whose id is at fault.
        self.short_of_ids: set[str] = set()
        self.placed: list[tuple[_Row, bool]] = []
        self.suggestions_left = MOST_SUGGESTIONS

    def run(self) -> list[Flaw]:
        for table in ("depots", "vehicles"):
            if not getattr(self.problem, table):
                self.flaws.append(Flaw(table=table, message=f"There are no {table}.", remedy="Add at least one."))
                self.short_of_ids.add(table)
        rules = {
            "depots": self.depot,
            "vehicles": self.vehicle,
            "chargers": self.charger,
            "sites": self.site,
            "requests": self.request,
        }
        for table, rule in rules.items():
            for index, item in enumerate(getattr(self.problem, table)):
                row = _Row(self.flaws, table, index, item.id if isinstance(item.id, str) else "", item)
                self.identity(row)
                rule(row)
        self.one_surface()
        self.plain_loads()
        self.travel()
        return [*self.flaws, *settings_flaws(self.problem.settings)]

    def identity(self, row: _Row) -> None:
        if row.text("id", row.item.id):
            if not row.id:
                row.report("id", "The id is blank.", "Give every row an id of its own.")
            elif row.id in self.ids[row.table]:
                row.report("id", f"An earlier row has the id {quoted(row.id)} too.", "Give every row an id of its own.")
        if row.id:
            self.ids[row.table].add(row.id)
        else:
            self.short_of_ids.add(row.table)
        row.text("name", row.item.name)

    def depot(self, row: _Row) -> None:
        self.place(row)
        row.text("company", row.item.company)
        row.window("opens", "closes")

    def vehicle(self, row: _Row) -> None:
        vehicle: Vehicle = row.item
        self.reference(row, "depot", vehicle.depot, "depots")
        if not isinstance(vehicle.end_depots, tuple):
            row.report("end_depot", f"{quoted(vehicle.end_depots)} is not a list.", "Give a list of depot ids.")
        else:
            for end in vehicle.end_depots:
                if self.reference(row, "end_depot", end, "depots") and "|" in end:
                    row.report("end_depot", f'The "|" in {quoted(end)} would read as a choice.', "Rename the depot.")
        row.window("shift_start", "shift_end")
        row.amounts("capacity", limits.CEILING)
        sound = row.numbers(_VEHICLE)
        if "battery_kwh" in sound and vehicle.has_battery and vehicle.consumption_kwh_per_km is None:
            remedy = "Give the kWh that one km takes, such as 0.2, or leave battery_kwh out."
            row.report("consumption_kwh_per_km", "The vehicle has a battery but no consumption.", remedy, "battery_kwh")
        if {"start_soc_pct", "reserve_soc_pct"} <= sound and vehicle.start_soc_pct < vehicle.reserve_soc_pct:
            message = f"{vehicle.start_soc_pct:g}% is below reserve_soc_pct ({vehicle.reserve_soc_pct:g}%)."
            row.report("start_soc_pct", message, "Start with more charge, or lower the reserve.", "reserve_soc_pct")

    def charger(self, row: _Row) -> None:
        row.numbers(_CHARGER)
        row.one_of("power_kw", "curve")
        if message := _curve_trouble(row.item.curve):
            row.report("curve", message, "Give steps of percent and kW that rise to 100, such as 80:50|90:30|100:12.")

    def site(self, row: _Row) -> None:
        self.place(row)
        row.text("company", row.item.company)
        row.window("opens", "closes")
        row.numbers(_SITE)
        row.one_of("charger", "power_kw", "candidates")
        if row.item.charger is not None:
            self.reference(row, "charger", row.item.charger, "chargers")
        self.candidates(row)
        if row.item.build is not None and not isinstance(row.item.build, bool):
            row.report("build", f"{quoted(row.item.build)} is neither True nor False.", "Give one of them, or None.")
        elif row.item.build is not None and not _is_given(row.item.candidates):
            remedy = "Leave build blank, or give candidates in place of charger and power_kw."
            row.report("build", "This is only for a site with candidates.", remedy, "candidates")

    def candidates(self, row: _Row) -> None:
        names = row.item.candidates
        if not isinstance(names, tuple):
            row.report("candidates", f"{quoted(names)} is not a list.", "Give a list of charger ids.")
            return
        for position, name in enumerate(names):
            if name in names[:position]:
                row.report("candidates", f"{quoted(name)} is named twice.", "Name each charger once.")
            elif parts := _run_together(name, self.ids["chargers"]):
                row.report("candidates", f"There is no charger {quoted(name)}.", f"Write {quoted('|'.join(parts))}.")
            elif self.reference(row, "candidates", name, "chargers") and "|" in name:
                row.report("candidates", f'The "|" in {quoted(name)} would read as a choice.', "Rename the charger.")

    def request(self, row: _Row) -> None:
        self.place(row)
        row.text("company", row.item.company)
        row.window("earliest", "latest")
        row.numbers(_REQUEST)
        row.amounts("load", limits.AMOUNT)

    def place(self, row: _Row) -> None:
        place = row.item.place
        if not isinstance(place, Place):
            row.report(
                "place", f"{quoted(place)} is not a Place.", "Give Place(lat=..., lon=...) or Place(x=..., y=...)."
            )
            return
        row.numbers(_PLACE, place)
        given = tuple(axis for axis in AXES if getattr(place, axis) is not None)
        if given in (("lat", "lon"), ("x", "y")):
            self.placed.append((row, "lat" in given))
        elif not given:
            column = "x" if self.placed and not self.placed[0][1] else "lat"
            row.report(column, "The place is missing.", "Give lat and lon, or x and y in km.", *AXES)
        elif len(given) == 1:
            other = {"lat": "lon", "lon": "lat", "x": "y", "y": "x"}[given[0]]
            row.report(other, f"{given[0]} is given without {other}.", "Give both.", *AXES)
        else:
            row.report(given[-1], "The place is given both by lat, lon and by x, y.", "Keep one pair.", *AXES)

    def reference(self, row: _Row, column: str, name: str, table: str) -> bool:
        noun = table.removesuffix("s")
        if not row.text(column, name):
            return False
        if name in self.ids[table]:
            return True
        if not name:
            row.report(column, f"The {noun} is missing.", f"Give the id of a row of the {table} table.")
        elif table not in self.short_of_ids:
            remedy = self.remedy_for_unknown(name, self.ids[table], f"Add it to the {table} table.")
            row.report(column, f"There is no {noun} {quoted(name)}.", remedy, tables=[(table, "id")])
        return False

    def remedy_for_unknown(self, name: str, known: Collection[str], otherwise: str) -> str:
        self.suggestions_left -= 1
        return suggestion(name, known, otherwise) if self.suggestions_left >= 0 else otherwise

    def one_surface(self) -> None:
        """Blame the fewer kind of place, once for each table."""
        votes = Counter(on_globe for _, on_globe in self.placed)
        if len(votes) < 2:
            return
        usual = votes.most_common(1)[0][0]
        right, wrong = ("lat and lon", "x and y") if usual else ("x and y", "lat and lon")
        for table in PLACED_TABLES:
            if odd := [row for row, on_globe in self.placed if on_globe != usual and row.table == table]:
                message = f"This table has {wrong} in {counted(len(odd), 'row')}, but other places have {right}."
                odd[0].report("x" if usual else "lat", message, "Use the same pair for the whole scenario.")

    def plain_loads(self) -> None:
        capacities = [vehicle.capacity for vehicle in self.problem.vehicles]
        if not all(isinstance(capacity, Mapping) for capacity in capacities):
            return
        things = sorted({str(thing) for capacity in capacities for thing in capacity})
        if not things or "" in things:
            return
        for index, request in enumerate(self.problem.requests):
            if isinstance(request.load, Mapping) and limits.is_number(load := request.load.get("", 0)) and load > 0:
                _Row(self.flaws, "requests", index, str(request.id), request).report(
                    "load",
                    "This is a plain load, but the vehicles have only named capacities.",
                    f"Name what is carried, as in load_{things[0]}, or give the vehicles a plain capacity.",
                    tables=[("vehicles", "capacity")],
                )
                return

    def travel(self) -> None:
        ends = {f"{table[:-1]}:{name}" for table in PLACED_TABLES for name in self.ids[table]}
        reported: set[str] = set()
        seen: dict[str, dict[str, Leg]] = {}
        for index, leg in enumerate(self.problem.travel):
            if not _is_plainly_sound(leg, ends):
                row = self.leg_row(index, leg)
                sound = len(row.numbers(_LEG)) == len(_LEG)
                for column, end in (("from", leg.origin), ("to", leg.destination)):
                    sound &= self.leg_end(row, column, end, ends, reported)
                if not sound:
                    continue
            first = seen.setdefault(leg.origin, {}).setdefault(leg.destination, leg)
            if first is not leg and first != leg:
                message = f"An earlier row gives this trip as {first.km:g} km and {first.minutes:g} minutes."
                self.leg_row(index, leg).report("to", message, "Keep one row for each direction.", "from", *_LEG)

    def leg_row(self, index: int, leg: Leg) -> _Row:
        return _Row(self.flaws, "travel", index, f"{leg.origin} to {leg.destination}", leg)

    def leg_end(self, row: _Row, column: str, end: str, ends: set[str], reported: set[str]) -> bool:
        if not row.text(column, end):
            return False
        if end in ends:
            return True
        if not end:
            row.report(column, "This end of the trip is missing.", "Give the id of a depot, site or request.")
        elif end not in reported and self.short_of_ids.isdisjoint(PLACED_TABLES):
            reported.add(end)  # a full table repeats each id thousands of times
            otherwise = "Correct the id, or take out the rows that have it."
            known = ends if ":" in end else {name.partition(":")[2] for name in ends}
            if end in known:
                message, remedy = f"{quoted(end)} names no table.", 'Put "depot:", "site:" or "request:" before it.'
            else:
                message = f"There is no depot, site or request {quoted(end)}."
                remedy = self.remedy_for_unknown(end, known, otherwise)
            row.report(column, message, remedy, tables=[(table, "id") for table in PLACED_TABLES])
        return False


def _run_together(name: object, known: set[str]) -> list[str]:
    """The known ids that an unknown one consists of, if someone has listed them with another mark than "|"."""
    if not isinstance(name, str) or name in known:
        return []
    parts = re.split(r"\s*[,;/]\s*|\s+", name)
    return parts if known.issuperset(parts) else []


def _is_plainly_sound(leg: Leg, ends: set[str]) -> bool:
    """A quick test that spares nearly all of a million legs the full rules."""
    return (
        type(leg.km) is type(leg.minutes) is float
        and 0 <= leg.km <= limits.LARGEST
        and 0 <= leg.minutes <= limits.LARGEST
        and type(leg.origin) is type(leg.destination) is str
        and leg.origin in ends
        and leg.destination in ends
    )


def _curve_trouble(curve: object) -> str | None:
    if not isinstance(curve, tuple) or not all(isinstance(step, tuple) and len(step) == 2 for step in curve):
        return f"{quoted(curve)} is not a list of pairs."
    reached = 0.0
    for percent, kw in curve:
        if complaint := limits.PERCENT.complaint(percent) or limits.POSITIVE.complaint(kw):
            return f"In the step {percent}:{kw}: {complaint.message}"
        if percent <= reached:
            return f"The step up to {percent:g}% does not rise above {reached:g}%."
        reached = percent
    return f"The curve ends at {reached:g}%, not at 100%." if curve and reached != 100 else None
