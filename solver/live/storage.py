"""A day as strict JSON of format 1. It holds what differs from the problem that the day was started on."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import astuple, fields, replace
from typing import Any

from solver._leg_ends import leg_ends
from solver._variants import varied
from solver.errors import Fault, InputError
from solver.live.nouns import Alert, DayVehicle, LogEntry, Offer
from solver.live.problems import legs_without
from solver.live.soundness import troubles
from solver.live.state import Fate, Hold, Standstill, State
from solver.plan import Stop
from solver.problem import Leg, Place, Problem, Request

FORMAT = 1
Json = Any

_STOP = tuple(field.name for field in fields(Stop))
_LEG = tuple(field.name for field in fields(Leg))
_DEADLINES = ("latest", "dropoff_latest", "max_ride_min")
_NO_LIMIT = "unlimited"


def state_to_dict(state: State, origin: Problem) -> dict[str, Json]:
    """Times and levels keep all their digits, so that a day goes on exactly as if it had not been stored."""
    problem, known = state.problem, {request.id: request for request in origin.requests}
    changed = [request for request in problem.requests if known.get(request.id) is not request]
    return {
        "format": FORMAT,
        "now_min": state.now,
        "recall_min": state.recall,
        "charging": problem.settings.charging,
        "site_visits": _finite(problem.settings.site_visits),
        "requests": list(map(_request_out, changed)),
        "travel": None if problem.travel is origin.travel else _legs_out(problem, changed),
        "vehicles": [_vehicle_out(vehicle) for vehicle in state.vehicles],
        "fates": [[request.id, *state.fates[request.id]] for request in problem.requests],
        "holds": [[key, *hold] for key, hold in state.holds.items()],
        "standstills": [[key, *held] for key, held in state.standstills.items()],
        "outages": [[key, _finite(until)] for key, until in state.outages.items()],
        "alerts": [_alert_out(alert) for alert in state.alerts],
        "log": [vars(entry).copy() for entry in state.log],
    }


def state_from_dict(origin: Problem, data: Json) -> State:
    """Raises `InputError` if the data is of another format, or of another problem."""
    if not isinstance(data, Mapping) or data.get("format") != FORMAT:
        raise InputError([Fault(message=f"This is not a day of format {FORMAT}.", remedy="Give what to_dict made.")])
    try:
        changed = list(map(_request_in, data["requests"]))
        legs = [Leg(**dict(zip(_LEG, leg, strict=True))) for leg in data["travel"] or ()]
        state = _state_in(origin, data, changed, legs)
        if not (trouble := next(troubles(origin, state, changed, legs), "")):
            return state
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        trouble = repr(error)
    message = f"The day is damaged, or was started on another problem ({trouble})."
    raise InputError([Fault(message=message, remedy="Give the problem that it was started on.")])


def _state_in(origin: Problem, data: Mapping[str, Json], changed: list[Request], legs: list[Leg]) -> State:
    requests = {request.id: request for request in (*origin.requests, *changed)}
    settings = replace(origin.settings, charging=data["charging"], site_visits=_limit(data["site_visits"]))
    rides = tuple(requests[key] for key, *_ in data["fates"])
    problem = varied(origin.with_settings(settings), requests=rides, has_rides=True)
    if data["travel"] is not None:
        problem = varied(problem, travel=(*legs_without(origin.travel, changed), *legs))
    return State(
        problem=problem,
        now=data["now_min"],
        recall=data["recall_min"],
        vehicles=tuple(map(_vehicle_in, data["vehicles"])),
        fates={key: Fate(*fate) for key, *fate in data["fates"]},
        holds={key: Hold(*hold) for key, *hold in data["holds"]},
        standstills={key: Standstill(*held) for key, *held in data["standstills"]},
        outages={key: _limit(until) for key, until in data["outages"]},
        alerts=tuple(map(_alert_in, data["alerts"])),
        log=tuple(LogEntry(**entry) for entry in data["log"]),
    )


def _finite(value: float | None) -> float | str | None:
    return _NO_LIMIT if value == math.inf else value


def _limit(value: Json) -> Json:
    return math.inf if value == _NO_LIMIT else value


def _legs_out(problem: Problem, changed: list[Request]) -> list[Json]:
    ends = set(leg_ends(requests=changed))
    return [list(astuple(leg)) for leg in problem.travel if leg.origin in ends or leg.destination in ends]


def _place_out(place: Place | None) -> Json:
    return place and vars(place).copy()


def _place_in(data: Json) -> Json:
    return None if data is None else Place(**data)


def _request_out(request: Request) -> Json:
    places = {"place": _place_out(request.place), "dropoff": _place_out(request.dropoff), "load": dict(request.load)}
    return vars(request) | places | {name: _finite(getattr(request, name)) for name in _DEADLINES}


def _request_in(data: Json) -> Request:
    places = {name: _place_in(data[name]) for name in ("place", "dropoff")}
    return Request(**data | places | {name: _limit(data[name]) for name in _DEADLINES})


def _vehicle_out(vehicle: DayVehicle) -> Json:
    stops = [[getattr(stop, name) for name in _STOP] for stop in vehicle.stops]
    return vars(vehicle) | {"stops": stops, "halted_at": _place_out(vehicle.halted_at)}


def _vehicle_in(data: Json) -> DayVehicle:
    stops = tuple(Stop(**dict(zip(_STOP, stop, strict=True))) for stop in data["stops"])
    return DayVehicle(**data | {"stops": stops, "halted_at": _place_in(data["halted_at"])})


def _alert_out(alert: Alert) -> Json:
    others: list[Json] = [
        vars(offer) | {"request": _request_out(offer.request), "alternatives": []} for offer in alert.alternatives
    ]
    return vars(alert) | {"place": _place_out(alert.place), "alternatives": others}


def _alert_in(data: Json) -> Alert:
    others = (Offer(**o | {"request": _request_in(o["request"]), "alternatives": ()}) for o in data["alternatives"])
    return Alert(**data | {"place": _place_in(data["place"]), "alternatives": tuple(others)})
