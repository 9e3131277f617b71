"""The rules that make a problem sound, whether it was built in Python or read from tables.

Tables and columns are named as in the scenario tables. A rule that compares fields is skipped when one of them
is faulty in itself, so that one mistake makes one message.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from types import SimpleNamespace

from solver import _limits as limits
from solver._flaws import Flaw, RowCheck
from solver._inspection import ROW_TYPES, Inspection
from solver._leg_ends import leg_ends
from solver._limits import Complaint
from solver._place_rules import check_one_surface
from solver._ride_rules import exclusive_end_flaws, mixture_flaws
from solver._row_rules import check_charger, check_depot, check_plain_loads, check_request, check_site, check_vehicle
from solver._travel_rules import check_own_legs, check_travel
from solver._wording import quoted
from solver.problem import DROPOFF_SUFFIX, Leg, Problem, Request, Settings

_SETTINGS = {"speed_kmh": limits.POSITIVE, "detour_factor": limits.OPTIONAL_POSITIVE, "site_visits": limits.COUNT}
RIDE_SETTINGS = {
    "excess_ride_cost_per_hour": limits.AMOUNT,
    "max_ride_factor": limits.OPTIONAL_AMOUNT,
    "max_ride_extra_min": limits.OPTIONAL_AMOUNT,
    "promise_min": limits.AMOUNT,
}


def problem_flaws(problem: Problem) -> list[Flaw]:
    """Everything that is wrong with a problem that is being built."""
    return list(_type_flaws(problem)) or _row_flaws(problem)


def added_ride_flaws(problem: Problem, request: Request, legs: Sequence[Leg]) -> list[Flaw]:
    """Everything that is wrong with one more ride for a sound problem, and with the trips to and from its ends."""
    inspection = Inspection(SimpleNamespace(vehicles=problem.vehicles, requests=(request,), travel=legs))  # type: ignore[arg-type]
    row = RowCheck(inspection.flaws, "requests", 0, request.id if isinstance(request.id, str) else "", request)
    inspection.identity(row)
    check_request(inspection, row)
    check_plain_loads(inspection)
    if not request.is_ride:
        row.report("dropoff_lat" if problem.on_globe else "dropoff_x", "The ride has no drop-off.", "Give its place.")
    for _, on_globe, prefix in inspection.placed:
        if on_globe != problem.on_globe:
            wanted = "lat and lon" if problem.on_globe else "x and y"
            row.report(prefix + ("lat" if on_globe else "x"), f"The other places have {wanted}.", "Use the same pair.")
    if row.id.endswith(DROPOFF_SUFFIX):
        row.report("id", f"An id that ends in {quoted(DROPOFF_SUFFIX)} would read as a drop-off.", "Give another.")
    if legs:
        own = leg_ends(requests=[request])
        check_travel(inspection, {*own, *leg_ends(problem.depots, problem.sites, problem.requests)})
        check_own_legs(inspection, own)
    return inspection.flaws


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
    for table, row_type in ROW_TYPES.items():
        rows, remedy = getattr(problem, table), f"Give a list of {row_type.__name__} objects."
        if not isinstance(rows, tuple):
            yield Flaw(table=table, message=f"{quoted(rows)} is not a list.", remedy=remedy)
        elif strays := [row for row in rows if not isinstance(row, row_type)]:
            yield Flaw(table=table, message=f"{quoted(strays[0])} is not a {row_type.__name__}.", remedy=remedy)
    if not isinstance(problem.settings, Settings):
        yield Flaw(table="settings", message=f"{quoted(problem.settings)} is not a Settings.", remedy="Give one.")


def _row_flaws(problem: Problem) -> list[Flaw]:
    inspection = Inspection(problem)
    for table in ("depots", "vehicles"):
        if not getattr(problem, table):
            inspection.flaws.append(Flaw(table=table, message=f"There are no {table}.", remedy="Add at least one."))
            inspection.short_of_ids.add(table)
    rules = {
        "depots": check_depot,
        "vehicles": check_vehicle,
        "chargers": check_charger,
        "sites": check_site,
        "requests": check_request,
    }
    for table, rule in rules.items():
        for index, item in enumerate(getattr(problem, table)):
            row = RowCheck(inspection.flaws, table, index, item.id if isinstance(item.id, str) else "", item)
            inspection.identity(row)
            rule(inspection, row)
    check_one_surface(inspection)
    check_plain_loads(inspection)
    check_travel(inspection, set(leg_ends(problem.depots, problem.sites, problem.requests)))
    flaws = [*inspection.flaws, *mixture_flaws(problem), *settings_flaws(problem.settings)]
    return flaws or list(exclusive_end_flaws(problem, problem.settings))
