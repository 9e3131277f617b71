"""A mixed-integer program for one route of any kind of stops, and enumeration over it. A stop is (kind, row)."""

import itertools
import math
from collections import Counter
from functools import cache

from solver._physical import physical_kwh
from tests.solver.deliveries.naive import Program, time_on_curve


def place(stop):
    return stop[1].dropoff if stop[0] == "dropoff" else stop[1].place


def leg(problem, origin, destination):
    def key(kind, row):
        return f"{kind if kind in ('depot', 'site') else 'request'}:{row.id}" + ":dropoff" * (kind == "dropoff")

    if given := problem.given_leg(key(*origin), key(*destination)):
        return given.km, given.minutes
    km = math.dist(*((spot.x, spot.y) for spot in (place(origin), place(destination))))
    return km, km / problem.settings.speed_kmh * 60


def window(kind, row):
    if kind in ("depot", "site"):
        return row.opens, row.closes
    return (row.dropoff_earliest, row.dropoff_latest) if kind == "dropoff" else (row.earliest, row.latest)


def busy_minutes(problem, kind, row):
    if kind == "site":
        return row.stop_min + (problem.swap_at(row) or 0)
    return 0 if kind == "depot" else row.service_min


def energies(problem, van, stops):
    """By leg."""
    payload, used = sum(row.weight_kg for kind, row in stops if kind == "delivery"), []
    for before, stop in itertools.pairwise(stops):
        km, minutes = leg(problem, before, stop)
        rise = place(stop).elevation_m - place(before).elevation_m
        used.append(
            physical_kwh(van, km, minutes, rise, payload) if van.is_physical else km * van.consumption_kwh_per_km
        )
        payload += {"pickup": 1, "dropoff": -1, "delivery": -1}.get(stop[0], 0) * getattr(stop[1], "weight_kg", 0)
    return used


def plain_cost(problem, van, stops):
    """Without charging time and excess ride time. Infinite if the route is plainly infeasible."""
    settings, cost, clock = problem.settings, van.fixed_cost, max(stops[0][1].opens, van.shift_start)
    kwh, riders = van.battery_kwh * van.start_soc_pct / 100, 0
    load = sum((Counter(row.load) for kind, row in stops if kind == "delivery"), Counter())
    for (before, (kind, row)), used in zip(itertools.pairwise(stops), energies(problem, van, stops), strict=True):
        (km, minutes), busy = leg(problem, before, (kind, row)), busy_minutes(problem, kind, row)
        clock, kwh = max(clock + minutes, window(kind, row)[0]), kwh - used
        if kind in ("pickup", "dropoff"):
            riders += 1 if kind == "pickup" else -1
            (load.update if kind == "pickup" else load.subtract)(row.carried)
        if clock > window(kind, row)[1] + 1e-6 or kwh < van.battery_kwh * van.reserve_soc_pct / 100 - 1e-6:
            return math.inf
        if any(amount > van.room(thing) for thing, amount in load.items()):
            return math.inf
        if kind == "site" and riders and not settings.charge_with_passengers:
            return math.inf
        clock, kwh = clock + busy, van.battery_kwh if kind == "site" else kwh
        priced = busy * (settings.price_charging if kind == "site" else settings.price_service)
        cost += km * van.km_price + (minutes + priced) * van.minute_price
    return cost


def least_cost(problem, van, stops):
    """With a variable for every time and level."""
    if (cost := plain_cost(problem, van, stops)) == math.inf:
        return math.inf
    program, settings, battery = Program(), problem.settings, van.battery_kwh
    price, per_excess = van.minute_price * settings.price_charging, settings.excess_ride_cost_per_hour / 60
    first = start = program.variable(max(stops[0][1].opens, van.shift_start), stops[0][1].closes)
    level, charging, boarded = program.variable(*[battery * van.start_soc_pct / 100] * 2), [], {}
    for (before, (kind, row)), used in zip(itertools.pairwise(stops), energies(problem, van, stops), strict=True):
        least = busy_minutes(problem, *before) + leg(problem, before, (kind, row))[1]
        previous, start = start, program.variable(*window(kind, row))
        program.require([(start, 1), (previous, -1), *((v, -f) for v, f in charging)], lower=least)
        previous, level, charging = level, program.variable(battery * van.reserve_soc_pct / 100, battery), []
        program.require([(previous, 1), (level, -1)], used, used if used >= 0 else math.inf)  # braking may overflow
        if kind == "pickup":
            boarded[row.id] = start
        elif kind == "dropoff":
            direct = leg(problem, ("pickup", row), (kind, row))[1]
            ride = program.variable(0, settings.ride_limit(row, direct), per_excess)
            program.require([(start, 1), (boarded[row.id], -1), (ride, -1)], *[row.service_min] * 2)
            cost -= direct * per_excess
        elif kind == "site":
            swaps = problem.swap_at(row) is not None
            previous, level = level, program.variable(battery * (swaps or settings.charging == "full"), battery)
            program.require([(level, 1), (previous, -1)], lower=0)
            if not swaps:
                charging = time_on_curve(program, problem, van, row, level, 1)
                charging += time_on_curve(program, problem, van, row, previous, -1)
                for variable, _ in charging:
                    program.cost[variable] *= price
    program.require([(level, 1)], lower=battery * van.end_soc_pct / 100)
    program.require([(start, 1)], upper=van.shift_end)
    program.require([(start, 1), (first, -1)], upper=van.max_duration_min)
    return cost + program.minimum()


def orders(requests):
    ends = [[("pickup", r), ("dropoff", r)] if r.is_ride else [("delivery", r)] for r in requests]
    for order in itertools.permutations(itertools.chain(*ends)):
        if all(order.index(pair[0]) <= order.index(pair[-1]) for pair in ends):
            yield order


def optimum(problem):
    """(unserved, vehicles if they count, cost) of the best plan, with no limit on visits and no site twice on a leg."""
    depots = {depot.id: depot for depot in problem.depots}

    @cache
    def best_route(van, requests):
        start, best = depots[van.depot], math.inf
        if any(request.company not in ("", start.company) for request in requests):
            return best
        sites = [("site", site) for site in problem.sites if site.company in ("", start.company)]
        chains = [chain for size in range(len(sites) + 1) for chain in itertools.permutations(sites, size)]
        routes = [
            [
                ("depot", start),
                *(stop for chain, last in zip(between, [*order, end], strict=True) for stop in (*chain, last)),
            ]
            for order in orders(requests)
            for end in (("depot", depots[key]) for key in van.ends)
            for between in itertools.product(chains, repeat=len(order) + 1)
        ]
        # With a travel table, a ride by way of other stops can be quicker than the direct one.
        credit = 45 * len(requests) * bool(problem.travel) * problem.settings.excess_ride_cost_per_hour / 60
        for cost, stops in sorted(((plain_cost(problem, van, s), s) for s in routes), key=lambda route: route[0]):
            if cost - credit < best:
                best = min(best, least_cost(problem, van, stops))
        return best

    def plans(left, vans):
        if not left:
            yield 0, 0, 0.0
            return
        yield from ((unserved + 1, used, cost) for unserved, used, cost in plans(left[1:], vans))
        for others in (others for size in range(len(left)) for others in itertools.combinations(left[1:], size)):
            for van in +vans:
                if (price := best_route(van, (left[0], *others))) < math.inf:
                    for unserved, used, cost in plans([r for r in left[1:] if r not in others], vans - Counter([van])):
                        yield unserved, used + problem.settings.fewest_vehicles, cost + price

    return min(plans(list(problem.requests), Counter({van: van.count for van in problem.vehicles})))
