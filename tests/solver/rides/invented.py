"""Seeded random problems of rides, swaps and hills, made from those of deliveries."""

import math
import random
from dataclasses import replace

from solver import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle
from tests.solver.deliveries.invented import CURVES, random_problem

CAR = {
    "mass_kg": 1633,
    "frontal_area_m2": 2.19,
    "drag_coefficient": 0.29,
    "rolling_resistance": 0.008,
    "motor_kw": 75,
    "accessory_w": 300,
}


def random_rides(seed, requests=3, sites=2, *, mixed=True):
    """Windows at either end, limits on ride time and priced excess, each now and then."""
    dice, problem = random.Random(f"rides {seed}"), random_problem(seed, requests, sites, mixed=mixed)

    def ride(request):
        near = Place(x=request.place.x + dice.uniform(-12, 12), y=request.place.y + dice.uniform(-12, 12))
        opens = request.earliest + dice.uniform(10, 70)
        window = {"dropoff_earliest": opens, "dropoff_latest": opens + dice.uniform(30, 150)}
        limit = dice.choice([None, dice.uniform(25, 70)])
        return replace(request, dropoff=near, max_ride_min=limit, **window if dice.random() < 0.5 else {})

    rides = list(map(ride, problem.requests))
    keys = [f"request:{request.id}" for request in rides]
    onward = [
        Leg(origin=f"{origin}:dropoff", destination=key, km=dice.uniform(2, 25), minutes=dice.uniform(2, 25))
        for origin in keys
        for key in keys
        if problem.travel and dice.random() < 0.4
    ]
    settings = replace(
        problem.settings,
        excess_ride_cost_per_hour=dice.choice([0, 20, 60]),
        charge_with_passengers=dice.random() < 0.4,
        max_ride_extra_min=dice.choice([None, 45]),
    )
    return replace(problem, requests=rides, travel=[*problem.travel, *onward], settings=settings)


def with_swaps_and_hills(problem, seed):
    """Some sites swap, and more often than not the vans follow the physical model over steep ground."""
    dice = random.Random(f"hills {seed}")

    def raised(place):
        return place and replace(place, elevation_m=dice.uniform(0, 900))

    def site(row):
        return replace(row, place=raised(row.place), **{"charger": "swap"} if dice.random() < 0.4 else {})

    def request(row):
        return replace(row, place=raised(row.place), dropoff=raised(row.dropoff), weight_kg=dice.uniform(0, 300))

    def van(row):
        return replace(row, consumption_kwh_per_km=None, **CAR) if dice.random() < 0.7 else row

    return replace(
        problem,
        depots=[replace(depot, place=raised(depot.place)) for depot in problem.depots],
        vehicles=list(map(van, problem.vehicles)),
        requests=list(map(request, problem.requests)),
        sites=list(map(site, problem.sites)),
        chargers=[*problem.chargers, Charger(id="swap", swap_min=dice.uniform(2, 12))],
    )


def long_ride(seed):
    """One ride of about a battery's range, with a site on the way and one near its drop-off."""
    dice = random.Random(seed)

    def near(x):
        return Place(x=x + dice.uniform(-6, 6), y=dice.uniform(-3, 3))

    chargers = [Charger(id="0", swap_min=4), Charger(id="1", power_kw=40), Charger(id="2", curve=CURVES[0])]
    return Problem(
        depots=[Depot(id="D", place=near(0)), Depot(id="E", place=near(110))],
        vehicles=[Vehicle(id="van", depot="D", end_depots=["E"], battery_kwh=12, consumption_kwh_per_km=0.2)],
        requests=[Request(id="A", place=near(10), dropoff=near(72))],
        sites=[Site(id=str(x), place=near(x), charger=dice.choice("012"), stop_min=2) for x in (38, 70)],
        chargers=chargers,
        settings=Settings(
            speed_kmh=60,
            charge_with_passengers=True,
            max_ride_extra_min=dice.uniform(5, 20),
            excess_ride_cost_per_hour=dice.choice([0, 60]),
        ),
    )


def random_stops(problem, dice, most_charges=3):
    """Some of the requests, roughly by their windows, with sites among them, as (kind, row) of the first van."""
    timed = []
    for request in dice.sample(problem.requests, dice.randint(1, min(4, len(problem.requests)))):
        begins = min(request.latest, request.earliest + 60) + dice.uniform(0, 30)
        timed.append((begins, "pickup" if request.is_ride else "delivery", request))
        if request.is_ride:
            timed.append((begins + dice.uniform(1, 60), "dropoff", request))
    stops = [stop[1:] for stop in sorted(timed, key=lambda stop: stop[0])]
    for _ in range(dice.randint(0, most_charges) * bool(problem.sites)):
        kinds = [kind for kind, _ in stops]
        empty = [cut for cut in range(len(stops) + 1) if kinds[:cut].count("pickup") == kinds[:cut].count("dropoff")]
        cut = dice.choice(range(len(stops) + 1) if problem.settings.charge_with_passengers else empty)
        stops.insert(cut, ("site", dice.choice(problem.sites)))
    return [("depot", problem.depots[0]), *stops, ("depot", problem.depots[0])]


def nodes_of(problem, stops):
    rows = [("pickup" if problem.has_rides else "delivery", request) for request in problem.requests]
    rows += [("dropoff", request) for request in problem.requests if request.is_ride]
    rows += [("site", site) for site in problem.sites] + [("depot", depot) for depot in problem.depots]
    return tuple(map(rows.index, stops))


def roomy(problem):
    """Without limits on visits, which one route on its own cannot judge."""
    return problem.with_settings(replace(problem.settings, site_visits=math.inf))
