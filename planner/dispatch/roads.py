"""The road legs of a caller's places, for a day whose plan was made by road."""

from __future__ import annotations

from planner.dispatch.errors import Unavailable
from planner.dispatch.models import LiveDay
from planner.roads.errors import RoadsError
from planner.roads.points import places_of
from planner.roads.survey import legs_between
from solver import Day, Fault, InputError, Leg, Place, Request
from solver._atlas import leg_end
from solver._validation import added_ride_flaws
from solver.problem import DROPOFF_SUFFIX

TIMEOUT_S = 3.0
"""A caller is waiting."""


def legs_for(row: LiveDay, day: Day, request: Request) -> list[Leg]:
    """Raises `Unavailable` in an outage, and `InputError` for a place off the roads."""
    if not row.roads or request.dropoff is None or _has_its_legs(day, request):
        return []
    if flaws := added_ride_flaws(day.problem, request, ()):
        raise InputError(flaws)
    pickup, dropoff = _ends(request.id)
    try:
        legs, cut_off = legs_between({pickup: request.place, dropoff: request.dropoff}, _places_ahead(day), TIMEOUT_S)
    except RoadsError as error:
        raise Unavailable(f"This day goes by road, so no ride can be offered or booked for now. {error}") from error
    if cut_off:
        nouns = {pickup: "pickup", dropoff: "drop-off"}
        raise InputError(
            Fault(message=f"The {nouns[end]} is {why}.", remedy="Choose a place on a road.")
            for end, why in cut_off.items()
        )
    return legs


def _ends(ride: str) -> tuple[str, str]:
    return f"request:{ride}", f"request:{ride}{DROPOFF_SUFFIX}"


def _has_its_legs(day: Day, request: Request) -> bool:
    """An unplaced ride has been among the places ahead all along."""
    wanted = request.id, request.place, request.dropoff
    unplaced = (ride.request for ride in day.rides if ride.status == "unplaced")
    return any((known.id, known.place, known.dropoff) == wanted for known in unplaced)


def _places_ahead(day: Day) -> dict[str, Place]:
    """Those that a vehicle can still drive to or from. Legs to all others would only swell the stored day."""
    ends = {end for ride in day.rides if ride.status == "unplaced" for end in _ends(ride.request.id)}
    for vehicle in day.vehicles:
        left_behind = sum(stop.depart_min < day.now_min for stop in vehicle.stops)
        ends.update(map(leg_end, vehicle.stops[max(0, left_behind - 1) :]))
    places = places_of(day.problem)
    return {end: place for end, place in places.items() if end in ends or not end.startswith("request:")}
