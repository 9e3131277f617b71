"""The rules that make a problem sound, whether it was built in Python or read from tables.

Tables and columns are named as in the scenario tables. A rule that compares fields is skipped when one of them
is faulty in itself, so that one mistake makes one message.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from types import SimpleNamespace

from solver import _limits as limits
from solver._flaws import Flaw, RowCheck, is_given
from solver._limits import Complaint
from solver._ride_rules import check_ride, exclusive_end_flaws, mixture_flaws
from solver._wording import counted, listed, quoted, suggestion
from solver.problem import (
    DROPOFF_SUFFIX,
    PHYSICAL_FIELDS,
    Charger,
    Depot,
    Leg,
    Place,
    Problem,
    Request,
    Settings,
    Site,
    Vehicle,
)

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
    "mass_kg": limits.OPTIONAL_POSITIVE,
    "frontal_area_m2": limits.OPTIONAL_AMOUNT,
    "drag_coefficient": limits.OPTIONAL_AMOUNT,
    "rolling_resistance": limits.OPTIONAL_AMOUNT,
    "motor_kw": limits.OPTIONAL_POSITIVE,
    "accessory_w": limits.OPTIONAL_AMOUNT,
}
_CHARGER = {"power_kw": limits.OPTIONAL_POSITIVE, "swap_min": limits.OPTIONAL_AMOUNT, "daily_cost": limits.AMOUNT}
_SITE = {"power_kw": limits.OPTIONAL_POSITIVE, "stop_min": limits.AMOUNT, "plugs": limits.PLUGS}
_REQUEST = {"service_min": limits.AMOUNT, "weight_kg": limits.AMOUNT}
_LEG = {"km": limits.AMOUNT, "minutes": limits.AMOUNT}
_SETTINGS = {"speed_kmh": limits.POSITIVE, "detour_factor": limits.OPTIONAL_POSITIVE, "site_visits": limits.COUNT}
RIDE_SETTINGS = {
    "excess_ride_cost_per_hour": limits.AMOUNT,
    "max_ride_factor": limits.OPTIONAL_AMOUNT,
    "max_ride_extra_min": limits.OPTIONAL_AMOUNT,
    "promise_min": limits.AMOUNT,
}


def problem_flaws(problem: Problem) -> list[Flaw]:
    """Everything that is wrong with a problem that is being built."""
    return list(_type_flaws(problem)) or _Inspection(problem).run()


def added_ride_flaws(problem: Problem, request: Request, legs: Sequence[Leg]) -> list[Flaw]:
    """Everything that is wrong with one more ride for a sound problem, and with the trips to and from its ends."""
    inspection = _Inspection(SimpleNamespace(vehicles=problem.vehicles, requests=(request,), travel=legs))  # type: ignore[arg-type]
    row = RowCheck(inspection.flaws, "requests", 0, request.id if isinstance(request.id, str) else "", request)
    inspection.identity(row)
    inspection.request(row)
    inspection.plain_loads()
    if not request.is_ride:
        row.report("dropoff_lat" if problem.on_globe else "dropoff_x", "The ride has no drop-off.", "Give its place.")
    for _, on_globe, prefix in inspection.placed:
        if on_globe != problem.on_globe:
            wanted = "lat and lon" if problem.on_globe else "x and y"
            row.report(prefix + ("lat" if on_globe else "x"), f"The other places have {wanted}.", "Use the same pair.")
    if row.id.endswith(DROPOFF_SUFFIX):
        row.report("id", f"An id that ends in {quoted(DROPOFF_SUFFIX)} would read as a drop-off.", "Give another.")
    own = (f"request:{row.id}", f"request:{row.id}{DROPOFF_SUFFIX}")
    known = {*own, *_leg_ends(problem)} if legs else set()
    for index, leg in enumerate(legs):
        trip = RowCheck(inspection.flaws, "travel", index, "", leg)
        trip.numbers({"km": limits.AMOUNT, "minutes": limits.AMOUNT})
        if leg.origin not in own and leg.destination not in own:
            trip.report("from", "Neither end of this leg belongs to the new ride.", "Leave it out.")
        for column, end in (("from", leg.origin), ("to", leg.destination)):
            if end not in known:
                trip.report(column, f"There is no place {quoted(end)}.", 'Write it as in "depot:ID" or "request:ID".')
    return inspection.flaws


def _leg_ends(problem: Problem) -> Iterator[str]:
    for table in PLACED_TABLES:
        yield from (f"{table[:-1]}:{row.id}" for row in getattr(problem, table))
    yield from (f"request:{request.id}{DROPOFF_SUFFIX}" for request in problem.requests if request.is_ride)


def settings_flaws(settings: Settings) -> Iterator[Flaw]:
    """Everything that is wrong with the settings. The column of each flaw is the setting's key."""
    complaints = {
        key: allowed.complaint(getattr(settings, key)) for key, allowed in (_SETTINGS | RIDE_SETTINGS).items()
    }
    complaints["charging"] = limits.policy_complaint(settings.charging)
    for key in ("fewest_vehicles", "price_service", "price_charging", "charge_with_passengers", "exclusive_ends"):
        if not isinstance(value := getattr(settings, key), bool):
            complaints[key] = Complaint(f"{quoted(value)} is neither True nor False.", "Give one of them.")
    for key, complaint in complaints.items():
        if complaint:
            yield Flaw(table="settings", column=key, message=complaint.message, remedy=complaint.remedy)


