"""Slow, obvious twins of the kernels: a linear program for one route, and enumeration for a whole problem."""

import itertools
import math
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from solver import Depot, Request, Site


def leg(problem, origin, destination):
    """(km, minutes) on the plane, or from the travel table."""
    keys = tuple(f"{type(row).__name__.lower()}:{row.id}" for row in (origin, destination))
    for given in problem.travel:
        if (given.origin, given.destination) == keys:
            return given.km, given.minutes
    km = math.dist((origin.place.x, origin.place.y), (destination.place.x, destination.place.y))
    return km, km / problem.settings.speed_kmh * 60


class Program:
    def __init__(self):
        self.lower, self.upper, self.cost, self.whole, self.rows = [], [], [], [], []

    def variable(self, lower, upper, cost=0.0, whole=False):
        for column, value in ((self.lower, lower), (self.upper, upper), (self.cost, cost), (self.whole, whole)):
            column.append(value)
        return len(self.cost) - 1

    def require(self, terms, lower=-math.inf, upper=math.inf):
        self.rows.append((terms, lower, upper))

    def minimum(self):
        if any(low > high for low, high in zip(self.lower, self.upper, strict=True)):
            return math.inf
        matrix = np.zeros((len(self.rows), len(self.cost)))
        for number, (terms, _, _) in enumerate(self.rows):
            for variable, factor in terms:
                matrix[number, variable] += factor
        rows = LinearConstraint(matrix, [row[1] for row in self.rows], [row[2] for row in self.rows])
        bounds = Bounds(self.lower, self.upper)
        result = milp(self.cost, constraints=rows, bounds=bounds, integrality=self.whole, options={"mip_rel_gap": 0})
        return result.fun if result.success else math.inf


def time_on_curve(program, problem, vehicle, site, level, sign):
    """Terms for the minutes from empty to the level. A step is only entered once the one before is full."""
    terms, parts, bottom = [], [], 0
    for percent, kw in problem.curve_at(site):
        size, pace = vehicle.battery_kwh * (percent - bottom) / 100, 60 / min(kw, vehicle.max_charge_kw)
        part = program.variable(0, size, cost=sign * pace)
        if parts:
            entered = program.variable(0, 1, whole=True)
            program.require([(part, 1), (entered, -size)], upper=0)
            program.require([(parts[-1][0], 1), (entered, -parts[-1][1])], lower=0)
        terms.append((part, sign * pace))
        parts.append((part, size))
        bottom = percent
    program.require([(level, -1), *((part, 1) for part, _ in parts)], 0, 0)
    return terms


def least_charging(problem, vehicle, stops):
    """The least minutes of charging that make the stops feasible, with a variable for every time and level."""
    program, battery = Program(), vehicle.battery_kwh
    reserve = battery * vehicle.reserve_soc_pct / 100
    first = start = program.variable(max(stops[0].opens, vehicle.shift_start), stops[0].closes)
    level = program.variable(*[battery * vehicle.start_soc_pct / 100] * 2)
    busy, charging = 0.0, []
    for before, stop in itertools.pairwise(stops):
        km, minutes = leg(problem, before, stop)
        window = (stop.earliest, stop.latest) if isinstance(stop, Request) else (stop.opens, stop.closes)
        previous, start = start, program.variable(*window)
        program.require([(start, 1), (previous, -1), *((v, -f) for v, f in charging)], lower=busy + minutes)
        previous, level = level, program.variable(reserve, battery)
        program.require([(previous, 1), (level, -1)], *[km * vehicle.consumption_kwh_per_km] * 2)
        busy, charging = getattr(stop, "service_min", 0.0), []
        if isinstance(stop, Site):
            previous, level = level, program.variable(battery * (problem.settings.charging == "full"), battery)
            program.require([(level, 1), (previous, -1)], lower=0)
            busy = stop.stop_min
            charging = time_on_curve(program, problem, vehicle, stop, level, 1)
            charging += time_on_curve(program, problem, vehicle, stop, previous, -1)
    program.require([(level, 1)], lower=battery * vehicle.end_soc_pct / 100)
    program.require([(start, 1)], upper=vehicle.shift_end)
    program.require([(start, 1), (first, -1)], upper=vehicle.max_duration_min)
    return program.minimum()


