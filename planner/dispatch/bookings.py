"""Answering a caller. It happens in the web process, so that no queue of solves stands in the way."""

from __future__ import annotations

import math
from itertools import count

from planner.dispatch import kernels, store
from planner.dispatch.details import load_things, offer_json
from planner.dispatch.errors import Conflict
from planner.dispatch.receipts import Answer, Call
from planner.dispatch.roads import legs_for
from planner.scenarios.places import Json
from solver import Day, Fault, InputError, Options, Place, Request
from solver._wording import listed, quoted

OFFERING = Options(time_limit_s=0.15)
CONFIRMING = Options(time_limit_s=0.4)
"""Longer, so that what an offer found by rearranging rides is found again."""


def offer(day_id: int, fields: Json) -> Json:
    """What could be promised for the fields of a `RequestSerializer`. Nothing is held."""
    kernels.require()
    row, day = store.present(day_id)
    store.refuse_if_ended(row)
    request = _request(day, fields)
    answer = offer_json(day.offer(request, OFFERING, legs=legs_for(row, day, request)))
    # A new ride gets its id when it is booked: another dispatcher may take the next one first.
    for one in (answer, *answer["alternatives"]):
        one["request"]["id"] = fields["id"]
    return answer


def book(day_id: int, fields: Json, call: Call) -> Answer:
    """Take the ride of a `BookingSerializer`, or note its refusal."""

    def step(before: store.Present) -> tuple[Day, Answer]:
        kernels.require()
        row, day = before
        if fields["alert"] is not None and not _is_open(day, fields["alert"]):
            raise Conflict("That alert has been dealt with meanwhile. Nothing was booked.")
        owed = next((a.ride for a in day.alerts if a.id == fields["alert"] and a.kind == "unplaced"), None)
        request = _request(day, fields | {"id": fields["id"] or owed})
        day, made = day.book(request, CONFIRMING, legs=legs_for(row, day, request))
        if not made.ok:
            detail = f"Not booked: the ride does not fit as the day is now. {made.reason}"
            return day, Answer(409, {"detail": detail} | offer_json(made))
        return day.dismiss(fields["alert"]) if _is_open(day, fields["alert"]) else day, Answer(201, offer_json(made))

    return store.change(day_id, step, call)


def _is_open(day: Day, alert_id: int | None) -> bool:
    return any(alert.id == alert_id for alert in day.alerts)


def _request(day: Day, fields: Json) -> Request:
    request = Request(
        id=fields["id"] or _next_id(day),
        place=Place(**fields["pickup"]),
        dropoff=Place(**fields["dropoff"]),
        earliest=fields["earliest_min"],
        latest=_deadline(fields["latest_min"]),
        dropoff_earliest=fields["dropoff_earliest_min"],
        dropoff_latest=_deadline(fields["dropoff_latest_min"]),
        **{name: fields[name] for name in ("name", "company", "service_min", "max_ride_min", "weight_kg", "load")},
    )
    things = load_things(day.problem)
    if not any(request.load.values()) and "" not in things:
        # Plain room has no limit in such a fleet, so a vehicle could be filled beyond its seats.
        remedy = f"Give an amount of {listed(map(quoted, things))}."
        raise InputError([Fault(column="load", message="The ride takes no room.", remedy=remedy)])
    return request


def _deadline(minutes: float | None) -> float:
    return math.inf if minutes is None else minutes


def _next_id(day: Day) -> str:
    taken = {request.id for request in day.problem.requests}
    return next(key for number in count(1) if (key := f"B{number}") not in taken)
