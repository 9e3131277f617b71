"""Three companies in a valley, with a study that can be worked out by hand; and random regions of any size.

All lies on a line, and the depots are at 0 km. A van has 50 kWh, uses 1 kWh a km and costs 1 a km. Ash and Birch each
have a customer at +40, and Cedar one at -40, so each route costs 80 and charges 30 kWh on the way. A minute costs 0.1:
80 for driving, and 60 at the slow charger (30 kW, 10 a day) or 15 at the fast one (120 kW, 17 a day).

So a route costs 94 with the slow charger and 89.5 with the fast one. One van alone is better off with the slow one
(104 against 106.5), but two that share a site with the fast one (196 against 198).
"""

import random

from solver import Charger, Depot, Place, Problem, Request, Settings, Site, StudyOptions, Vehicle
from solver.formats import problem_to_tables

QUICK = StudyOptions(iterations=60)
CHARGERS = [Charger(id="slow", power_kw=30, daily_cost=10), Charger(id="fast", power_kw=120, daily_cost=17)]


def at(x, y=0):
    return Place(x=x, y=y)


def candidate(id, x, y=0, **fields):
    return Site(**{"id": id, "place": at(x, y), "candidates": ["slow", "fast"]} | fields)


SITES = [candidate("east", 35, plugs=1), candidate("west", -35), candidate("hill", 0, 45)]


def valley(customers=None, settings=(), **tables):
    """`customers` are each company's one position."""
    customers = customers or {"Ash": 40, "Birch": 40, "Cedar": -40}
    van = {"battery_kwh": 50, "consumption_kwh_per_km": 1, "cost_per_km": 1, "cost_per_hour": 6}
    parts = {
        "depots": [Depot(id=name, company=name, place=at(0)) for name in customers],
        "vehicles": [Vehicle(id=f"{name} van", depot=name, **van) for name in customers],
        "requests": [Request(id=f"R{n}", company=name, place=at(x)) for n, (name, x) in enumerate(customers.items())],
        "sites": SITES,
        "chargers": CHARGERS,
        "settings": Settings(speed_kmh=60, **dict(settings)),
    }
    return Problem(**parts | tables)


def region(seed, companies=3, requests=5):
    """Customers all around, most of them beyond one battery, but none far from a site."""
    dice, names = random.Random(seed), [f"C{number}" for number in range(companies)]

    def near(x, y, reach):
        return at(x + dice.uniform(-reach, reach), y + dice.uniform(-reach, reach))

    corners = [(x, y) for x in (-18, 0, 18) for y in (-18, 18)]
    van = {"count": requests, "battery_kwh": 45, "consumption_kwh_per_km": 1, "fixed_cost": 10}
    return valley(
        depots=[Depot(id=name, company=name, place=near(0, 0, 6)) for name in names],
        vehicles=[Vehicle(id=name, depot=name, cost_per_km=1, cost_per_hour=15, **van) for name in names],
        requests=[
            Request(id=f"{name}-{number}", company=name, place=near(*dice.choice(corners), 9))
            for name in names
            for number in range(requests)
        ],
        sites=[
            *(candidate(f"S{number}", x, y) for number, (x, y) in enumerate(corners)),
            candidate("private", dice.uniform(-20, 20), 0, company=names[0]),
            candidate("weak", dice.uniform(-20, 20), 8, candidates=["slow"]),
            Site(id="existing", place=near(0, 0, 20), power_kw=11),
        ],
    )


def csv_files(problem):
    """The problem as a person would upload it."""
    files = {}
    for table, rows in problem_to_tables(problem).items():
        columns = list(dict.fromkeys(column for row in rows for column in row))
        lines = [columns, *([row.get(column, "") for column in columns] for row in rows)]
        if rows:
            files[f"{table}.csv"] = "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines)
    return files