def cost_but_charging(problem, vehicle, stops):
    """Infinite if the route is plainly out of range or late, which saves most of the linear programs."""
    cost, clock = vehicle.fixed_cost, max(stops[0].opens, vehicle.shift_start)
    percent = vehicle.start_soc_pct
    for before, stop in itertools.pairwise(stops):
        km, minutes = leg(problem, before, stop)
        percent -= km * vehicle.consumption_kwh_per_km / vehicle.battery_kwh * 100
        clock = max(clock + minutes, getattr(stop, "earliest", 0))
        if percent < vehicle.reserve_soc_pct - 1e-6 or clock > getattr(stop, "latest", math.inf) + 1e-6:
            return math.inf
        if isinstance(stop, Site):
            percent, minutes = 100, minutes + stop.stop_min * problem.settings.price_charging
        elif isinstance(stop, Request):
            clock, minutes = clock + stop.service_min, minutes + stop.service_min * problem.settings.price_service
        cost += km * vehicle.km_price + minutes * vehicle.minute_price
    return cost


def best_routes(problem, vehicle, orders):
    """The least cost of serving one of the orders, by the sites visited where that matters."""
    depots = {depot.id: depot for depot in problem.depots}
    start, limit = depots[vehicle.depot], problem.settings.site_visits
    sites = [site for site in problem.sites if site.company in ("", start.company)]
    chains = [chain for size in range(len(sites) + 1) for chain in itertools.permutations(sites, size)]
    candidates = []
    for order, end in itertools.product(orders, vehicle.ends):
        for between in itertools.product(chains, repeat=len(order) + 1):
            ahead = zip(between, [*order, depots[end]], strict=True)
            stops = [start, *(stop for chain, last in ahead for stop in (*chain, last))]
            candidates.append((cost_but_charging(problem, vehicle, stops), stops))
    best = {}
    for cost, stops in sorted(candidates, key=lambda candidate: candidate[0]):
        visited = Counter(stop.id for stop in stops if isinstance(stop, Site) and limit < math.inf)
        uses = frozenset(visited.items())
        if cost < best.get(uses, math.inf) and max(visited.values(), default=0) <= limit:
            minutes = least_charging(problem, vehicle, stops)
            if minutes < math.inf:
                price = vehicle.minute_price * problem.settings.price_charging
                best[uses] = min(best.get(uses, math.inf), cost + minutes * price)
    return best


def optimum(problem):
    """(unserved, vehicles if they count, cost) of the best plan, by trying everything."""
    owners = {depot.id: depot.company for depot in problem.depots if isinstance(depot, Depot)}

    @cache
    def routes(number, chosen):
        vehicle, requests = problem.vehicles[number], [problem.requests[index] for index in chosen]
        loads = sum((Counter(request.load) for request in requests), Counter())
        if any(request.company not in ("", owners[vehicle.depot]) for request in requests):
            return {}
        if any(amount > vehicle.room(thing) for thing, amount in loads.items()):
            return {}
        return best_routes(problem, vehicle, list(itertools.permutations(requests)))

    def plans(left, counts, visits):
        if not left:
            yield 0, 0, 0.0
            return
        first, rest = left[0], left[1:]
        yield from ((unserved + 1, used, cost) for unserved, used, cost in plans(rest, counts, visits))
        for others in (others for size in range(len(left)) for others in itertools.combinations(rest, size)):
            for number in (number for number, count in enumerate(counts) if count):
                fewer = tuple(count - (index == number) for index, count in enumerate(counts))
                for uses, price in routes(number, (first, *others)).items():
                    after = visits + Counter(dict(uses))
                    if max(after.values(), default=0) <= problem.settings.site_visits:
                        for unserved, used, cost in plans(tuple(i for i in rest if i not in others), fewer, after):
                            yield unserved, used + problem.settings.fewest_vehicles, cost + price

    everything = tuple(range(len(problem.requests)))
    return min(plans(everything, tuple(vehicle.count for vehicle in problem.vehicles), Counter()))


def siting_optimum(problem):
    """As `optimum`, over every way of building the candidate sites."""
    prices = {charger.id: charger.daily_cost for charger in problem.chargers}

    def ways(site):
        if not site.candidates:
            return [(site, 0.0)]
        built = [(replace(site, charger=key, candidates=(), build=None), prices[key]) for key in site.candidates]
        return built * (site.build is not False) + [(None, 0.0)] * (not site.build)

    def best_with(choice):
        sites = [site for site, _ in choice if site]
        gone = {f"site:{site.id}" for site in problem.sites} - {f"site:{site.id}" for site in sites}
        travel = [leg for leg in problem.travel if not {leg.origin, leg.destination} & gone]
        unserved, vehicles, cost = optimum(replace(problem, sites=sites, travel=travel))
        return unserved, vehicles, cost + sum(price for _, price in choice)

    return min(map(best_with, itertools.product(*map(ways, problem.sites))))
