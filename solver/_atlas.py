"""Where the stops of a plan are, and how far apart, for the checker and for what shows its findings."""

from __future__ import annotations

import math
from collections.abc import Mapping

from solver.plan import Stop
from solver.problem import DROPOFF_SUFFIX, Depot, Place, Problem, Request, Site

EARTH_RADIUS_KM = 6371.0088

NOUNS = {
    "start": "depot",
    "delivery": "request",
    "pickup": "request",
    "dropoff": "request",
    "charge": "site",
    "swap": "site",
    "end": "depot",
}
"""What the id of each kind of stop names."""

Location = Depot | Request | Site


class Atlas:
    """The rows of one problem, looked up by the stops that name them."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.depots = {depot.id: depot for depot in problem.depots}
        self.requests = {request.id: request for request in problem.requests}
        self.rows: dict[str, Mapping[str, Location]] = {
            "depot": self.depots,
            "request": self.requests,
            "site": {site.id: site for site in problem.sites},
        }

    def location(self, stop: Stop) -> Location:
        """The depot, request or site of a stop."""
        return self.rows[NOUNS[stop.kind]][stop.id]

    def place(self, stop: Stop) -> Place:
        """The point at which the vehicle halts."""
        dropoff = self.requests[stop.id].dropoff if stop.kind == "dropoff" else None
        return dropoff or self.location(stop).place

    def window(self, stop: Stop) -> tuple[float, float]:
        """The earliest and latest start of the work at a stop."""
        location = self.location(stop)
        if not isinstance(location, Request):
            return location.opens, location.closes
        if stop.kind == "dropoff":
            return location.dropoff_earliest, location.dropoff_latest
        return location.earliest, location.latest

    def leg(self, origin: Stop, destination: Stop) -> tuple[float, float]:
        """The km and minutes between two stops."""
        if given := self.problem.given_leg(leg_end(origin), leg_end(destination)):
            return given.km, given.minutes
        km = straight_km(self.place(origin), self.place(destination)) * self.problem.detour_factor
        return km, km / self.problem.settings.speed_kmh * 60

    def direct_min(self, ride: Request) -> float:
        """The time of the ride without detours."""
        return self.leg(naming("pickup", ride.id), naming("dropoff", ride.id))[1]

    def ride_limit(self, ride: Request) -> float:
        """The longest that the ride may last. Its trip is looked up only where the limit depends on it."""
        limit = self.problem.settings.ride_limit(ride, 0.0)
        if ride.max_ride_min is not None or limit == math.inf:
            return limit
        return self.problem.settings.ride_limit(ride, self.direct_min(ride))

    def earliest_pickup(self, ride: Request) -> float:
        """The opening of its window or, if that is later, the first moment from which the drop-off is not too far."""
        return max(ride.earliest, ride.dropoff_earliest - self.ride_limit(ride) - ride.service_min)


def naming(kind: str, key: str) -> Stop:
    """A stop that only names a place."""
    return Stop(kind=kind, id=key, arrive_min=0.0, start_min=0.0, depart_min=0.0)


def leg_end(stop: Stop) -> str:
    """The stop's place as a `Leg` names it."""
    return f"{NOUNS[stop.kind]}:{stop.id}{DROPOFF_SUFFIX if stop.kind == 'dropoff' else ''}"


def straight_km(a: Place, b: Place) -> float:
    """The distance as the crow flies."""
    if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
        return math.hypot((a.x or 0.0) - (b.x or 0.0), (a.y or 0.0) - (b.y or 0.0))
    north = math.sin(math.radians(b.lat - a.lat) / 2)
    east = math.sin(math.radians(b.lon - a.lon) / 2)
    haversine = north**2 + math.cos(math.radians(a.lat)) * math.cos(math.radians(b.lat)) * east**2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))
