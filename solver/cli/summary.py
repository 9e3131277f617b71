"""A plan in a screenful of text."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean

from solver._wording import clock, counted
from solver.cli.terminal import table
from solver.plan import Plan, Route
from solver.problem import Problem, Site
from solver.report import Report, RideReport, RouteReport, SiteReport

_HEADINGS = ("Route", "Vehicle", "Leaves", "Ends", "Requests", "km", "Charges", "kWh", "Lowest", "Cost")
_SITE_HEADINGS = ("Site", "Charger", "Visits", "kWh", "Peak", "Plugs", "Daily cost")
_TEXT_HEADINGS = ("Vehicle", "Site", "Charger")


def summary(problem: Problem, plan: Plan, report: Report) -> list[str]:
    """The key figures, tables of the routes and sites, and the unserved requests with their reasons."""
    lines = key_figures(problem, plan, report)
    if plan.routes:
        batteries = {vehicle.id: vehicle.battery_kwh for vehicle in problem.vehicles}
        rows = [
            _route_row(number, route, figures, batteries[route.vehicle])
            for number, (route, figures) in enumerate(zip(plan.routes, report.routes, strict=True), 1)
        ]
        lines += ["", *table([_HEADINGS, *rows], _TEXT_HEADINGS)]
    lines += site_summary(problem, report)
    if plan.unserved:
        names = {request.id: f" ({request.name})" for request in problem.requests if request.name}
        lines += [
            "",
            "Unserved",
            *(f"  {entry.id}{names.get(entry.id, '')}: {entry.reason}" for entry in plan.unserved),
        ]
    return lines


def key_figures(problem: Problem, plan: Plan, report: Report) -> list[str]:
    """What a valid plan serves, uses and costs."""
    routes = report.routes
    charges = sum(_count(route, "charge") for route in plan.routes)
    times = {
        "driving": sum(route.driving_min for route in routes),
        "service": sum(route.service_min for route in routes),
        "charging": sum(route.charging_min for route in routes),
        "waiting": sum(route.waiting_min for route in routes),
    }
    used, charged = sum(route.used_kwh for route in routes), sum(route.charged_kwh for route in routes)
    figures = {
        "Served": f"{len(problem.requests) - len(plan.unserved):,} of {counted(len(problem.requests), 'request')}",
        "Vehicles": f"{len(routes):,}",
        "Cost": f"{report.cost:,.2f}",
        "Distance": f"{report.km:,.1f} km",
        "Time": ", ".join(f"{minutes / 60:,.1f} h {what}" for what, minutes in times.items()),
        "Energy": f"{used:,.1f} kWh used, {charged:,.1f} kWh charged at {counted(charges, 'stop')}",
    }
    if swaps := sum(route.swaps for route in routes):
        figures["Energy"] += f" and {counted(swaps, 'swap')}"
    if report.rides:
        figures["Rides"] = _ride_figures(report.rides)
    if candidates := sum(bool(site.candidates) for site in problem.sites):
        built = f"{len(plan.opened):,} of {counted(candidates, 'candidate site')}"
        figures["Built"] = f"{built}, for {report.site_cost:,.2f} of the cost"
    return [f"{label:<10}{figure}" for label, figure in figures.items()]


def _ride_figures(rides: Sequence[RideReport]) -> str:
    mean_min = fmean(ride.ride_min for ride in rides)
    # Rounding can leave a direct ride a hair below nil, which would print as -0.0.
    detours = [max(0.0, ride.excess_min) for ride in rides]
    return f"{mean_min:,.1f} min on average, with a detour of {fmean(detours):,.1f} min (at most {max(detours):,.1f})"


def site_summary(problem: Problem, report: Report) -> list[str]:
    """A table of the sites that are built or used, and the warnings on their plugs. Each follows an empty line."""
    sites = {site.id: site for site in problem.sites}
    rows = [_site_row(sites[use.site], use) for use in report.sites if use.visits or sites[use.site].candidates]
    lines = ["", *table([_SITE_HEADINGS, *rows], _TEXT_HEADINGS)] if rows else []
    if report.warnings:
        lines += ["", *(f"Warning: {warning}" for warning in report.warnings)]
    return lines


def _site_row(site: Site, use: SiteReport) -> tuple[str, ...]:
    return (
        site.id,
        use.charger or f"{site.power_kw:g} kW",
        str(use.visits),
        f"{use.charged_kwh:,.1f}",
        str(use.peak_vehicles),
        "-" if site.plugs is None else f"{site.plugs:g}",
        f"{use.daily_cost:,.2f}" if site.candidates else "exists",
    )


def _count(route: Route, *kinds: str) -> int:
    return sum(stop.kind in kinds for stop in route.stops)


def _route_row(number: int, route: Route, figures: RouteReport, battery_kwh: float) -> tuple[str, ...]:
    return (
        str(number),
        route.vehicle,
        clock(round(route.stops[0].depart_min)),
        clock(round(route.stops[-1].start_min)),
        str(_count(route, "delivery", "pickup")),
        f"{figures.km:,.1f}",
        str(_count(route, "charge", "swap")),
        f"{figures.charged_kwh:,.1f}",
        "-" if figures.lowest_kwh is None else f"{max(0.0, figures.lowest_kwh) / battery_kwh:.0%}",
        f"{figures.cost:,.2f}",
    )
