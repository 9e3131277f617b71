"""The one door to a running day. numba is imported only by the steps that plan."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from solver._limits import TIME
from solver._variants import varied
from solver._wording import clock, quoted
from solver.errors import Fault, InputError
from solver.live import record, storage
from solver.live.events import Event
from solver.live.fleet import with_spares
from solver.live.nouns import Alert, DayRide, DayVehicle, LogEntry, Offer
from solver.live.problems import with_new_ride, with_request
from solver.live.state import ACCEPTED, REFUSED, UNPLACED, Fate, State
from solver.live.whereabouts import place_now
from solver.options import Options
from solver.plan import Plan
from solver.problem import Leg, Place, Problem, Request
from solver.solving import compile_kernels

if TYPE_CHECKING:
    from solver.live.booking import Answer

_ANSWER = Options(time_limit_s=0.005)
_IMPROVEMENT_S = 1.0


class Day:
    """A day of rides at one moment. It never changes: each step returns a new day, so threads can share one.

    What has happened and the leg that each vehicle is on are fixed. Bad input raises `InputError`.
    """

    def __init__(self, origin: Problem, state: State) -> None:
        """Use `start` or `from_dict`."""
        self._origin, self._state = origin, state

    @classmethod
    def start(
        cls,
        problem: Problem,
        plan: Plan,
        *,
        now_min: float = 0.0,
        charging: str | None = None,
        recall_min: float | None = None,
    ) -> Day:
        """The day as if it had run on the plan up to `now_min`, under the plan's policy or another.

        A vehicle with nothing left to do stays out, free for bookings, and is back at its depot by `recall_min`. That
        is by default the end of the last shift or, where shifts have none, of the plan's last route.
        """
        if not isinstance(problem, Problem) or not isinstance(plan, Plan):
            raise InputError([Fault(message="A day needs a Problem and a Plan.", remedy="Give both.")])
        if (problem.requests and not problem.has_rides) or any(site.candidates for site in problem.sites):
            raise InputError([Fault(message="A live day is only for rides.", remedy="Give each request a drop-off.")])
        _check_time("now_min", now_min)
        _check_time("recall_min", recall_min or 0.0)
        # The plan is checked under the policy that it was made with, whatever the day's.
        plan = replace(plan, options=replace(plan.options, charging=plan.options.charging or problem.settings.charging))
        rules = varied(
            replace(plan.options, charging=charging or plan.options.charging).applied_to(problem), has_rides=True
        )
        compile_kernels(rules)
        from solver.live.starting import started

        return cls(problem, started(rules, plan, float(now_min), recall_min))

    @classmethod
    def from_dict(cls, problem: Problem, data: Mapping[str, Any]) -> Day:
        """The day that `to_dict` was called on, given the problem that it was started with."""
        return cls(problem, storage.state_from_dict(problem, data))

    def to_dict(self) -> dict[str, Any]:
        """All but that problem, as plain values for strict JSON."""
        return storage.state_to_dict(self._state, self._origin)

    @property
    def problem(self) -> Problem:
        """With the day's policy and all requests so far, whose pickup windows are those promised."""
        return self._state.problem

    @property
    def now_min(self) -> float:
        """The present moment."""
        return self._state.now

    @property
    def recall_min(self) -> float:
        """See `start`."""
        return self._state.recall

    @property
    def vehicles(self) -> tuple[DayVehicle, ...]:
        """With those that stand by."""
        return self._state.vehicles

    @cached_property
    def rides(self) -> tuple[DayRide, ...]:
        """One for each request."""
        return tuple(record.rides_of(self._state))

    @property
    def alerts(self) -> tuple[Alert, ...]:
        """Those that are open, the oldest first."""
        return self._state.alerts

    @property
    def log(self) -> tuple[LogEntry, ...]:
        """The oldest first."""
        return self._state.log

    @property
    def site_outages(self) -> dict[str, float]:
        """For each site that is out of service, when it works again, or `math.inf`."""
        return {site: until for site, until in self._state.outages.items() if until > self.now_min}

    @property
    def vehicle_places(self) -> dict[str, Place]:
        """Where each vehicle is, taking legs for straight lines."""
        return {vehicle.id: place_now(self._state, vehicle) for vehicle in self.vehicles}

    def plan(self) -> Plan:
        """As driven and as planned. It passes `check` against `problem` unless an event has upset a route."""
        return record.plan_of(self._state)

    def advance(self, now_min: float) -> Day:
        """The day at a later moment, with all gone as planned."""
        _check_time("now_min", now_min, self.now_min)
        return self._with(self._state.but(now=float(now_min)))

    def offer(self, request: Request, options: Options | None = None, *, legs: Sequence[Leg] = ()) -> Offer:
        """What a caller could be promised. Nothing is booked.

        The options' limits and seed are for rearranging other rides, if that is needed; by default it takes a few
        milliseconds. `legs` are known trips to and from the ride's ends, as in `Problem.travel`.
        """
        return self._answer(request, options, legs, promises=True)[1].offer

    def book(
        self, request: Request, options: Options | None = None, *, legs: Sequence[Leg] = (), promise: bool = True
    ) -> tuple[Day, Offer]:
        """Take the ride if it fits, and otherwise note its refusal. Without a `promise` it keeps its own windows.

        The id is new, or that of a ride which was refused or is unplaced. An unplaced one stays so if it does not fit.
        """
        state, (offer, vehicles) = self._answer(request, options, legs, promises=promise)
        name, was = f"Ride {quoted(request.id)}", self._state.fates.get(request.id)
        if offer.ok:
            state = state.but(problem=with_request(state.problem, offer.request))
            state = with_spares(state.with_vehicles(vehicles)).with_fate(request.id, ACCEPTED)
            pickup = f"{clock(round(offer.pickup_min or 0.0))} by vehicle {quoted(offer.vehicle)}"
            return self._with(state.with_entry("booking", f"{name} was booked, with pickup at {pickup}.")), offer
        is_owed = was is not None and was.status == UNPLACED
        state = self._state if is_owed else state.with_fate(request.id, REFUSED, offer.reason, offer.cause)
        return self._with(state.with_entry("refusal", f"{name} was refused. {offer.reason}")), offer

    def report(self, event: Event) -> Day:
        """The day repaired after the event. Whatever can no longer be kept is among its `alerts`."""
        compile_kernels(self.problem)
        from solver.live.reporting import with_event

        return self._with(with_event(self._state, event))

    def dismiss(self, alert_id: int) -> Day:
        """Close an alert that the dispatcher has dealt with. An unplaced ride has to be booked anew or cancelled."""
        alert = next((alert for alert in self.alerts if alert.id == alert_id), None)
        if alert is None:
            raise InputError([Fault(message=f"No alert {quoted(alert_id)} is open.")])
        if alert.kind == UNPLACED:
            message = f"Ride {quoted(alert.ride)} is still owed its trip."
            raise InputError([Fault(message=message, remedy="Book it for another time, or cancel it.")])
        state = self._state.but(alerts=tuple(other for other in self.alerts if other is not alert))
        return self._with(state.with_entry("event", f"Dealt with: {alert.message}"))

    def improve(self, options: Options | None = None, *, from_min: float | None = None) -> Day:
        """A day that places an unplaced ride or costs less, or else this very one. By default it searches for 1 s.

        Nothing changes before `from_min`, so on a running clock the result stays good until then.
        """
        _check_time("from_min", self.now_min if from_min is None else from_min, self.now_min)
        compile_kernels(self.problem)
        from solver.live.improving import improved

        later = self._state.but(now=max(self.now_min, from_min or 0.0))
        found = improved(later, _limited(options, Options(time_limit_s=_IMPROVEMENT_S)))
        if found is later:
            return self
        entries = (replace(entry, at_min=self.now_min) for entry in found.log[len(self.log) :])
        return self._with(found.but(now=self.now_min, log=(*self.log, *entries)))

    def _answer(
        self, request: Request, options: Options | None, legs: Sequence[Leg], *, promises: bool
    ) -> tuple[State, Answer]:
        """With the state in which the request is known, but in no vehicle."""
        problem, was = with_new_ride(self.problem, request, legs), self._state.fates.get(request.id)
        if was and was.status not in (REFUSED, UNPLACED):
            message = f"The day has a ride {quoted(request.id)} already."
            raise InputError([Fault(table="requests", column="id", message=message, remedy="Give another id.")])
        compile_kernels(problem)
        from solver.live.booking import answer, as_asked, with_promise

        fate = Fate(UNPLACED, booked_min=was.booked_min if was and was.status == UNPLACED else self.now_min)
        state = self._state.but(problem=problem, fates={**self._state.fates, request.id: fate})
        found = answer(state, as_asked(state, request) if promises else request, _limited(options, _ANSWER))
        return state, found._replace(offer=with_promise(state, found.offer)) if promises else found

    def _with(self, state: State) -> Day:
        return Day(self._origin, state)


def _limited(options: Options | None, usual: Options) -> Options:
    if options is None:
        return usual
    if not isinstance(options, Options):
        raise InputError([Fault(message=f"{quoted(options)} is not an Options.", remedy="Give one, or None.")])
    has_limit = options.time_limit_s is not None or options.iterations is not None
    return options if has_limit else replace(usual, seed=options.seed)


def _check_time(name: str, value: float, earliest: float = 0.0) -> None:
    if complaint := TIME.complaint(value):
        raise InputError([Fault(column=name, message=complaint.message, remedy=complaint.remedy)])
    if value < earliest:
        message = f"{clock(value)} has passed: it is {clock(math.ceil(earliest * 60) / 60)}."
        raise InputError([Fault(column=name, message=message, remedy="A day only moves forward.")])
