"""Adding a caller's ride to a day's problem."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence

from solver._leg_ends import leg_ends
from solver._validation import added_ride_flaws
from solver._variants import varied
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.problem import Leg, Problem, Request


def legs_without(travel: Iterable[Leg], requests: Iterable[Request]) -> list[Leg]:
    """The legs that neither begin nor end at these rides."""
    ends = set(leg_ends(requests=requests))
    return [leg for leg in travel if leg.origin not in ends and leg.destination not in ends]


def with_request(problem: Problem, request: Request) -> Problem:
    """With the request added, in place of any that has its id.

    It is a copy, by which `storage` tells that it was booked: its legs may be new even if its fields are not.
    """
    others = (other for other in problem.requests if other.id != request.id)
    return varied(problem, requests=(*others, copy.copy(request)))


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
        kept = legs_without(problem.travel, [request]) if earlier else problem.travel
        problem = varied(problem, travel=(*kept, *legs))
    return with_request(problem, request)
