"""Days on a road along the x axis, at a km a minute and 1 a km."""

from solver import Day, Depot, Options, Place, Problem, Request, Settings, Site, Vehicle, solve

BRIEFLY = Options(iterations=300)
BATTERY = {"battery_kwh": 10, "consumption_kwh_per_km": 0.1}
"""For 100 km."""


def at(x):
    return Place(x=x, y=0)


def ride(id, start, end, earliest=0, latest=None, **fields):
    window = {"earliest": earliest, "latest": earliest + 10 if latest is None else latest}
    return Request(id=id, place=at(start), dropoff=at(end), **window | fields)


def van(id="van", **fields):
    return Vehicle(id=id, **{"depot": "D", "capacity": {"": 1}, "shift_end": 600} | fields)


def site(id, x, **fields):
    """It gives a km of range a minute."""
    return Site(id=id, place=at(x), **{"power_kw": 6} | fields)


def road(requests, vehicles=None, sites=(), depots=(("D", 0),), **settings):
    return Problem(
        depots=[Depot(id=id, place=at(x)) for id, x in depots],
        vehicles=vehicles or [van()],
        requests=requests,
        sites=sites,
        settings=Settings(speed_kmh=60, **settings),
    )


def day_of(*arguments, now=0, **settings):
    problem = road(*arguments, **settings)
    return Day.start(problem, solve(problem, BRIEFLY)).advance(now)


def stops(day, vehicle="van"):
    """After the start, as "kind id" and the start of service."""
    own = next(each.stops for each in day.vehicles if each.id == vehicle)
    return [(f"{stop.kind} {stop.id}", round(stop.start_min, 3)) for stop in own[1:]]


def standing(day):
    return {ride.request.id: (ride.status, ride.vehicle) for ride in day.rides}


def alerts(day):
    return [(alert.kind, alert.message) for alert in day.alerts]
