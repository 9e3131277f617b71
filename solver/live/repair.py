"""Giving vehicles a future that they can drive again, after an event has changed their present.

A vehicle first looks after those on board, if need be at the cost of its limits. It then keeps as many of its other
rides as it can, and the rest are offered to the whole fleet.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from solver._wording import quoted
from solver.live.anchors import Anchor, can_set_off, free_anchor, present_anchor, reserve_kwh
from solver.live.booking import answer, with_promise
from solver.live.breaches import with_breaches
from solver.live.fleet import carrier_of, with_spares
from solver.live.halting import halted
from solver.live.nouns import Alert, DayVehicle
from solver.live.replanning import Replanner
from solver.live.rest import Easing
from solver.live.state import ACCEPTED, TOLERANCE, UNPLACED, State
from solver.live.timetable import standing_by
from solver.options import Options
from solver.plan import Stop
from solver.search.solution import Solution

_RESERVE_SHARES = (1.0, 0.75, 0.5, 0.25, 0.0)
_LATENESS = (0.0, 5.0, 15.0, 30.0, 60.0, 180.0, math.inf)
EFFORT = Options(iterations=1500)
"""For each ride that has lost its place."""


def repaired(before: State, state: State, keys: Sequence[str], orphans: Sequence[str] = ()) -> State:
    """With these vehicles mended and the orphans placed, or put before the dispatcher. `before` is before the event."""
    orphans = list(orphans)
    for key in keys:
        state, lost = _mended(state, key)
        state, orphans = with_breaches(before, state, key), orphans + lost
    for ride in sorted(orphans, key=lambda ride: _urgency(state, ride)):
        state = _rehoused(state, ride)
    return state


def _urgency(state: State, ride: str) -> float:
    request = state.atlas.requests[ride]
    return min(request.latest, request.dropoff_latest)


def rides_ahead(stops: Sequence[Stop]) -> list[str]:
    """The ids of the rides that begin among the stops."""
    return [stop.id for stop in stops if stop.kind == "pickup"]


def _mended(state: State, key: str) -> tuple[State, list[str]]:
    """The state with the vehicle's new timetable, and the rides that this leaves out."""
    anchor = present_anchor(state, state.vehicle(key))
    if anchor is None or not anchor.ahead:
        return state, []
    rides = rides_ahead(anchor.ahead)
    is_sound = can_set_off(state, anchor) and (anchor.kwh is None or anchor.kwh >= reserve_kwh(anchor.row) - TOLERANCE)
    must_drive = anchor.has_left or state.problem.settings.exclusive_ends
    if is_sound and anchor.vehicle.out_min is None and (rides or must_drive) and (whole := _retimed(state, anchor)):
        return state.with_vehicles([whole]), []
    bare = _without_rides(state, anchor) if must_drive and can_set_off(state, anchor) else None
    if bare is None and anchor.has_left:
        return halted(state, anchor.vehicle, "has not the charge to reach a charger or its depot")
    return _with_what_fits(state.with_vehicles([bare or standing_by(anchor)]), key, anchor.ahead)


def _retimed(state: State, anchor: Anchor, easing: Easing | None = None) -> DayVehicle | None:
    """With all its rides in their order, and the chargers placed anew if they have to be."""
    replanner = Replanner(state, [anchor], easing=easing or Easing())
    found = replanner.mended(replanner.present.tours)
    if found.absent and easing:
        found = replanner.inserted() or found  # another order of drop-offs
    return _only_vehicle(replanner, found) if not found.absent else None


def _only_vehicle(replanner: Replanner, solution: Solution) -> DayVehicle | None:
    is_driven = bool(solution.tours) and solution.cost < math.inf
    return next(iter(replanner.changes(solution, retimes=True) or ()), None) if is_driven else None


def _without_rides(state: State, anchor: Anchor) -> DayVehicle | None:
    """With only those on board, and let off as little as will do."""
    fixed = anchor.vehicle.stops[: anchor.position + 1]
    ahead = [
        stop for stop in anchor.ahead if stop.kind == "end" or (stop.kind == "dropoff" and stop.id in anchor.aboard)
    ]
    anchor = anchor._replace(vehicle=replace(anchor.vehicle, stops=(*fixed, *ahead)))
    return next(filter(None, (_retimed(state, anchor, easing) for easing in _easings(state, anchor))), None)


def _easings(state: State, anchor: Anchor) -> Iterator[Easing]:
    """First time and the charge at the end, then the reserve, and last the rule against charging with passengers.

    A vehicle that has to use its reserve gets it back at a charger, if it can reach one.
    """
    row, is_barred = anchor.row, bool(anchor.aboard) and not state.problem.settings.charge_with_passengers
    shares = _RESERVE_SHARES if reserve_kwh(row) else (1.0,)
    least_ends = (row.reserve_soc_pct, 0.0) if reserve_kwh(row) else (0.0,)
    for aboard, least_end, share in product((False, True) if is_barred else (False,), least_ends, shares):
        if _retimed(state, anchor, Easing(math.inf, share, least_end, aboard)):
            yield from (Easing(minutes, share, end, aboard) for minutes in _LATENESS for end in (100.0, least_end))


def _with_what_fits(state: State, key: str, former: Sequence[Stop]) -> tuple[State, list[str]]:
    """Give the vehicle back its former rides in their former order, one after the other, leaving out what fails."""
    vehicle, rides = state.vehicle(key), rides_ahead(former)
    anchor = free_anchor(state, vehicle) if vehicle.out_min is None else None
    if anchor is None or not rides:
        return state, rides
    replanner = Replanner(state, [anchor], [state.atlas.requests[ride] for ride in rides])
    stops = [stop for stop in former if stop.kind != "dropoff" or stop.id in rides or stop.id in anchor.aboard]
    kept: list[str] = []
    best = None
    for ride in rides:
        tour = replanner.core.tour(0, stops, [*kept, ride])
        found = replanner.mended([tour] if tour else [])
        if found.absent == len(rides) - len(kept) - 1 and found.cost < math.inf:
            kept, best = [*kept, ride], found
    if best is None or (whole := _only_vehicle(replanner, best)) is None:
        return state, rides
    return state.with_vehicles([whole]), [ride for ride in rides if ride not in kept]


def _rehoused(state: State, ride: str) -> State:
    offer, vehicles = answer(state, state.atlas.requests[ride], EFFORT)
    if offer.ok:
        return placed(state, ride, vehicles)
    message = f"Ride {quoted(ride)} can no longer be kept. {offer.reason} Book it for another time, or cancel it."
    others = with_promise(state, offer).alternatives
    alert = Alert(id=0, raised_min=state.now, kind=UNPLACED, message=message, ride=ride, alternatives=others)
    return state.with_fate(ride, UNPLACED, offer.reason, offer.cause).with_alert(alert)


def placed(state: State, ride: str, vehicles: Sequence[DayVehicle]) -> State:
    """With a ride that had lost its place in one of these vehicles."""
    carrier, _ = carrier_of(vehicles, ride)
    state = with_spares(state.with_vehicles(vehicles)).with_fate(ride, ACCEPTED)
    return state.with_entry("event", f"Ride {quoted(ride)} is now with vehicle {quoted(carrier.id)}, as promised.")
