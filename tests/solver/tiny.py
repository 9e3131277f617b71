"""One tiny scenario, as objects and as files, with a plan that is worked out in the comments."""

from dataclasses import replace

import pytest

from solver import (
    Charger,
    Depot,
    InputError,
    Opening,
    Place,
    Plan,
    Problem,
    Request,
    Route,
    Settings,
    Site,
    Stop,
    Vehicle,
)

DEPOT = Depot(id="D", place=Place(x=0, y=0))
VAN = Vehicle(
    id="van",
    depot="D",
    capacity={"kg": 100},
    battery_kwh=12,
    consumption_kwh_per_km=0.2,
    fixed_cost=10,
    cost_per_km=1,
    cost_per_hour=60,
)
CHARGER = Charger(id="dc", curve=[(50, 12), (100, 6)])
SITE = Site(id="S", place=Place(x=30, y=0), charger="dc", stop_min=2)
REQUEST = Request(id="A", place=Place(x=40, y=0), service_min=10, load={"kg": 30})

FILES = {
    "depots.csv": "id,x,y\nD,0,0\n",
    "vehicles.csv": "id,depot,capacity_kg,battery_kwh,consumption_kwh_per_km,fixed_cost,cost_per_km,cost_per_hour\n"
    "van,D,100,12,0.2,10,1,60\n",
    "chargers.csv": "id,curve\ndc,50:12|100:6\n",
    "sites.csv": "id,x,y,charger,stop_min\nS,30,0,dc,2\n",
    "requests.csv": "id,x,y,service_min,load_kg\nA,40,0,10,30\n",
    "settings.csv": "key,value\nspeed_kmh,60\n",
}


def stop(kind, id, arrive, depart, arrive_kwh, depart_kwh):
    times = {"arrive_min": arrive, "start_min": arrive, "depart_min": depart}
    return Stop(kind=kind, id=id, arrive_kwh=arrive_kwh, depart_kwh=depart_kwh, **times)


STOPS = (
    stop("start", "D", 0, 0, 12, 12),
    stop("delivery", "A", 40, 50, 4, 4),
    # 2 minutes to plug in, 4 kWh at 12 kW up to half full (20 minutes), and 1 kWh at 6 kW (10 minutes).
    stop("charge", "S", 60, 92, 2, 7),
    stop("end", "D", 122, 122, 1, 1),
)
# 10 fixed, 80 km at 1, and 122 minutes at 1.
PLAN = Plan(objective=212, routes=[Route(vehicle="van", stops=STOPS)])


def problem(depot=(), van=(), charger=(), site=(), request=(), settings=(), **tables):
    """The scenario with some fields of its rows, or some whole tables, replaced."""
    parts = {
        "depots": [replace(DEPOT, **dict(depot))],
        "vehicles": [replace(VAN, **dict(van))],
        "chargers": [replace(CHARGER, **dict(charger))],
        "sites": [replace(SITE, **dict(site))],
        "requests": [replace(REQUEST, **dict(request))],
        "settings": Settings(**{"speed_kmh": 60, **dict(settings)}),
    }
    return Problem(**parts | tables)


def files(**tables):
    """The scenario's files with some tables replaced by text or bytes, or left out by None."""
    contents = FILES | {f"{table}.csv": content for table, content in tables.items()}
    return {name: c.encode() if isinstance(c, str) else c for name, c in contents.items() if c is not None}


def write_folder(folder, **tables):
    folder.mkdir(exist_ok=True)
    for name, content in files(**tables).items():
        (folder / name).write_bytes(content)
    return folder


def faults_of(function, *args, **kwargs):
    with pytest.raises(InputError) as caught:
        function(*args, **kwargs)
    return caught.value.faults


def places(faults):
    return [(fault.file, fault.row, fault.column) for fault in faults]


def with_candidate(**site):
    """The scenario in which S does not exist yet. It takes "dc" at 7 a day or "ac" at 3, but not "hpc"."""
    chargers = [
        replace(CHARGER, daily_cost=7),
        Charger(id="ac", power_kw=5, daily_cost=3),
        Charger(id="hpc", power_kw=150, daily_cost=7),
    ]
    return problem(site={"charger": None, "candidates": ["dc", "ac"], **site}, chargers=chargers)


BUILDING_PLAN = replace(PLAN, objective=212 + 7, opened=[Opening(site="S", charger="dc")])
