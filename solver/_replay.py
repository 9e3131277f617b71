"""Follows one route of a plan stop by stop, for the checker."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from solver._limits import is_number
from solver._wording import clock, quoted
from solver.plan import Route, Stop
from solver.problem import Depot, Place, Problem, Request, Settings, Site, Vehicle
from solver.report import RouteReport

SLACK = 1e-3  # minutes or kWh
LOAD_SLACK = 1e-9
EARTH_RADIUS_KM = 6371.0088

_NOUNS = {"start": "depot", "delivery": "request", "charge": "site", "end": "depot"}

Location = Depot | Request | Site


def is_finite(value: Any) -> bool:  # noqa: ANN401
    """Whether the value is a number that can be reckoned with."""
    return is_number(value) and bool(abs(value) < 1e100)


class Charge(NamedTuple):
    """One vehicle's stay at a site: the times that the plan states, and the energy and minutes that it takes."""

    start_min: float
    depart_min: float
    kwh: float
    minutes: float


class Replayer:
    """Replays the routes of one plan, and gathers the rules that they break."""

    def __init__(self, problem: Problem, settings: Settings, chargers: Mapping[str, str | None]) -> None:
        self.problem = problem
        self.settings = settings
        self.chargers = chargers
        """By the id of each site that is open."""
        self.charges: dict[str, list[Charge]] = {}
        self.faults: list[str] = []
        self.vehicles = {vehicle.id: vehicle for vehicle in problem.vehicles}
        self.locations: dict[str, Mapping[str, Location]] = {
            "depot": {depot.id: depot for depot in problem.depots},
            "request": {request.id: request for request in problem.requests},
            "site": {site.id: site for site in problem.sites},
        }

    def replay(self, number: int, route: Route) -> RouteReport:
        """The figures of the route, which messages call by this number."""
        name = f"Route {number} ({route.vehicle})"
        vehicle = self.vehicles.get(route.vehicle)
        obstacles = []
        if vehicle is None:
            obstacles.append(f"{name}: there is no such vehicle.")
        if len(route.stops) < 2:
            obstacles.append(f"{name}: a route needs a start and an end.")
        else:
            for position, stop in enumerate(route.stops):
                if obstacle := self._obstacle(stop, position, len(route.stops), bool(vehicle and vehicle.has_battery)):
                    obstacles.append(f"{name}, {stop.kind} {quoted(stop.id)}: {obstacle}.")
        if vehicle is None or obstacles:
            self.faults += obstacles
            return RouteReport(vehicle=route.vehicle)
        return _Drive(self, name, vehicle, route).run()

    def _obstacle(self, stop: Stop, position: int, length: int, has_battery: bool) -> str | None:
        """What keeps the route from being followed through this stop."""
        kinds = ("start",) if position == 0 else ("end",) if position == length - 1 else ("delivery", "charge")
        if stop.kind not in kinds:
            return f"stop {position + 1} must be of kind {' or '.join(kinds)}"
        if stop.id not in self.locations[_NOUNS[stop.kind]]:
            return f"there is no such {_NOUNS[stop.kind]}"
        for name in ("arrive_min", "start_min", "depart_min", *(("arrive_kwh", "depart_kwh") if has_battery else ())):
            if not is_finite(value := getattr(stop, name)):
                return f"{name} is {quoted(value)}, not a number"
        return None

    def location(self, stop: Stop) -> Location:
        """The depot, request or site of a stop."""
        return self.locations[_NOUNS[stop.kind]][stop.id]

    def leg(self, origin: Stop, destination: Stop) -> tuple[float, float]:
        """The km and minutes between two stops."""
        given = self.problem.given_leg(
            f"{_NOUNS[origin.kind]}:{origin.id}", f"{_NOUNS[destination.kind]}:{destination.id}"
        )
        if given:
            return given.km, given.minutes
        km = _straight_km(self.location(origin).place, self.location(destination).place) * self.problem.detour_factor
        return km, km / self.settings.speed_kmh * 60


