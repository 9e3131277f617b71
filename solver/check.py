"""Holds a plan against its problem. It is plain Python and shares no code with the search, so as to catch its bugs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from solver._replay import SLACK, Replayer, is_finite
from solver._site_check import open_sites, opening_faults, plug_warnings, site_reports
from solver._wording import clock, counted, quoted
from solver.options import Options
from solver.plan import Booking, Opening, Plan, Route, Stop, Unserved
from solver.problem import Problem, Settings
from solver.report import Report

# The stated cost may differ from the replayed one by this much, as a plan file's energies are rounded.
COST_SLACK = 5e-3
COST_SLACK_SHARE = 1e-6


def check(problem: Problem, plan: Plan) -> Report:
    """Replay the plan under the options that it records. Whatever is wrong with it becomes a fault, not an error."""
    if faults := list(shape_faults(plan)):
        return Report(faults=tuple(faults))
    settings = plan.options.applied_to(problem).settings
    chargers = open_sites(problem, plan.opened)
    replayer = Replayer(problem, settings, chargers)
    routes = tuple(replayer.replay(number, route) for number, route in enumerate(plan.routes, 1))
    sites = tuple(site_reports(problem, chargers, replayer.charges))
    rides = tuple(sorted(replayer.rides, key=lambda ride: (ride.route, ride.pickup_min)))
    report = Report(faults=(), routes=routes, sites=sites, rides=rides, warnings=tuple(plug_warnings(problem, sites)))
    faults = [
        *opening_faults(problem, plan.opened),
        *replayer.faults,
        *_request_faults(problem, plan),
        *_fleet_faults(problem, settings, plan),
        *_booking_faults(plan),
        *(_exclusive_end_faults(problem, plan) if settings.exclusive_ends else ()),
        *_cost_faults(plan, report),
    ]
    return replace(report, faults=tuple(faults))


def shape_faults(plan: Plan) -> Iterator[str]:
    """What keeps the plan from being read at all."""
    if not isinstance(plan, Plan) or not isinstance(plan.options, Options):
        yield "This is not a Plan with Options."
        return
    if not _holds(plan.unserved, Unserved, "id"):
        yield "The unserved requests are not a list of Unserved objects with text ids."
    if not _holds(plan.opened, Opening, "site") or not _holds(plan.opened, Opening, "charger"):
        yield "The opened sites are not a list of Opening objects with text ids."
    if not _holds(plan.bookings or (), Booking, "id") or not all(is_finite(b.booked_min) for b in plan.bookings or ()):
        yield "The bookings are not a list of Booking objects with text ids and times."
    if not _holds(plan.routes, Route, "vehicle"):
        yield "The routes are not a list of Route objects with text ids."
        return
    for number, route in enumerate(plan.routes, 1):
        if not _holds(route.stops, Stop, "kind") or not _holds(route.stops, Stop, "id"):
            yield f"The stops of route {number} are not a list of Stop objects with text kinds and ids."


def _holds(items: object, item_type: type, text_field: str) -> bool:
    return isinstance(items, tuple) and all(
        isinstance(item, item_type) and isinstance(getattr(item, text_field), str) for item in items
    )


def _visits(plan: Plan, *kinds: str) -> Counter[str]:
    return Counter(stop.id for route in plan.routes for stop in route.stops if stop.kind in kinds)


def _request_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    mentions = _visits(plan, "delivery", "pickup") + Counter(entry.id for entry in plan.unserved)
    for request in problem.requests:
        if mentions[request.id] == 0:
            yield f"Request {quoted(request.id)} is neither served nor listed as unserved."
        elif mentions[request.id] > 1:
            yield f"Request {quoted(request.id)} appears {mentions[request.id]} times."
    known = {request.id for request in problem.requests}
    for entry in plan.unserved:
        if entry.id not in known:
            yield f"The unserved request {quoted(entry.id)} is not in the problem."
        elif not entry.reason:
            yield f"The unserved request {quoted(entry.id)} has no reason."


def _booking_faults(plan: Plan) -> Iterator[str]:
    if not plan.bookings:
        return
    legs = (leg for route in plan.routes for leg in pairwise(route.stops))
    set_off = {stop.id: previous.depart_min for previous, stop in legs if stop.kind == "pickup"}
    for booking in plan.bookings:
        name, left = f"Request {quoted(booking.id)}", set_off.get(booking.id)
        if booking.accepted != (booking.id in set_off):
            yield f"{name} was {'accepted, but is not' if booking.accepted else 'refused, but is'} served."
        elif left is not None and is_finite(left) and left < booking.booked_min - SLACK:
            yield f"{name} is booked at {clock(booking.booked_min)}, but a vehicle sets off for it at {clock(left)}."


def _fleet_faults(problem: Problem, settings: Settings, plan: Plan) -> Iterator[str]:
    driven = Counter(route.vehicle for route in plan.routes)
    for vehicle in problem.vehicles:
        if driven[vehicle.id] > vehicle.count:
            routes = counted(driven[vehicle.id], "route")
            yield f"Vehicle {quoted(vehicle.id)} drives {routes}, but its count is {vehicle.count:g}."
    for site, visits in _visits(plan, "charge", "swap").items():
        if visits > settings.site_visits:
            yield f"Site {quoted(site)} has {counted(visits, 'visit')}, but the limit is {settings.site_visits:g}."


def _exclusive_end_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    driven = Counter(route.vehicle for route in plan.routes)
    for vehicle in problem.vehicles:
        if driven[vehicle.id] < vehicle.count:
            routes = counted(driven[vehicle.id], "route")
            yield f"Vehicle {quoted(vehicle.id)} drives {routes}, but exclusive_ends asks for {vehicle.count:g}."
    for depot, arrivals in _visits(plan, "end").items():
        if arrivals > 1:
            yield f"{arrivals} routes end at {quoted(depot)}, but each needs an end depot of its own."


def _cost_faults(plan: Plan, report: Report) -> Iterator[str]:
    cost, was_followed = report.cost, all(route.leg_km for route in report.routes)
    if not is_finite(plan.objective):
        yield f"The plan's cost, {quoted(plan.objective)}, is not a number."
    elif was_followed and not abs(cost - plan.objective) <= COST_SLACK + COST_SLACK_SHARE * abs(cost):
        parts = "routes and sites" if plan.opened else "routes"
        yield f"The plan states a cost of {plan.objective:.4f}, but its {parts} cost {cost:.4f}."
