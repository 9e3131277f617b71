"""Adding a caller's ride to a day's problem."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from solver._validation import added_ride_flaws
from solver._variants import varied
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.problem import DROPOFF_SUFFIX, Leg, Problem, Request


def ends_of(requests: Iterable[Request]) -> set[str]:
    """Their pickups and drop-offs, as a `Leg` names them."""
    return {f"request:{request.id}{end}" for request in requests for end in ("", DROPOFF_SUFFIX)}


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
        ends = ends_of([request])
        kept = (leg for leg in problem.travel if leg.origin not in ends and leg.destination not in ends)
        problem = varied(problem, travel=(*(kept if earlier else problem.travel), *legs))
    return with_request(problem, request)
