"""Variants of a sound problem of rides, made without checking every row again."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from solver._validation import added_ride_flaws
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.problem import Leg, Problem, Request


def varied(problem: Problem, **fields: object) -> Problem:
    """The problem with other tuples of rows. It counts as one of rides even when it has none yet."""
    twin = copy.copy(problem)
    if "travel" in fields:
        vars(twin).pop("_legs", None)
    vars(twin).update(fields, has_rides=True)
    return twin


def with_request(problem: Problem, request: Request) -> Problem:
    """With the request added, in place of any that has its id."""
    return varied(problem, requests=(*(other for other in problem.requests if other.id != request.id), request))


def with_new_ride(problem: Problem, request: Request, legs: Sequence[Leg]) -> Problem:
    """As `with_request`, for a caller's ride and the trips to and from its ends. Raises `InputError`."""
    if not isinstance(request, Request):
        raise InputError([Fault(message=f"{quoted(request)} is not a Request.", remedy="Give one.")])
    if not isinstance(legs, Sequence) or not all(isinstance(leg, Leg) for leg in legs):
        raise InputError([Fault(table="travel", message="The legs are not a list of Leg objects.", remedy="Give one.")])
    if flaws := added_ride_flaws(problem, request, legs):
        raise InputError(flaws)
    earlier = next((other for other in problem.requests if other.id == request.id), None)
    has_moved = earlier and (earlier.place, earlier.dropoff) != (request.place, request.dropoff)
    if legs or (has_moved and problem.travel):
        ends = {f"request:{request.id}", f"request:{request.id}:dropoff"}
        kept = (leg for leg in problem.travel if leg.origin not in ends and leg.destination not in ends)
        problem = varied(problem, travel=(*(kept if earlier else problem.travel), *legs))
    return with_request(problem, request)
