"""Notices about a scenario that is sound, but probably not what was meant."""

from __future__ import annotations

from solver._flaws import amount_column
from solver._inspection import PLACED_TABLES
from solver._wording import nearest, quoted
from solver.formats.findings import Findings
from solver.formats.totals import is_total
from solver.problem import PHYSICAL_FIELDS, Problem


def give_notice_of_doubts(findings: Findings, problem: Problem) -> None:
    """Point at the first row of each thing that looks like a slip."""
    given: set[tuple[str, str, str]] = set()

    def doubt(table: str, index: int, column: str, message: str, remedy: str) -> None:
        if (table, column, message) not in given:
            given.add((table, column, message))
            findings.notice(findings.locate(table, index, column, message, remedy))

    for table in ("vehicles", "chargers", "sites", "requests"):
        items = getattr(problem, table)
        if items and is_total(items[-1].id):
            message = f"This row is read as one of the {table}."
            doubt(table, len(items) - 1, "id", message, "If it is a total, take it out.")

    for table in PLACED_TABLES:
        for index, item in enumerate(getattr(problem, table)):
            if any(end and end.lat == end.lon == 0 for end in (item.place, getattr(item, "dropoff", None))):
                message = "A place at latitude 0 and longitude 0 is in the Atlantic."
                doubt(table, index, "lat", message, "Its address may not have been found: give its coordinates.")

    offered = {name for site in problem.sites for name in site.candidates}
    for index, charger in enumerate(problem.chargers):
        if charger.id in offered and "daily_cost" not in findings.tables["chargers"][index]:
            message = "This is blank, so candidate sites are built with this charger for nothing."
            doubt("chargers", index, "daily_cost", message, "Give what one costs by the day.")

    homes = {vehicle.depot for vehicle in problem.vehicles}
    companies = {depot.company for depot in problem.depots if depot.id in homes}
    for table in ("sites", "requests"):
        for index, item in enumerate(getattr(problem, table)):
            if item.company and item.company not in companies:
                match = nearest(item.company, companies)
                remedy = f"Did you mean {quoted(match)}?" if match else "A vehicle belongs to its depot's company."
                doubt(table, index, "company", f"The company {quoted(item.company)} has no vehicle.", remedy)

    things = {thing for vehicle in problem.vehicles for thing in vehicle.capacity}
    is_physical = any(vehicle.is_physical for vehicle in problem.vehicles)
    weighed = any("kg" in request.load for request in problem.requests)
    for index, request in enumerate(problem.requests):
        for thing, amount in request.load.items():
            if thing and amount and thing not in things:
                message = f"No vehicle has a capacity_{thing}, so this load cannot be carried."
                doubt("requests", index, amount_column("load", thing), message, "Add that column to the vehicles.")
        if request.is_ride and not request.load and things and "" not in things:
            column = amount_column("load", "seat" if "seat" in things else min(things))
            message = "This ride has no load, so it takes no named seat, and any number of such rides fit in a vehicle."
            doubt("requests", index, column, message, f"Say what it takes, as in {column}.")
        if request.weight_kg and ("kg" in things or not request.load) and not weighed and not is_physical:
            message = "This does not count against a vehicle's capacity."
            doubt("requests", index, "weight_kg", message, "For that, call it load_kg, or read it so in the preview.")
        if request.dropoff_latest < request.earliest:
            message = "This is before earliest, so the ride cannot be served."
            doubt("requests", index, "dropoff_latest", message, "For the next day, add 24 hours: 00:30 is 24:30.")

    for index, vehicle in enumerate(problem.vehicles):
        modelled = [name for name in PHYSICAL_FIELDS if getattr(vehicle, name) is not None]
        if modelled and vehicle.consumption_kwh_per_km is not None:
            message = "The physical model is not used, as there is a consumption."
            doubt("vehicles", index, modelled[0], message, "To use it, leave consumption_kwh_per_km blank.")
        if (vehicle.consumption_kwh_per_km or modelled) and not vehicle.has_battery:
            doubt("vehicles", index, "battery_kwh", "This is blank, so the vehicle's range has no limit.", "")
        for column in ("start_soc_pct", "reserve_soc_pct", "end_soc_pct"):
            if 0 < (percent := getattr(vehicle, column)) <= 1:
                message = f"This is read as {percent:g}% of the battery."
                doubt("vehicles", index, column, message, f"For {percent * 100:g}%, write {percent * 100:g}.")
