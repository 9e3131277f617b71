"""Follows one route of a plan stop by stop, for the checker."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from solver._atlas import NOUNS, Atlas
from solver._cabin import Cabin
from solver._limits import fixed_percent, is_number
from solver._physical import physical_kwh
from solver._wording import clock, listed, quoted
from solver.plan import Route, Stop
from solver.problem import Depot, Problem, Request, Settings, Site, Vehicle
from solver.report import RideReport, RouteReport

SLACK = 1e-3  # minutes or kWh

_ON_THE_WAY = ("delivery", "pickup", "dropoff", "charge", "swap")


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
        self.atlas = Atlas(problem)
        self.rides: list[RideReport] = []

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
        return _Drive(self, number - 1, name, vehicle, route).run()

    def _obstacle(self, stop: Stop, position: int, length: int, has_battery: bool) -> str | None:
        """What keeps the route from being followed through this stop."""
        kinds = ("start",) if position == 0 else ("end",) if position == length - 1 else _ON_THE_WAY
        if stop.kind not in kinds:
            return f"stop {position + 1} must be of kind {listed(kinds)}"
        if stop.id not in self.atlas.rows[NOUNS[stop.kind]]:
            return f"there is no such {NOUNS[stop.kind]}"
        if isinstance(row := self.atlas.location(stop), Request) and row.is_ride == (stop.kind == "delivery"):
            return f"the request is a {'ride' if row.is_ride else 'delivery'}"
        for name in ("arrive_min", "start_min", "depart_min", *(("arrive_kwh", "depart_kwh") if has_battery else ())):
            if not is_finite(value := getattr(stop, name)):
                return f"{name} is {quoted(value)}, not a number"
        return None


class _Drive:
    """The state of one vehicle along a route whose stops all exist."""

    def __init__(self, replayer: Replayer, index: int, name: str, vehicle: Vehicle, route: Route) -> None:
        self.replayer = replayer
        self.index = index
        self.name = name
        self.vehicle = vehicle
        self.stops = route.stops
        self.stop = route.stops[0]
        self.company = replayer.atlas.depots[vehicle.depot].company
        self.kwh = self.lowest_kwh = self.level(vehicle.start_soc_pct)
        self.driving_min = self.service_min = self.charging_min = self.excess_ride_min = 0.0
        self.used_kwh = self.charged_kwh = 0.0
        self.leg_km: list[float] = []
        self.cabin = Cabin(vehicle)
        self.depot_load: dict[str, float] = {}
        self.on_board: list[tuple[str, ...]] = [()]

    def level(self, percent: float) -> float:
        return self.vehicle.battery_kwh * percent / 100 if self.vehicle.has_battery else math.inf

    def fault(self, what: str) -> None:
        self.replayer.faults.append(f"{self.name}, {self.stop.kind} {quoted(self.stop.id)}: {what}.")

    def run(self) -> RouteReport:
        self.leave()
        self.load_deliveries()
        for stop in self.stops[1:]:
            self.drive_to(stop)
            location = self.replayer.atlas.location(stop)
            self.keep_window()
            if isinstance(location, Depot):
                work_min = 0.0
            else:
                if location.company not in ("", self.company):
                    self.fault(f"is only for the company {quoted(location.company)}")
                work_min = self.serve(location) if isinstance(location, Request) else self.charge(location)
            if (short := stop.start_min + work_min - stop.depart_min) > SLACK:
                self.fault(f"leaves {short:.3f} minutes before the work is done")
            self.agree(stop.depart_kwh, "departure")
            self.on_board.append(tuple(self.cabin.pickups))
        self.finish()
        return self.report()

    def leave(self) -> None:
        stop, depot = self.stop, self.replayer.atlas.depots[self.stop.id]
        if depot.id != self.vehicle.depot:
            self.fault(f"the vehicle starts at {quoted(self.vehicle.depot)}")
        if stop.depart_min < (earliest := max(depot.opens, self.vehicle.shift_start)) - SLACK:
            self.fault(f"leaves at {clock(stop.depart_min)}, but may not before {clock(earliest)}")
        if stop.depart_min > depot.closes + SLACK:
            self.fault(f"leaves at {clock(stop.depart_min)}, after the depot closes at {clock(depot.closes)}")
        self.agree(stop.depart_kwh, "departure")

    def load_deliveries(self) -> None:
        for stop in self.stops:
            if stop.kind == "delivery":
                self.cabin.take(self.replayer.atlas.requests[stop.id])
        self.depot_load = dict(self.cabin.load)
        self.replayer.faults += [f"{self.name} {overload}." for overload in self.cabin.overloads()]

    def drive_to(self, stop: Stop) -> None:
        previous, self.stop = self.stop, stop
        km, minutes = self.replayer.atlas.leg(previous, stop)
        self.leg_km.append(km)
        self.driving_min += minutes
        if (short := previous.depart_min + minutes - stop.arrive_min) > SLACK:
            self.fault(f"arrives {short:.3f} minutes sooner than the road allows")
        used_kwh = self.energy_for(previous, km, minutes)
        self.used_kwh += used_kwh
        if self.vehicle.has_battery:
            self.kwh -= used_kwh
            self.lowest_kwh = min(self.lowest_kwh, self.kwh)
            if self.kwh < (reserve := self.level(self.vehicle.reserve_soc_pct)) - SLACK:
                self.fault(f"arrives with {self.kwh:.3f} kWh, below the reserve of {reserve:g} kWh")
            self.agree(stop.arrive_kwh, "arrival")

    def energy_for(self, origin: Stop, km: float, minutes: float) -> float:
        vehicle, atlas = self.vehicle, self.replayer.atlas
        if not vehicle.is_physical:
            return km * (vehicle.consumption_kwh_per_km or 0.0)
        rise_m = atlas.place(self.stop).elevation_m - atlas.place(origin).elevation_m
        # What a full battery cannot take goes into the brakes.
        return max(physical_kwh(vehicle, km, minutes, rise_m, self.cabin.payload_kg), self.kwh - vehicle.battery_kwh)

    def keep_window(self) -> None:
        start = self.stop.start_min
        opens, closes = self.replayer.atlas.window(self.stop)
        if start < self.stop.arrive_min - SLACK:
            self.fault(f"starts at {clock(start)}, before arriving at {clock(self.stop.arrive_min)}")
        if start < opens - SLACK:
            self.fault(f"starts at {clock(start)}, before the window opens at {clock(opens)}")
        if start > closes + SLACK:
            self.fault(f"starts at {clock(start)}, after the window closes at {clock(closes)}")

    def agree(self, stated_kwh: float | None, moment: str) -> None:
        if self.vehicle.has_battery and stated_kwh is not None and abs(stated_kwh - self.kwh) > SLACK:
            self.fault(f"states {stated_kwh:.3f} kWh on {moment}, but there are {self.kwh:.3f}")

    def serve(self, request: Request) -> float:
        if self.stop.kind == "pickup":
            self.pick_up(request)
        elif self.stop.kind == "dropoff":
            self.drop_off(request)
        else:
            self.cabin.release(request)
        self.service_min += request.service_min
        return request.service_min

    def pick_up(self, request: Request) -> None:
        if request.id in self.cabin.pickups:
            self.fault("is on board already")
            return
        self.cabin.pickups[request.id] = self.stop
        self.cabin.take(request)
        for overload in self.cabin.overloads():
            self.fault(overload)

    def drop_off(self, request: Request) -> None:
        if (pickup := self.cabin.pickups.pop(request.id, None)) is None:
            self.fault("is not on board")
            return
        self.cabin.release(request)
        direct_min = self.replayer.atlas.leg(pickup, self.stop)[1]
        ride = RideReport(
            request=request.id,
            vehicle=self.vehicle.id,
            route=self.index,
            pickup_min=pickup.start_min,
            dropoff_min=self.stop.start_min,
            ride_min=self.stop.start_min - pickup.start_min - request.service_min,
            direct_min=direct_min,
            limit_min=self.replayer.settings.ride_limit(request, direct_min),
        )
        if ride.ride_min > ride.limit_min + SLACK:
            self.fault(f"the ride lasts {ride.ride_min:.3f} minutes, but the limit is {ride.limit_min:g}")
        self.excess_ride_min += ride.excess_min
        self.replayer.rides.append(ride)

    def charge(self, site: Site) -> float:
        before, after, battery = self.kwh, self.stop.depart_kwh, self.vehicle.battery_kwh
        if not self.vehicle.has_battery or after is None:
            self.fault("the vehicle has no battery to charge")
            return 0.0
        if after < before - SLACK:
            self.fault(f"leaves with {after:.3f} kWh, less than it came with")
        if after > battery + SLACK:
            self.fault(f"leaves with {after:.3f} kWh, more than the battery's {battery:g}")
        if self.cabin.pickups and not self.replayer.settings.charge_with_passengers:
            self.fault(f"has {self.passengers()} on board, but may charge only when empty")
        if self.stop.kind == "swap" and after < battery - SLACK:
            self.fault(f"leaves with {after:.3f} kWh, but a swap gives a full battery of {battery:g}")
        elif after < battery - SLACK:
            self.hold_to_policy(after - before, after)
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

    def hold_to_policy(self, taken: float, level: float) -> None:
        """For a stop that does not fill the battery."""
        policy, battery = self.replayer.settings.charging, self.vehicle.battery_kwh
        if policy == "full":
            self.fault(f"leaves with {level:.3f} kWh, but the policy is to fill up to {battery:g}")
        elif (percent := fixed_percent(policy)) and abs(taken - battery * percent / 100) > SLACK:
            self.fault(f"takes {taken:.3f} kWh, but the policy is to take {battery * percent / 100:g} or to fill up")

    def minutes_to_charge(self, site: Site, before: float, after: float) -> float:
        swap_min = self.replayer.problem.swap_at(site, self.replayer.chargers[site.id])
        if (swap_min is not None) != (self.stop.kind == "swap"):
            self.fault("the site does not swap batteries" if swap_min is None else "the site only swaps batteries")
        if swap_min is not None:
            return site.stop_min + swap_min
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
        is_idle = not any(stop.kind in ("delivery", "pickup") for stop in self.stops)
        if is_idle and not self.replayer.settings.exclusive_ends:
            faults.append(f"{self.name} serves no request.")
        if self.cabin.pickups:
            self.fault(f"still has {self.passengers()} on board")

    def passengers(self) -> str:
        return listed(map(quoted, self.cabin.pickups), "and")

    def report(self) -> RouteReport:
        vehicle, settings, km = self.vehicle, self.replayer.settings, sum(self.leg_km)
        working_min = self.driving_min + self.service_min + self.charging_min
        priced_min = (
            self.driving_min + self.service_min * settings.price_service + self.charging_min * settings.price_charging
        )
        excess_cost = self.excess_ride_min * settings.excess_ride_cost_per_hour / 60
        return RouteReport(
            vehicle=vehicle.id,
            km=km,
            driving_min=self.driving_min,
            service_min=self.service_min,
            charging_min=self.charging_min,
            waiting_min=max(0.0, self.stop.start_min - self.stops[0].depart_min - working_min),
            used_kwh=self.used_kwh,
            charged_kwh=self.charged_kwh,
            lowest_kwh=self.lowest_kwh if vehicle.has_battery else None,
            load=self.depot_load,
            cost=vehicle.fixed_cost + km * vehicle.km_price + priced_min * vehicle.minute_price + excess_cost,
            leg_km=tuple(self.leg_km),
            peak_load=self.cabin.peak,
            swaps=sum(stop.kind == "swap" for stop in self.stops),
            excess_ride_min=self.excess_ride_min,
            on_board=tuple(self.on_board),
        )
