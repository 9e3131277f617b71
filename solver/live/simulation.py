"""Replaying a problem as a live day, with no knowledge of a request before it is booked (Gilbert 2021, section 6.2)."""

from __future__ import annotations

import math
import random
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from solver._atlas import Atlas, naming
from solver._limits import Limits
from solver._memory import refuse_oversized
from solver._variants import varied
from solver.check import check
from solver.errors import Fault, InputError, InternalError
from solver.live.day import Day
from solver.live.events import Recall
from solver.options import Options, with_rules_of
from solver.plan import Booking, Plan
from solver.problem import Problem, Request
from solver.progress import Progress
from solver.solving import compile_kernels, solve

DEFAULT_SECONDS = 5.0
DEFAULT_LEAD_MIN = 60.0
# Shares of the limit: for the plan made in advance, between bookings, and with hindsight.
_ADVANCE, _BETWEEN, _HINDSIGHT = 0.15, 0.6, 0.25
_REARRANGING = 300
"""Iterations for one answer, where a simulation is to be repeatable."""
_MOST_IMPROVEMENTS = 60
"""With more, each would spend its share of the time on packing."""
_NO_RECALL = 1e6
_SHARE = Limits("a share from 0 to 1", high=1, optional=True)
_LEAD = Limits("a number of minutes from 0 up", optional=True)


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """One simulated day. The figures that are shares of no request at all are None."""

    plan: Plan
    """As it was driven, with its `bookings`."""
    hindsight: Plan
    """The best plan found with every request known in advance."""
    acceptance: float | None
    """The share of the bookings that was accepted."""
    served_share: float | None
    """The share of all requests that was served."""
    value_of_information: float | None
    """The day's cost over the cost with hindsight. Both include a trip of its own for each unserved request."""

    def answer_ms(self, share: float) -> float | None:
        """The time within which that share of the answers came, such as 0.95."""
        times = sorted(booking.answer_ms for booking in self.plan.bookings or ())
        return times[min(len(times), max(1, math.ceil(share * len(times)))) - 1] if times else None


def simulate(
    problem: Problem,
    options: Options | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    *,
    dynamism: float | None = None,
    lead_time_min: float | None = None,
) -> Simulation:
    """Book that share of the rides during the day, the lead time before their earliest pickups; or use `booked_at`.

    The options' limits are for all the searches together. To give up, raise an exception in `on_progress`.
    """
    options = options or Options()
    problem = options.applied_to(problem)
    refuse_oversized(problem, options.threads)
    calls = _calls(problem, options.seed, dynamism, lead_time_min)
    compile_kernels(problem, on_progress=on_progress)
    began = time.monotonic()

    def report(fraction: float) -> None:
        if on_progress:
            on_progress(Progress(phase="searching", fraction=fraction, elapsed_s=time.monotonic() - began))

    driven = _driven(problem, calls, options, report)
    if faults := check(problem, driven).faults:
        raise InternalError(f"The simulated day breaks a rule: {faults[0]}")
    hindsight = solve(
        problem, _share(options, _HINDSIGHT), should_stop=_asking(report, 1 - _HINDSIGHT), starts=[driven]
    )
    if on_progress:
        on_progress(Progress(phase="done", fraction=1.0, elapsed_s=time.monotonic() - began, plan=driven))
    return Simulation(
        plan=driven,
        hindsight=hindsight,
        acceptance=_ratio(sum(booking.accepted for booking in driven.bookings or ()), len(calls)),
        served_share=_ratio(len(problem.requests) - len(driven.unserved), len(problem.requests)),
        value_of_information=_ratio(_whole_cost(problem, driven), _whole_cost(problem, hindsight)),
    )


