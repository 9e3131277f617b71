"""Seeded random problems, tight enough that every rule binds now and then."""

import itertools
import math
import random
from dataclasses import replace

from solver import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle

CURVES = [((80, 40), (90, 20), (100, 8)), ((50, 60), (100, 15))]


def random_problem(seed, requests=3, sites=2, *, simple=False, curves=True, mixed=True):
    """A `simple` problem has one power, unpriced time and no limit on duration; a `mixed` one has two kinds of van."""
    dice = random.Random(seed)

    def place():
        return Place(x=dice.uniform(0, 40), y=dice.uniform(0, 40))

    def sometimes(chance, value, otherwise):
        return value if dice.random() < chance else otherwise

    def request(number):
        earliest = sometimes(0.6, dice.uniform(0, 70 + 25 * min(requests, 8)), 0)
        return Request(
            id=f"r{number}",
            place=place(),
            earliest=earliest,
            latest=sometimes(0.6, max(earliest, 40) + dice.uniform(5, 120), math.inf),
            service_min=dice.uniform(0, 10),
            load={"kg": dice.randint(1, 5), "m3": dice.randint(0, 3)},
            company=sometimes(0.15 * mixed, dice.choice("ab"), ""),
        )

    def site(number):
        return Site(
            id=f"s{number}",
            place=place(),
            charger="0" if simple else str(dice.randrange(len(chargers))),
            stop_min=sometimes(0.5, dice.uniform(0, 5), 0),
            opens=sometimes(0.2, dice.uniform(0, 80), 0),
            closes=sometimes(0.2, dice.uniform(100, 250), math.inf),
            company=sometimes(0.15 * mixed, dice.choice("ab"), ""),
        )

    def vehicle(number):
        return Vehicle(
            id=f"v{number}",
            depot=dice.choice(depots).id,
            end_depots=sometimes(0.2 * mixed, [depot.id for depot in depots], ()),
            count=dice.randint(1, 1 + requests // 3),
            capacity={"kg": dice.randint(4, 14), "m3": dice.randint(3, 8)} if mixed else {"kg": 99, "m3": 99},
            battery_kwh=dice.uniform(9, 18),
            consumption_kwh_per_km=0.2,
            max_charge_kw=sometimes(0.3, 30, math.inf),
            start_soc_pct=sometimes(0.4, dice.uniform(50, 100), 100),
            reserve_soc_pct=sometimes(0.4, 10, 0),
            end_soc_pct=sometimes(0.3, 25, 0),
            shift_start=sometimes(0.3, 20, 0),
            shift_end=sometimes(0.4, dice.uniform(200, 400), math.inf),
            max_duration_min=sometimes(0.5 * (not simple), dice.uniform(100, 90 + 50 * requests), math.inf),
            fixed_cost=sometimes(0.5, dice.uniform(0, 60), 0),
            cost_per_km=dice.uniform(0.2, 1),
            cost_per_hour=sometimes(0.6 * (not simple), dice.uniform(10, 90), None),
        )

    chargers = [Charger(id=str(number), power_kw=kw) for number, kw in enumerate((22, 11, 50))]
    chargers += [Charger(id=str(number), curve=curve) for number, curve in enumerate(CURVES if curves else (), 3)]
    depots = [
        Depot(id=name, company=name, place=place(), closes=sometimes(0.2, 400, math.inf)) for name in "ab"[: 1 + mixed]
    ]
    rows = {
        "depot": depots,
        "request": [request(number) for number in range(requests)],
        "site": [site(number) for number in range(sites)],
    }
    keys = [f"{table}:{row.id}" for table in rows for row in rows[table]]
    travel = [
        Leg(origin=origin, destination=destination, km=dice.uniform(2, 45), minutes=dice.uniform(2, 45))
        for origin, destination in itertools.permutations(keys, 2)
        if dice.random() < 0.6
    ]
    return Problem(
        depots=depots,
        vehicles=[vehicle(number) for number in range(1 + mixed)],
        requests=rows["request"],
        sites=rows["site"],
        chargers=chargers,
        travel=sometimes(0.3, travel, ()),
        settings=Settings(
            speed_kmh=60,
            charging=sometimes(0.25, "full", "partial"),
            fewest_vehicles=dice.random() < 0.3,
            site_visits=sometimes(0.15 * mixed, 1, math.inf),
            price_service=dice.random() < 0.8,
            price_charging=dice.random() < 0.8,
        ),
    )


def random_routes(problem, seed, count):
    """Routes of the first vehicle, as rows and as nodes. Requests go roughly by their windows, so that many fit."""
    dice, rows = random.Random(seed), [*problem.requests, *problem.sites, *problem.depots]
    for _ in range(count):
        requests = dice.sample(problem.requests, dice.randint(1, min(4, len(problem.requests))))
        stops = sorted(requests, key=lambda request: min(request.latest, 300) + dice.uniform(0, 40))
        for _ in range(dice.randint(0, len(stops) + 1)):
            stops.insert(dice.randint(0, len(stops)), dice.choice(problem.sites))
        stops = [problem.depots[0], *stops, problem.depots[0]]
        yield stops, [rows.index(stop) for stop in stops]


def with_slow_starts(problem):
    """The same problem with curves that gain power once the battery is warm."""
    curves = [((20, 10), (70, 60), (100, 15)), ((30, 15), (100, 45)), ((40, 50), (60, 12), (100, 35))]
    chargers = [Charger(id=row.id, curve=curves[int(row.id) % 3]) for row in problem.chargers[1:]]
    return replace(problem, chargers=[problem.chargers[0], *chargers])


def with_candidates(problem, seed):
    """The same problem with most of its sites yet to be built, at prices that sometimes pay."""
    dice = random.Random(seed)
    chargers = [replace(row, daily_cost=dice.choice([0, 2, 5, 10, 25])) for row in problem.chargers]

    def candidate(site):
        choices = dice.sample([row.id for row in chargers], dice.randint(1, 2))
        return replace(site, charger=None, candidates=choices, build=dice.choice([None] * 6 + [True, False]))

    sites = [candidate(site) if dice.random() < 0.85 else site for site in problem.sites]
    return replace(problem, chargers=chargers, sites=sites)


def long_haul(seed, charges):
    """A road with a request and a curved charger on every stage. Windows lie close around one wasteful schedule."""
    dice, curves = random.Random(seed), [*CURVES, ((70, 20), (100, 9))]
    stages = [dice.uniform(15, 50) for _ in range(charges + 1)]
    requests, sites, x, clock, percent = [], [], 0.0, 0.0, 100
    for number, (stage, ahead) in enumerate(itertools.pairwise(stages)):
        x, clock, percent = x + stage, clock + stage + dice.choice([0, 0, 10]), percent - stage / 0.6
        window = {"earliest": clock - dice.uniform(2, 8), "latest": clock + dice.uniform(-2, 3)}
        requests.append(Request(id=f"r{number}", place=Place(x=x, y=0), **window if dice.random() < 0.8 else {}))
        sites.append(Site(id=f"s{number}", place=Place(x=x, y=0), charger=str(dice.randrange(3))))
        target = max(percent, ahead / 0.6, dice.choice([0, dice.uniform(0, 100)]))
        for top, kw in curves[int(sites[-1].charger)]:
            gain = max(0.0, min(top, target) - percent)
            clock, percent = clock + gain * 0.12 / kw * 60, percent + gain
    depots = [Depot(id="a", place=Place(x=0, y=0)), Depot(id="b", place=Place(x=x + stages[-1], y=0))]
    battery = {"battery_kwh": 12, "consumption_kwh_per_km": 0.2}
    limit = dice.choice([math.inf, clock + stages[-1] + dice.uniform(-10, 3)])
    problem = Problem(
        depots=depots,
        vehicles=[Vehicle(id="v", depot="a", end_depots=["b"], max_duration_min=limit, **battery)],
        requests=requests,
        sites=sites,
        chargers=[Charger(id=str(number), curve=curve) for number, curve in enumerate(curves)],
        settings=Settings(speed_kmh=60),
    )
    return problem, [depots[0], *itertools.chain(*zip(requests, sites, strict=True)), depots[1]]
