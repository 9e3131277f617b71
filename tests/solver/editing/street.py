"""A street with its depot at 0. Vehicles drive 1 km a minute, and a km costs 1."""

from dataclasses import replace

from solver import Depot, Options, Place, Plan, Problem, Request, Settings, Site, Vehicle, check, solve
from solver.editing.changes import requests_of


def at(x):
    return Place(x=x, y=0)


def stop(id, x, **fields):
    return Request(id=id, place=at(x), **fields)


def ride(id, x, to, **fields):
    return Request(id=id, place=at(x), dropoff=at(to), **fields)


def van(id, **fields):
    return Vehicle(id=id, **{"depot": "D"} | fields)


def electric(id, km, **fields):
    return van(id, battery_kwh=km, consumption_kwh_per_km=1, **fields)


def site(id, x):
    return Site(id=id, place=at(x), power_kw=60)


def street(vehicles, requests, settings=(), **tables):
    tables = {"depots": [Depot(id="D", place=at(0))]} | tables
    return Problem(vehicles=vehicles, requests=requests, settings=Settings(speed_kmh=60, **dict(settings)), **tables)


def planned(problem, *routes):
    """The plan with these routes, each a vehicle's id and a string of requests' ids."""
    plans = []
    for vehicle, ids in routes:
        vehicles = [replace(row, count=int(row.id == vehicle)) for row in problem.vehicles]
        alone = replace(problem, vehicles=vehicles, requests=[row for row in problem.requests if row.id in ids])
        plans.append(solve(alone, Options(iterations=20)))
    plan = Plan(
        objective=sum(one.objective for one in plans),
        routes=[one.routes[0] for one in plans],
        opened=[opening for one in plans for opening in one.opened],
    )
    assert check(problem, plan).faults == ()
    return plan


def work(plan):
    return [(route.vehicle, "".join(sorted(requests_of(route)))) for route in plan.routes]


def with_request(problem, id, **fields):
    return replace(problem, requests=[replace(row, **fields) if row.id == id else row for row in problem.requests])
