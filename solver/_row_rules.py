"""The rules for the rows of depots, vehicles, chargers, sites and requests."""

from __future__ import annotations

import re
from collections.abc import Mapping

from solver import _limits as limits
from solver._flaws import RowCheck, is_given
from solver._inspection import Inspection
from solver._place_rules import check_place
from solver._ride_rules import check_ride
from solver._wording import listed, quoted
from solver.problem import PHYSICAL_FIELDS, Vehicle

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


def check_depot(inspection: Inspection, row: RowCheck) -> None:
    check_place(inspection, row)
    row.text("company", row.item.company)
    row.window("opens", "closes")


def check_vehicle(inspection: Inspection, row: RowCheck) -> None:
    vehicle: Vehicle = row.item
    inspection.reference(row, "depot", vehicle.depot, "depots")
    if not isinstance(vehicle.end_depots, tuple):
        row.report("end_depot", f"{quoted(vehicle.end_depots)} is not a list.", "Give a list of depot ids.")
    else:
        for end in vehicle.end_depots:
            if inspection.reference(row, "end_depot", end, "depots") and "|" in end:
                row.report("end_depot", f'The "|" in {quoted(end)} would read as a choice.', "Rename the depot.")
    row.window("shift_start", "shift_end")
    row.amounts("capacity", limits.CEILING)
    sound = row.numbers(_VEHICLE)
    if "battery_kwh" in sound and vehicle.has_battery and vehicle.consumption_kwh_per_km is None:
        _check_physical_model(row)
    if {"start_soc_pct", "reserve_soc_pct"} <= sound and vehicle.start_soc_pct < vehicle.reserve_soc_pct:
        message = f"{vehicle.start_soc_pct:g}% is below reserve_soc_pct ({vehicle.reserve_soc_pct:g}%)."
        row.report("start_soc_pct", message, "Start with more charge, or lower the reserve.", "reserve_soc_pct")


def _check_physical_model(row: RowCheck) -> None:
    """A battery without a consumption needs the whole model."""
    missing = [name for name in PHYSICAL_FIELDS if getattr(row.item, name) is None]
    rests_on = ("battery_kwh", "consumption_kwh_per_km", *PHYSICAL_FIELDS)
    if len(missing) == len(PHYSICAL_FIELDS):
        remedy = "Give the kWh that one km takes, such as 0.2, or leave battery_kwh out."
        row.report("consumption_kwh_per_km", "The vehicle has a battery but no consumption.", remedy, *rests_on)
    elif missing:
        message = f"The physical model lacks {listed(missing, 'and')}."
        row.report(missing[0], message, "Complete it, or give consumption_kwh_per_km in its place.", *rests_on)


def check_charger(inspection: Inspection, row: RowCheck) -> None:
    row.numbers(_CHARGER)
    row.one_of("power_kw", "curve", "swap_min")
    if message := _curve_trouble(row.item.curve):
        row.report("curve", message, "Give steps of percent and kW that rise to 100, such as 80:50|90:30|100:12.")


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


def check_site(inspection: Inspection, row: RowCheck) -> None:
    check_place(inspection, row)
    row.text("company", row.item.company)
    row.window("opens", "closes")
    row.numbers(_SITE)
    row.one_of("charger", "power_kw", "candidates")
    if row.item.charger is not None:
        inspection.reference(row, "charger", row.item.charger, "chargers")
    _check_candidates(inspection, row)
    if row.item.build is not None and not isinstance(row.item.build, bool):
        row.report("build", f"{quoted(row.item.build)} is neither True nor False.", "Give one of them, or None.")
    elif row.item.build is not None and not is_given(row.item.candidates):
        remedy = "Leave build blank, or give candidates in place of charger and power_kw."
        row.report("build", "This is only for a site with candidates.", remedy, "candidates")


def _check_candidates(inspection: Inspection, row: RowCheck) -> None:
    names = row.item.candidates
    if not isinstance(names, tuple):
        row.report("candidates", f"{quoted(names)} is not a list.", "Give a list of charger ids.")
        return
    firsts = {str(name): position for position, name in reversed(list(enumerate(names)))}
    for position, name in enumerate(names):
        if firsts[str(name)] < position:
            row.report("candidates", f"{quoted(name)} is named twice.", "Name each charger once.")
        elif parts := _run_together(name, inspection.ids["chargers"]):
            row.report("candidates", f"There is no charger {quoted(name)}.", f"Write {quoted('|'.join(parts))}.")
        elif inspection.reference(row, "candidates", name, "chargers") and "|" in name:
            row.report("candidates", f'The "|" in {quoted(name)} would read as a choice.', "Rename the charger.")


def _run_together(name: object, known: set[str]) -> list[str]:
    """The known ids that an unknown one consists of, if someone has listed them with another mark than "|"."""
    if not isinstance(name, str) or name in known:
        return []
    parts = re.split(r"\s*[,;/]\s*|\s+", name)
    return parts if known.issuperset(parts) else []


def check_request(inspection: Inspection, row: RowCheck) -> None:
    check_place(inspection, row)
    row.text("company", row.item.company)
    row.window("earliest", "latest")
    row.numbers(_REQUEST)
    row.amounts("load", limits.AMOUNT)
    if row.item.is_ride:
        check_place(inspection, row, "dropoff", "dropoff_")
    check_ride(row)


def check_plain_loads(inspection: Inspection) -> None:
    capacities = [vehicle.capacity for vehicle in inspection.problem.vehicles]
    if not all(isinstance(capacity, Mapping) for capacity in capacities):
        return
    things = sorted({str(thing) for capacity in capacities for thing in capacity})
    if not things or "" in things:
        return
    for index, request in enumerate(inspection.problem.requests):
        if isinstance(load := request.load, Mapping) and limits.is_number(plain := load.get("", 0)) and plain > 0:
            RowCheck(inspection.flaws, "requests", index, str(request.id), request).report(
                "load",
                "This is a plain load, but the vehicles have only named capacities.",
                f"Name what is carried, as in load_{things[0]}, or give the vehicles a plain capacity.",
                tables=[("vehicles", "capacity")],
            )
            return
