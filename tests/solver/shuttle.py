"""Two shared rides along a line, with a battery swap and a plan that is worked out in the comments."""

from dataclasses import replace

from solver import Charger, Depot, Place, Plan, Problem, Request, Route, Settings, Site, Vehicle
from tests.solver.tiny import stop


def at(x, elevation_m=0):
    return Place(x=x, y=0, elevation_m=elevation_m)


ANN = Request(id="ann", place=at(10), dropoff=at(30), service_min=1)
BOB = Request(id="bob", place=at(20), dropoff=at(40), service_min=1, dropoff_latest=60)
BUS = Vehicle(id="bus", depot="D", capacity={"": 2}, battery_kwh=10, consumption_kwh_per_km=0.2)
BODY = {
    "mass_kg": 1633,
    "frontal_area_m2": 2.19,
    "drag_coefficient": 0.29,
    "rolling_resistance": 0.008,
    "motor_kw": 75,
    "accessory_w": 300,
}

FILES = {
    "depots.csv": b"id,x,y\nD,0,0\nE,0,0\n",
    "vehicles.csv": b"id,depot,capacity,battery_kwh,consumption_kwh_per_km\nbus,D,2,10,0.2\n",
    "chargers.csv": b"id,swap_min\nrack,3\n",
    "sites.csv": b"id,x,y,charger,stop_min\nS,40,0,rack,1\n",
    "requests.csv": b"id,x,y,dropoff_x,dropoff_y,service_min,dropoff_latest\nann,10,0,30,0,1,\nbob,20,0,40,0,1,01:00\n",
    "settings.csv": b"key,value\nspeed_kmh,60\nexcess_ride_cost_per_hour,30\n",
}

STOPS = (
    stop("start", "D", 0, 0, 10, 10),
    stop("pickup", "ann", 10, 11, 8, 8),
    stop("pickup", "bob", 21, 22, 6, 6),
    stop("dropoff", "ann", 32, 33, 4, 4),
    stop("dropoff", "bob", 43, 44, 2, 2),
    stop("swap", "S", 44, 48, 2, 10),
    stop("end", "D", 88, 88, 2, 2),
)


def plan(stops=STOPS, *more_routes):
    """80 km at 1, and each passenger sits through one minute of the other's service, at 0.5."""
    return Plan(objective=81, routes=[Route(vehicle="bus", stops=route) for route in (stops, *more_routes)])


def problem(ann=(), bus=(), settings=(), **tables):
    """The scenario with some fields of its rows, or some whole tables, replaced."""
    parts = {
        "depots": [Depot(id="D", place=at(0)), Depot(id="E", place=at(0))],
        "vehicles": [replace(BUS, **dict(bus))],
        "chargers": [Charger(id="rack", swap_min=3)],
        "sites": [Site(id="S", place=at(40), charger="rack", stop_min=1)],
        "requests": [replace(ANN, **dict(ann)), BOB],
        "settings": Settings(**{"speed_kmh": 60, "excess_ride_cost_per_hour": 30, **dict(settings)}),
    }
    return Problem(**parts | tables)
