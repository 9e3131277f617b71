"""The fields of a plan's routes, stops, rides and sites, under the names that CSV, xlsx and GeoJSON share."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

from solver._flaws import amount_column
from solver.exports.phrases import instruction
from solver.exports.schedule import Duty, Schedule, Visit
from solver.exports.spreadsheets import Cell, Clock
from solver.plan import Unserved
from solver.problem import Place, Request

Record = dict[str, Cell]


def route_record(duty: Duty) -> Record:
    figures = duty.figures
    return {
        **_driver(duty),
        "start": Clock(duty.start_min),
        "end": Clock(duty.end_min),
        "requests": duty.count("delivery", "pickup"),
        "charges": duty.count("charge"),
        "swaps": figures.swaps,
        **_rounded(
            km=figures.km,
            drive_min=figures.driving_min,
            service_min=figures.service_min,
            charge_min=figures.charging_min,
            wait_min=figures.waiting_min,
            used_kwh=figures.used_kwh,
            charged_kwh=figures.charged_kwh,
            lowest_soc_pct=duty.soc_pct(figures.lowest_kwh),
            cost=figures.cost,
        ),
    }


def stop_record(duty: Duty, visit: Visit) -> Record:
    stop = visit.stop
    return {
        **_driver(duty),
        "stop": visit.number,
        "kind": stop.kind,
        "id": stop.id,
        "name": visit.location.name,
        "instruction": instruction(duty, visit),
        "arrive": Clock(stop.arrive_min),
        "start": Clock(stop.start_min),
        "depart": Clock(stop.depart_min),
        **_window(*visit.window),
        **_place(visit.place),
        **_rounded(
            leg_km=visit.leg_km,
            drive_min=visit.drive_min,
            wait_min=visit.wait_min,
            arrive_min=stop.arrive_min,
            start_min=stop.start_min,
            depart_min=stop.depart_min,
            arrive_kwh=stop.arrive_kwh,
            depart_kwh=stop.depart_kwh,
            arrive_soc_pct=duty.soc_pct(stop.arrive_kwh),
            depart_soc_pct=duty.soc_pct(stop.depart_kwh),
        ),
        **_load(visit.load),
    }


def unserved_record(request: Request, left: Unserved) -> Record:
    return {
        "kind": "unserved",
        "id": request.id,
        "name": request.name,
        "company": request.company,
        "reason": left.reason,
        **_window(request.earliest, request.latest),
        **_place(request.place),
        **_load(request.carried),
    }


def ride_records(schedule: Schedule) -> Iterator[Record]:
    names = {request.id: request.name for request in schedule.problem.requests}
    for ride in schedule.report.rides:
        yield {
            "id": ride.request,
            "name": names[ride.request],
            **_driver(schedule.duties[ride.route]),
            "pickup": Clock(ride.pickup_min),
            "dropoff": Clock(ride.dropoff_min),
            **_rounded(
                ride_min=ride.ride_min, direct_min=ride.direct_min, excess_min=ride.excess_min, limit_min=ride.limit_min
            ),
        }


def site_records(schedule: Schedule) -> Iterator[Record]:
    """The sites that the plan uses or builds."""
    sites = {site.id: site for site in schedule.problem.sites}
    for use in schedule.report.sites:
        if use.visits or sites[use.site].candidates:
            site = sites[use.site]
            yield {
                "id": site.id,
                "name": site.name,
                "status": "opened" if site.candidates else "existing",
                "charger": use.charger,
                **_place(site.place),
                "visits": use.visits,
                "peak_vehicles": use.peak_vehicles,
                "plugs": site.plugs,
                **_rounded(charged_kwh=use.charged_kwh, charge_min=use.charging_min, daily_cost=use.daily_cost),
            }


def _driver(duty: Duty) -> Record:
    return {"route": duty.number, "vehicle": duty.vehicle.id, "label": duty.label, "company": duty.company}


def _window(earliest: float, latest: float) -> Record:
    return {"earliest": Clock(earliest) if earliest else None, "latest": Clock(latest) if latest < math.inf else None}


def _place(place: Place) -> Record:
    return {"x": place.x, "y": place.y} if place.lat is None else {"lat": place.lat, "lon": place.lon}


def _load(load: Mapping[str, float]) -> Record:
    return {amount_column("load", thing): amount for thing, amount in load.items()}


def _rounded(**figures: float | None) -> Record:
    # Two decimals, as a spreadsheet with decimal commas reads 1.234 as a thousand. Adding 0.0 turns -0.0 into 0.0.
    return {
        name: None if value is None or math.isinf(value) else round(value, 2) + 0.0 for name, value in figures.items()
    }