def _asking(report: Callable[[float], None], fraction: float) -> Callable[[], bool]:
    """A `should_stop` that gives the caller the chance to raise, without the cost of plans for it to watch."""

    def should_stop() -> bool:
        report(fraction)
        return False

    return should_stop


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def _calls(problem: Problem, seed: int, dynamism: float | None, lead: float | None) -> list[tuple[float, Request]]:
    """The requests that are booked during the day, each with its moment, in that order."""
    _check(problem, dynamism, lead)
    if dynamism is None:
        calls = [(request.booked_at, request) for request in problem.requests if request.booked_at is not None]
    else:
        drawn = random.Random(seed).sample(problem.requests, round(dynamism * len(problem.requests)))
        atlas, lead = Atlas(problem), DEFAULT_LEAD_MIN if lead is None else lead
        calls = [(max(0.0, atlas.earliest_pickup(request) - lead), request) for request in drawn]
    return sorted(calls, key=lambda call: call[0])


def _check(problem: Problem, dynamism: float | None, lead: float | None) -> None:
    if not problem.has_rides:
        raise InputError([Fault(message="Only rides can be simulated.", remedy="Give each request a drop-off.")])
    complaints = {"dynamism": _SHARE.complaint(dynamism), "lead_time_min": _LEAD.complaint(lead)}
    faults = [
        Fault(table="options", column=key, message=c.message, remedy=c.remedy) for key, c in complaints.items() if c
    ]
    if dynamism is None and lead is not None:
        message, remedy = "Without a dynamism, rides are booked at their booked_at.", "Give a dynamism too."
        faults.append(Fault(table="options", column="lead_time_min", message=message, remedy=remedy))
    if faults:
        raise InputError(faults)


def _driven(
    problem: Problem, calls: Sequence[tuple[float, Request]], options: Options, report: Callable[[float], None]
) -> Plan:
    later = {request.id for _, request in calls}
    known = varied(problem, requests=tuple(request for request in problem.requests if request.id not in later))
    first = _ADVANCE if calls else _ADVANCE + _BETWEEN
    plan = solve(known, _share(options, first if known.requests else 0.0), should_stop=_asking(report, 0.0))
    day = Day.start(known, plan, recall_min=_NO_RECALL)
    effort = Options(seed=options.seed, iterations=None if options.iterations is None else _REARRANGING)
    every = math.ceil(len(calls) / _MOST_IMPROVEMENTS)
    bookings, between = [], _share(options, _BETWEEN * every / max(1, len(calls)))
    for number, (moment, request) in enumerate(calls):
        report(_ADVANCE + _BETWEEN * number / len(calls))
        began = time.perf_counter()
        day, offer = day.advance(moment).book(request, effort, promise=False)
        answer_ms = (time.perf_counter() - began) * 1000
        bookings.append(Booking(id=request.id, booked_min=moment, accepted=offer.ok, answer_ms=answer_ms))
        if (number + 1) % every == 0:
            day = day.improve(between)
    plan, place = day.report(Recall(at_min=0)).plan(), {request.id: at for at, request in enumerate(problem.requests)}
    options = with_rules_of(problem, options)
    return replace(plan, bookings=bookings, options=options, unserved=sorted(plan.unserved, key=lambda r: place[r.id]))


def _share(options: Options, share: float) -> Options:
    seconds, iterations = options.time_limit_s, options.iterations
    if seconds is None and iterations is None:
        seconds = DEFAULT_SECONDS
    return replace(
        options, time_limit_s=seconds and seconds * share, iterations=iterations and round(iterations * share)
    )


def _whole_cost(problem: Problem, plan: Plan) -> float:
    """A refusal must not pass for a saving, so each costs the cheapest round trip from a depot (section 6.2.3)."""
    atlas, cost = Atlas(problem), plan.objective
    for entry in plan.unserved:
        trips = []
        for row in problem.vehicles:
            stops = [naming(*stop) for stop in (("start", row.depot), ("pickup", entry.id), ("dropoff", entry.id))]
            km, minutes = map(math.fsum, zip(*map(atlas.leg, stops, [*stops[1:], stops[0]]), strict=True))
            minutes += 2 * atlas.requests[entry.id].service_min * problem.settings.price_service
            trips.append(km * row.km_price + minutes * row.minute_price)
        cost += min(trips)
    return cost
