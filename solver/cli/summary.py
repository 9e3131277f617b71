"""A plan in a screenful of text."""

from __future__ import annotations

from collections.abc import Sequence

from solver._wording import clock, counted
from solver.cli.terminal import harmless
from solver.plan import Plan, Route
from solver.problem import Problem
from solver.report import Report, RouteReport

_HEADINGS = ("Route", "Vehicle", "Leaves", "Ends", "Requests", "km", "Charges", "kWh", "Lowest", "Cost")


def summary(problem: Problem, plan: Plan, report: Report) -> list[str]:
    """The key figures, a table of the routes, and the unserved requests with their reasons."""
    lines = key_figures(problem, plan, report)
    if plan.routes:
        batteries = {vehicle.id: vehicle.battery_kwh for vehicle in problem.vehicles}
        rows = [
            _route_row(number, route, figures, batteries[route.vehicle])
            for number, (route, figures) in enumerate(zip(plan.routes, report.routes, strict=True), 1)
        ]
        lines += ["", *_table([_HEADINGS, *rows])]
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
    return [f"{label:<10}{figure}" for label, figure in figures.items()]


def _count(route: Route, kind: str) -> int:
    return sum(stop.kind == kind for stop in route.stops)


def _route_row(number: int, route: Route, figures: RouteReport, battery_kwh: float) -> tuple[str, ...]:
    return (
        str(number),
        harmless(route.vehicle),
        clock(round(route.stops[0].depart_min)),
        clock(round(route.stops[-1].start_min)),
        str(_count(route, "delivery")),
        f"{figures.km:,.1f}",
        str(_count(route, "charge")),
        f"{figures.charged_kwh:,.1f}",
        "-" if figures.lowest_kwh is None else f"{max(0.0, figures.lowest_kwh) / battery_kwh:.0%}",
        f"{figures.cost:,.2f}",
    )


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = ["<" if heading == "Vehicle" else ">" for heading in rows[0]]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)) for row in rows
    ]
