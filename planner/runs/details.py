"""A run's plan joined with its copy of the tables: all that the Plan screen draws."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, repeat

from planner.runs.figures import key_figures
from planner.runs.models import Run
from planner.runs.planned import own_problem, run_distances, run_network
from planner.runs.roads import missing_lines
from planner.runs.shown import Shown
from planner.scenarios.places import Json, describe_depot, describe_place, describe_request, describe_site, limit
from solver._atlas import Atlas
from solver._wording import counted
from solver.check import check
from solver.exports.schedule import route_labels
from solver.plan import Plan, Route, Stop
from solver.problem import Problem, Request, Vehicle
from solver.report import Report, RideReport, RouteReport, SiteReport

_SUMMED = (
    "drive_min",
    "service_min",
    "charge_min",
    "wait_min",
    "charge_stops",
    "charged_kwh",
    "used_kwh",
    "swaps",
    "excess_ride_min",
)


def plan_details(shown: Shown) -> Json:
    """The details of a run's plan."""
    run, details = shown.run, describe(shown.problem, shown.plan)
    details["spare_vehicles"] = list(_spare_vehicles(shown.problem, shown.plan))
    for route, lines in zip(details["routes"], shown.lines or repeat(()), strict=False):
        for stop, line in zip(route["stops"], chain([None], lines, repeat(None)), strict=False):
            stop["line"] = line or None
    details["warnings"] += [{"kind": "roads", "message": message} for message in _road_warnings(run)]
    return {"run": run.pk, "plan_version": run.plan_version, "distances": run_distances(run), **details}


def _road_warnings(run: Run) -> Iterator[str]:
    if network := run_network(run):
        yield from network.warnings(own_problem(run))
    if missing := missing_lines(run.lines):
        yield (
            f"The road server (OSRM) gave no line for {counted(missing, 'leg')}, which the map shows straight. "
            "All distances and times are by road."
        )


def _spare_vehicles(problem: Problem, plan: Plan) -> Iterator[Json]:
    driven = Counter(route.vehicle for route in plan.routes)
    for vehicle in problem.vehicles:
        if spare := vehicle.count - driven[vehicle.id]:
            yield {"id": vehicle.id, "name": vehicle.name, "count": limit(spare)}


def labels_of(problem: Problem, plan: Plan) -> list[str]:
    """What the screens call each route."""
    vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
    return list(route_labels([vehicles[route.vehicle] for route in plan.routes]))


def describe(problem: Problem, plan: Plan) -> Json:
    """A plan of this problem, with names, coordinates, figures and warnings."""
    report = check(problem, plan)
    routes = list(_routes(problem, plan, report.routes))
    requests = {request.id: request for request in problem.requests}
    return {
        "on_globe": problem.on_globe,
        "has_rides": problem.has_rides,
        "totals": {
            **key_figures(problem, plan, report),
            **{name: sum(route[name] for route in routes) for name in _SUMMED},
            "site_cost": report.site_cost,
            "start_min": min((route["start_min"] for route in routes), default=None),
            "end_min": max((route["end_min"] for route in routes), default=None),
        },
        "warnings": list(_warnings(problem, plan, report)),
        "routes": routes,
        "passengers": [
            _passenger(requests[ride.request], ride) for ride in sorted(report.rides, key=lambda ride: ride.pickup_min)
        ],
        "unserved": [
            describe_request(requests[left.id]) | {"cause": left.cause, "reason": left.reason} for left in plan.unserved
        ],
        "sites": list(_sites(problem, report)),
        "depots": [describe_depot(depot) for depot in problem.depots],
    }


def _routes(problem: Problem, plan: Plan, reports: Sequence[RouteReport]) -> Iterator[Json]:
    vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
    atlas = Atlas(problem)
    for route, report, label in zip(plan.routes, reports, labels_of(problem, plan), strict=True):
        vehicle = vehicles[route.vehicle]
        yield {
            "vehicle": vehicle.id,
            "label": label,
            "company": atlas.depots[vehicle.depot].company,
            **_route_figures(vehicle, route, report),
            "stops": [_stop(atlas, stop, riders) for stop, riders in zip(route.stops, report.on_board, strict=True)],
        }


def _route_figures(vehicle: Vehicle, route: Route, report: RouteReport) -> Json:
    kinds = Counter(stop.kind for stop in route.stops)
    return {
        "cost": report.cost,
        "km": report.km,
        "served": kinds["delivery"] + kinds["pickup"],
        "drive_min": report.driving_min,
        "service_min": report.service_min,
        "charge_min": report.charging_min,
        "wait_min": report.waiting_min,
        "charge_stops": kinds["charge"],
        "swaps": report.swaps,
        "excess_ride_min": report.excess_ride_min,
        "charged_kwh": report.charged_kwh,
        "used_kwh": report.used_kwh,
        "start_min": route.stops[0].depart_min,
        "end_min": route.stops[-1].arrive_min,
        "battery_kwh": limit(vehicle.battery_kwh),
        "reserve_kwh": vehicle.battery_kwh * vehicle.reserve_soc_pct / 100 if vehicle.has_battery else None,
        "lowest_kwh": report.lowest_kwh,
        "loads": [
            {"thing": thing, "amount": report.peak_load.get(thing, 0.0), "capacity": limit(vehicle.room(thing))}
            for thing in sorted({*vehicle.capacity, *report.peak_load})
            if report.peak_load.get(thing) or vehicle.capacity.get(thing)
        ],
    }


def _stop(atlas: Atlas, stop: Stop, on_board: Sequence[str]) -> Json:
    row, (earliest, latest) = atlas.location(stop), atlas.window(stop)
    return {
        **vars(stop),
        "name": row.name,
        **describe_place(atlas.place(stop)),
        "earliest_min": earliest,
        "latest_min": limit(latest),
        "load": dict(row.carried) if isinstance(row, Request) else {},
        "on_board": list(on_board),
    }


def _passenger(request: Request, ride: RideReport) -> Json:
    return describe_request(request) | {
        "route": ride.route,
        "vehicle": ride.vehicle,
        "pickup_min": ride.pickup_min,
        "dropoff_min": ride.dropoff_min,
        "ride_min": ride.ride_min,
        "direct_min": ride.direct_min,
        "excess_min": ride.excess_min,
        "limit_min": limit(ride.limit_min),
    }


def _sites(problem: Problem, report: Report) -> Iterator[Json]:
    """Every site, even the candidates that the plan does not build."""
    reports = {figures.site: figures for figures in report.sites}
    for site in problem.sites:
        figures = reports.get(site.id, SiteReport(site=site.id))
        yield describe_site(problem, site, figures.charger) | {
            "opened": bool(site.candidates) and site.id in reports,
            "daily_cost": figures.daily_cost,
            "visits": figures.visits,
            "charged_kwh": figures.charged_kwh,
            "charge_min": figures.charging_min,
            "peak_vehicles": figures.peak_vehicles,
        }


def _warnings(problem: Problem, plan: Plan, report: Report) -> Iterator[Json]:
    if left := len(plan.unserved):
        total = counted(len(problem.requests), "request")
        yield {"kind": "unserved", "message": f"{left:,} of {total} {'is' if left == 1 else 'are'} not served."}
    for message in report.warnings:
        yield {"kind": "plugs", "message": message}