def _type_flaws(problem: Problem) -> Iterator[Flaw]:
    for table, row_type in _ROW_TYPES.items():
        rows, remedy = getattr(problem, table), f"Give a list of {row_type.__name__} objects."
        if not isinstance(rows, tuple):
            yield Flaw(table=table, message=f"{quoted(rows)} is not a list.", remedy=remedy)
        elif strays := [row for row in rows if not isinstance(row, row_type)]:
            yield Flaw(table=table, message=f"{quoted(strays[0])} is not a {row_type.__name__}.", remedy=remedy)
    if not isinstance(problem.settings, Settings):
        yield Flaw(table="settings", message=f"{quoted(problem.settings)} is not a Settings.", remedy="Give one.")


class _Inspection:
    """One pass over a problem whose rows are of the right classes."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.flaws: list[Flaw] = []
        self.ids: dict[str, set[str]] = {table: set() for table in _ROW_TYPES}
        # A name that such a table lacks may be that of the row whose id is at fault.
        self.short_of_ids: set[str] = set()
        self.placed: list[tuple[RowCheck, bool, str]] = []
        """Each sound place: its row, whether it is on the globe, and the prefix of its columns."""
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
                row = RowCheck(self.flaws, table, index, item.id if isinstance(item.id, str) else "", item)
                self.identity(row)
                rule(row)
        self.one_surface()
        self.plain_loads()
        self.travel()
        flaws = [*self.flaws, *mixture_flaws(self.problem), *settings_flaws(self.problem.settings)]
        return flaws or list(exclusive_end_flaws(self.problem, self.problem.settings))

    def identity(self, row: RowCheck) -> None:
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

    def depot(self, row: RowCheck) -> None:
        self.place(row)
        row.text("company", row.item.company)
        row.window("opens", "closes")

    def vehicle(self, row: RowCheck) -> None:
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
            self.physical_model(row)
        if {"start_soc_pct", "reserve_soc_pct"} <= sound and vehicle.start_soc_pct < vehicle.reserve_soc_pct:
            message = f"{vehicle.start_soc_pct:g}% is below reserve_soc_pct ({vehicle.reserve_soc_pct:g}%)."
            row.report("start_soc_pct", message, "Start with more charge, or lower the reserve.", "reserve_soc_pct")

    def physical_model(self, row: RowCheck) -> None:
        """A battery without a consumption needs the whole model."""
        missing = [name for name in PHYSICAL_FIELDS if getattr(row.item, name) is None]
        rests_on = ("battery_kwh", "consumption_kwh_per_km", *PHYSICAL_FIELDS)
        if len(missing) == len(PHYSICAL_FIELDS):
            remedy = "Give the kWh that one km takes, such as 0.2, or leave battery_kwh out."
            row.report("consumption_kwh_per_km", "The vehicle has a battery but no consumption.", remedy, *rests_on)
        elif missing:
            message = f"The physical model lacks {listed(missing, 'and')}."
            row.report(missing[0], message, "Complete it, or give consumption_kwh_per_km in its place.", *rests_on)

    def charger(self, row: RowCheck) -> None:
        row.numbers(_CHARGER)
        row.one_of("power_kw", "curve", "swap_min")
        if message := _curve_trouble(row.item.curve):
            row.report("curve", message, "Give steps of percent and kW that rise to 100, such as 80:50|90:30|100:12.")

    def site(self, row: RowCheck) -> None:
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
        elif row.item.build is not None and not is_given(row.item.candidates):
            remedy = "Leave build blank, or give candidates in place of charger and power_kw."
            row.report("build", "This is only for a site with candidates.", remedy, "candidates")

    def candidates(self, row: RowCheck) -> None:
        names = row.item.candidates
        if not isinstance(names, tuple):
            row.report("candidates", f"{quoted(names)} is not a list.", "Give a list of charger ids.")
            return
        firsts = {str(name): position for position, name in reversed(list(enumerate(names)))}
        for position, name in enumerate(names):
            if firsts[str(name)] < position:
                row.report("candidates", f"{quoted(name)} is named twice.", "Name each charger once.")
            elif parts := _run_together(name, self.ids["chargers"]):
                row.report("candidates", f"There is no charger {quoted(name)}.", f"Write {quoted('|'.join(parts))}.")
            elif self.reference(row, "candidates", name, "chargers") and "|" in name:
                row.report("candidates", f'The "|" in {quoted(name)} would read as a choice.', "Rename the charger.")

    def request(self, row: RowCheck) -> None:
        self.place(row)
        row.text("company", row.item.company)
        row.window("earliest", "latest")
        row.numbers(_REQUEST)
        row.amounts("load", limits.AMOUNT)
        if row.item.is_ride:
            self.place(row, "dropoff", "dropoff_")
        check_ride(row)

    def place(self, row: RowCheck, field: str = "place", prefix: str = "") -> None:
        place = getattr(row.item, field)
        if not isinstance(place, Place):
            row.report(
                field, f"{quoted(place)} is not a Place.", "Give Place(lat=..., lon=...) or Place(x=..., y=...)."
            )
            return
        for name, allowed in _PLACE.items():
            row.number(prefix + name, getattr(place, name), allowed)
        lat, lon, x, y = axes = [prefix + axis for axis in AXES]
        given = tuple(prefix + axis for axis in AXES if getattr(place, axis) is not None)
        if given in ((lat, lon), (x, y)):
            self.placed.append((row, lat in given, prefix))
        elif not given:
            column = x if self.placed and not self.placed[0][1] else lat
            row.report(column, "The place is missing.", f"Give {lat} and {lon}, or {x} and {y} in km.", *axes)
        elif len(given) == 1:
            other = {lat: lon, lon: lat, x: y, y: x}[given[0]]
            row.report(other, f"{given[0]} is given without {other}.", "Give both.", *axes)
        else:
            row.report(given[-1], f"The place is given both by {lat}, {lon} and by {x}, {y}.", "Keep one pair.", *axes)

    def reference(self, row: RowCheck, column: str, name: str, table: str) -> bool:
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
        votes = Counter(on_globe for _, on_globe, _ in self.placed)
        if len(votes) < 2:
            return
        usual = votes.most_common(1)[0][0]
        right, wrong = ("lat and lon", "x and y") if usual else ("x and y", "lat and lon")
        for table in PLACED_TABLES:
            if odd := [(row, prefix) for row, kind, prefix in self.placed if kind != usual and row.table == table]:
                rows, (first, prefix) = counted(len({row.index for row, _ in odd}), "row"), odd[0]
                message = f"This table has {wrong} in {rows}, but other places have {right}."
                first.report(prefix + ("x" if usual else "lat"), message, "Use the same pair for the whole scenario.")

    def plain_loads(self) -> None:
        capacities = [vehicle.capacity for vehicle in self.problem.vehicles]
        if not all(isinstance(capacity, Mapping) for capacity in capacities):
            return
        things = sorted({str(thing) for capacity in capacities for thing in capacity})
        if not things or "" in things:
            return
        for index, request in enumerate(self.problem.requests):
            if isinstance(load := request.load, Mapping) and limits.is_number(plain := load.get("", 0)) and plain > 0:
                RowCheck(self.flaws, "requests", index, str(request.id), request).report(
                    "load",
                    "This is a plain load, but the vehicles have only named capacities.",
                    f"Name what is carried, as in load_{things[0]}, or give the vehicles a plain capacity.",
                    tables=[("vehicles", "capacity")],
                )
                return

    def travel(self) -> None:
        ends = {f"{table[:-1]}:{name}" for table in PLACED_TABLES for name in self.ids[table]}
        ends |= {f"request:{request.id}{DROPOFF_SUFFIX}" for request in self.problem.requests if request.is_ride}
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

    def leg_row(self, index: int, leg: Leg) -> RowCheck:
        return RowCheck(self.flaws, "travel", index, f"{leg.origin} to {leg.destination}", leg)

    def leg_end(self, row: RowCheck, column: str, end: str, ends: set[str], reported: set[str]) -> bool:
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
            elif (stem := end.removesuffix(DROPOFF_SUFFIX)) in ends or f"request:{stem}" in ends:
                message, remedy = f"{quoted(stem)} is not a ride, so it has no drop-off.", otherwise
            else:
                message = f"There is no depot, site or request {quoted(end)}."
                remedy = self.remedy_for_unknown(end, known, otherwise)
            sources = [(table, "id") for table in PLACED_TABLES]
            if end.endswith(DROPOFF_SUFFIX):
                sources += [("requests", f"dropoff_{axis}") for axis in AXES]
            row.report(column, message, remedy, tables=sources)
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
