"""Whether a day that was read from outside is one that could have been written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import get_args, get_type_hints

from solver._atlas import NOUNS
from solver._limits import is_number
from solver._validation import added_ride_flaws
from solver._wording import quoted
from solver.live.state import ACCEPTED, CANCELLED, NO_SHOW, REFUSED, STRANDED, TOLERANCE, UNPLACED, State
from solver.problem import Leg, Problem, Request

_LARGEST = 1e18  # delays add up, so a day's times may pass the limit on input
_SIGNED = ("lat", "lon", "x", "y", "elevation_m", "arrive_kwh", "depart_kwh")
_STATUSES = (ACCEPTED, UNPLACED, STRANDED, REFUSED, CANCELLED, NO_SHOW)


def troubles(origin: Problem, state: State, requests: list[Request], legs: list[Leg]) -> Iterator[str]:
    """What is wrong with the state, whose problem is the origin with these requests and legs. Take only the first."""
    for request in requests:
        yield from map(str, added_ride_flaws(origin, request, ()))
    times = {"now_min": state.now, "recall_min": state.recall}
    times |= {f"the outage of {site}": until for site, until in state.outages.items() if until != float("inf")}
    yield from (f"{name} is {quoted(value)}" for name, value in times.items() if not _fits(name, value, (float,)))
    for record in _records(state, legs):
        for name, kinds in _plain_fields(type(record)).items():  # type: ignore[arg-type]
            if not _fits(name, value := getattr(record, name), kinds):
                yield f"{name} is {quoted(value)}"
    yield from _broken_links(state)


def _records(state: State, legs: list[Leg]) -> Iterator[object]:
    yield from (*legs, *state.fates.values(), *state.holds.values(), *state.standstills.values(), *state.log)
    for vehicle in state.vehicles:
        yield from (vehicle, *vehicle.stops, *filter(None, [vehicle.halted_at]))
    for alert in state.alerts:
        yield from (alert, *alert.alternatives, *filter(None, [alert.place]))


@cache
def _plain_fields(record: type) -> dict[str, tuple[type, ...]]:
    """The types that each field of text or numbers is declared with."""
    declared = {name: get_args(hint) or (hint,) for name, hint in get_type_hints(record).items()}
    return {name: kinds for name, kinds in declared.items() if kinds[0] in (str, int, float)}


def _fits(name: str, value: float, kinds: tuple[type, ...]) -> bool:
    if is_number(value) and (float in kinds or type(value) in kinds):
        return (-_LARGEST if name in _SIGNED else -TOLERANCE) <= value <= _LARGEST
    return type(value) in kinds


def _broken_links(state: State) -> Iterator[str]:
    lengths = {vehicle.id: len(vehicle.stops) for vehicle in state.vehicles}
    if len(lengths) < len(state.vehicles) or len(state.fates) < len(state.problem.requests):
        yield "a vehicle or ride is there twice"
    for vehicle in state.vehicles:
        if vehicle.row not in state.rows or not vehicle.stops or vehicle.stops[0].kind != "start":
            yield f"vehicle {quoted(vehicle.id)} has no row or no start"
        if len(vehicle.stops) > 1 and not vehicle.halted_at and vehicle.stops[-1].kind != "end":
            yield f"vehicle {quoted(vehicle.id)} has no end"
    stops = Counter((stop.kind, stop.id) for vehicle in state.vehicles for stop in vehicle.stops)
    for kind, key in stops:
        if kind not in NOUNS or key not in state.atlas.rows[NOUNS[kind]]:
            yield f"there is no place for the {kind} at {quoted(key)}"
    for ride, fate in state.fates.items():
        is_driven = stops["pickup", ride] and stops["dropoff", ride]
        if fate.status not in _STATUSES or (fate.status == ACCEPTED and not is_driven):
            yield f"ride {quoted(ride)} cannot be {quoted(fate.status)}"
    for key, held in (*state.holds.items(), *state.standstills.items()):
        if key not in lengths or getattr(held, "share", 0) > 1:
            yield f"vehicle {quoted(key)} cannot be held there"
