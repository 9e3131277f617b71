"""A plan joined with its problem: the names, places and figures that every export of it shows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from solver._atlas import Atlas, Location
from solver.check import check
from solver.errors import Fault, InputError
from solver.exports.distances import distances_used
from solver.plan import Plan, Route, Stop, Unserved
from solver.problem import Place, Problem, Request, Vehicle
from solver.report import Report, RouteReport

Line = Sequence[tuple[float, float]]
"""The corners of a leg as it is drawn: latitude and longitude or, on a plane, y and x."""


@dataclass(frozen=True, kw_only=True)
class Visit:
    """A stop, with the leg that leads to it."""

    stop: Stop
    number: int | None
    """Counts the route's deliveries, pickups and drop-offs from 1."""
    location: Location
    place: Place
    window: tuple[float, float]
    leg_km: float
    drive_min: float
    line: Line
    """Empty where the leg is drawn straight."""
    on_board: Sequence[Request]
    """The rides in the vehicle when it leaves."""

    @property
    def load(self) -> Mapping[str, float]:
        """What is delivered, picked up or dropped off."""
        return self.location.carried if isinstance(self.location, Request) else {}

    @property
    def wait_min(self) -> float:
        return self.stop.start_min - self.stop.arrive_min

    @property
    def work_min(self) -> float:
        return self.stop.depart_min - self.stop.start_min


@dataclass(frozen=True, kw_only=True)
class Duty:
    """One driver's day."""

    number: int
    """The route's place in the plan, from 1."""
    label: str
    vehicle: Vehicle
    company: str
    figures: RouteReport
    visits: Sequence[Visit]

    @property
    def title(self) -> str:
        return f"Route {self.number}, {self.label}"

    @property
    def start_min(self) -> float:
        return self.visits[0].stop.depart_min

    @property
    def end_min(self) -> float:
        return self.visits[-1].stop.start_min

    def count(self, *kinds: str) -> int:
        """How many stops are of these kinds."""
        return sum(visit.stop.kind in kinds for visit in self.visits)

    def soc_pct(self, kwh: float | None) -> float | None:
        """An energy as a share of the battery, if there is one."""
        return None if kwh is None or not self.vehicle.has_battery else max(0.0, 100 * kwh / self.vehicle.battery_kwh)


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """All that the writers of a plan read."""

    title: str
    distances: str
    """Which distances the plan was made with."""
    problem: Problem
    report: Report
    duties: Sequence[Duty]
    unserved: Sequence[tuple[Request, Unserved]]


def make_schedule(
    problem: Problem, plan: Plan, *, title: str = "", distances: str = "", lines: Sequence[Sequence[Line]] = ()
) -> Schedule:
    """`lines` are by route and leg. A plan may break rules, but `InputError` is raised if it cannot be followed."""
    report, atlas = check(problem, plan), Atlas(problem)
    can_be_followed = len(report.routes) == len(plan.routes) and all(route.leg_km for route in report.routes)
    if not can_be_followed or any(left.id not in atlas.requests for left in plan.unserved):
        raise InputError(Fault(message=fault, remedy="Give the problem of this plan.") for fault in report.faults)
    return Schedule(
        title=title,
        distances=distances or distances_used(problem, plan),
        problem=problem,
        report=report,
        duties=list(_duties(atlas, plan, report, lines or [()] * len(plan.routes))),
        unserved=[(atlas.requests[left.id], left) for left in plan.unserved],
    )


def route_labels(vehicles: Sequence[Vehicle]) -> Iterator[str]:
    """The vehicle of each route by name, numbered where routes share one."""
    names = [vehicle.name or vehicle.id for vehicle in vehicles]
    numbers = {name: count(1) for name, routes in Counter(names).items() if routes > 1}
    return (f"{name} {next(numbers[name])}" if name in numbers else name for name in names)


def _duties(atlas: Atlas, plan: Plan, report: Report, lines: Sequence[Sequence[Line]]) -> Iterator[Duty]:
    by_id = {vehicle.id: vehicle for vehicle in atlas.problem.vehicles}
    vehicles = [by_id[route.vehicle] for route in plan.routes]
    for index, (vehicle, label) in enumerate(zip(vehicles, route_labels(vehicles), strict=True)):
        yield Duty(
            number=index + 1,
            label=label,
            vehicle=vehicle,
            company=atlas.depots[vehicle.depot].company,
            figures=report.routes[index],
            visits=list(_visits(atlas, plan.routes[index], report.routes[index], lines[index])),
        )


def _visits(atlas: Atlas, route: Route, figures: RouteReport, lines: Sequence[Line]) -> Iterator[Visit]:
    numbers = count(1)
    for position, (stop, riders) in enumerate(zip(route.stops, figures.on_board, strict=True)):
        location = atlas.location(stop)
        leg_km, drive_min = atlas.leg(route.stops[position - 1], stop) if position else (0.0, 0.0)
        yield Visit(
            stop=stop,
            number=next(numbers) if isinstance(location, Request) else None,
            location=location,
            place=atlas.place(stop),
            window=atlas.window(stop),
            leg_km=leg_km,
            drive_min=drive_min,
            line=lines[position - 1] if position and lines else (),
            on_board=[atlas.requests[rider] for rider in riders],
        )