def _straight_km(a: Place, b: Place) -> float:
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return math.hypot((a.x or 0.0) - (b.x or 0.0), (a.y or 0.0) - (b.y or 0.0))
    north = math.sin(math.radians(b.lat - a.lat) / 2)
    east = math.sin(math.radians(b.lon - a.lon) / 2)
    haversine = north**2 + math.cos(math.radians(a.lat)) * math.cos(math.radians(b.lat)) * east**2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


class _Drive:
    """The state of one vehicle along a route whose stops all exist."""

    def __init__(self, replayer: Replayer, name: str, vehicle: Vehicle, route: Route) -> None:
        self.replayer = replayer
        self.name = name
        self.vehicle = vehicle
        self.stops = route.stops
        self.stop = route.stops[0]
        self.company = replayer.locations["depot"][vehicle.depot].company
        self.kwh = self.lowest_kwh = self.level(vehicle.start_soc_pct)
        self.driving_min = self.service_min = self.charging_min = self.charged_kwh = 0.0
        self.leg_km: list[float] = []
        self.load: dict[str, float] = {}

    def level(self, percent: float) -> float:
        return self.vehicle.battery_kwh * percent / 100 if self.vehicle.has_battery else math.inf

    def fault(self, what: str) -> None:
        self.replayer.faults.append(f"{self.name}, {self.stop.kind} {quoted(self.stop.id)}: {what}.")

    def run(self) -> RouteReport:
        self.leave()
        for stop in self.stops[1:]:
            self.drive_to(stop)
            location = self.replayer.location(stop)
            self.keep_window(location)
            if isinstance(location, Depot):
                work_min = 0.0
            else:
                if location.company not in ("", self.company):
                    self.fault(f"is only for the company {quoted(location.company)}")
                work_min = self.deliver(location) if isinstance(location, Request) else self.charge(location)
            if (short := stop.start_min + work_min - stop.depart_min) > SLACK:
                self.fault(f"leaves {short:.3f} minutes before the work is done")
            self.agree(stop.depart_kwh, "departure")
        self.finish()
        return self.report()

    def leave(self) -> None:
        stop, depot = self.stop, self.replayer.location(self.stop)
        assert isinstance(depot, Depot)
        if depot.id != self.vehicle.depot:
            self.fault(f"the vehicle starts at {quoted(self.vehicle.depot)}")
        if stop.depart_min < (earliest := max(depot.opens, self.vehicle.shift_start)) - SLACK:
            self.fault(f"leaves at {clock(stop.depart_min)}, but may not before {clock(earliest)}")
        if stop.depart_min > depot.closes + SLACK:
            self.fault(f"leaves at {clock(stop.depart_min)}, after the depot closes at {clock(depot.closes)}")
        self.agree(stop.depart_kwh, "departure")

    def drive_to(self, stop: Stop) -> None:
        previous, self.stop = self.stop, stop
        km, minutes = self.replayer.leg(previous, stop)
        self.leg_km.append(km)
        self.driving_min += minutes
        if (short := previous.depart_min + minutes - stop.arrive_min) > SLACK:
            self.fault(f"arrives {short:.3f} minutes sooner than the road allows")
        if self.vehicle.has_battery:
            self.kwh -= km * (self.vehicle.consumption_kwh_per_km or 0.0)
            self.lowest_kwh = min(self.lowest_kwh, self.kwh)
            if self.kwh < (reserve := self.level(self.vehicle.reserve_soc_pct)) - SLACK:
                self.fault(f"arrives with {self.kwh:.3f} kWh, below the reserve of {reserve:g} kWh")
            self.agree(stop.arrive_kwh, "arrival")

    def keep_window(self, location: Location) -> None:
        start = self.stop.start_min
        if isinstance(location, Request):
            opens, closes = location.earliest, location.latest
        else:
            opens, closes = location.opens, location.closes
        if start < self.stop.arrive_min - SLACK:
            self.fault(f"starts at {clock(start)}, before arriving at {clock(self.stop.arrive_min)}")
        if start < opens - SLACK:
            self.fault(f"starts at {clock(start)}, before the window opens at {clock(opens)}")
        if start > closes + SLACK:
            self.fault(f"starts at {clock(start)}, after the window closes at {clock(closes)}")

    def agree(self, stated_kwh: float | None, moment: str) -> None:
        if self.vehicle.has_battery and stated_kwh is not None and abs(stated_kwh - self.kwh) > SLACK:
            self.fault(f"states {stated_kwh:.3f} kWh on {moment}, but there are {self.kwh:.3f}")

    def deliver(self, request: Request) -> float:
        for thing, amount in request.load.items():
            self.load[thing] = self.load.get(thing, 0.0) + amount
        self.service_min += request.service_min
        return request.service_min

    def charge(self, site: Site) -> float:
        before, after, battery = self.kwh, self.stop.depart_kwh, self.vehicle.battery_kwh
        if not self.vehicle.has_battery or after is None:
            self.fault("the vehicle has no battery to charge")
            return 0.0
        if after < before - SLACK:
            self.fault(f"leaves with {after:.3f} kWh, less than it came with")
        if after > battery + SLACK:
            self.fault(f"leaves with {after:.3f} kWh, more than the battery's {battery:g}")
        if self.replayer.settings.charging == "full" and after < battery - SLACK:
            self.fault(f"leaves with {after:.3f} kWh, but the policy is to fill up to {battery:g}")
        if site.id in self.replayer.chargers:
            minutes = self.minutes_to_charge(site, before, after)
        else:
            self.fault("the site is only a candidate, and the plan does not open it")
            minutes = self.stop.depart_min - self.stop.start_min  # there is no power to hold them against
        self.kwh = after
        self.charged_kwh += after - before
        self.charging_min += minutes
        charge = Charge(self.stop.start_min, self.stop.depart_min, after - before, minutes)
        self.replayer.charges.setdefault(site.id, []).append(charge)
        return minutes

    def minutes_to_charge(self, site: Site, before: float, after: float) -> float:
        minutes, reached = site.stop_min, before
        for percent, kw in self.replayer.problem.curve_at(site, self.replayer.chargers[site.id]):
            if (step_end := min(after, self.level(percent))) > reached:
                minutes += (step_end - reached) * 60 / min(kw, self.vehicle.max_charge_kw)
                reached = step_end
        return minutes

    def finish(self) -> None:
        vehicle, ended = self.vehicle, self.stop.start_min
        if self.stop.id not in vehicle.ends:
            self.fault(f"the vehicle must end at {' or '.join(map(quoted, vehicle.ends))}")
        if vehicle.end_soc_pct and self.kwh < (wanted := self.level(vehicle.end_soc_pct)) - SLACK:
            self.fault(f"ends with {self.kwh:.3f} kWh, but must have {wanted:g}")
        if ended > vehicle.shift_end + SLACK:
            self.fault(f"ends at {clock(ended)}, after the shift ends at {clock(vehicle.shift_end)}")
        faults = self.replayer.faults
        if (duration := ended - self.stops[0].depart_min) > vehicle.max_duration_min + SLACK:
            faults.append(f"{self.name} lasts {duration:.3f} minutes, but the limit is {vehicle.max_duration_min:g}.")
        if not any(stop.kind == "delivery" for stop in self.stops):
            faults.append(f"{self.name} serves no request.")
        for thing, amount in self.load.items():
            if amount > vehicle.room(thing) + LOAD_SLACK:
                carried = f"{amount:.12g} {thing}".strip()
                faults.append(f"{self.name} carries {carried}, but has room for {vehicle.room(thing):.12g}.")

    def report(self) -> RouteReport:
        vehicle, settings, km = self.vehicle, self.replayer.settings, sum(self.leg_km)
        working_min = self.driving_min + self.service_min + self.charging_min
        priced_min = (
            self.driving_min + self.service_min * settings.price_service + self.charging_min * settings.price_charging
        )
        return RouteReport(
            vehicle=vehicle.id,
            km=km,
            driving_min=self.driving_min,
            service_min=self.service_min,
            charging_min=self.charging_min,
            waiting_min=max(0.0, self.stop.start_min - self.stops[0].depart_min - working_min),
            used_kwh=km * (vehicle.consumption_kwh_per_km or 0.0),
            charged_kwh=self.charged_kwh,
            lowest_kwh=self.lowest_kwh if vehicle.has_battery else None,
            load=self.load,
            cost=vehicle.fixed_cost + km * vehicle.km_price + priced_min * vehicle.minute_price,
            leg_km=tuple(self.leg_km),
        )
