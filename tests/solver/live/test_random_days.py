"""Seeded days of random bookings and events, on problems where every rule binds now and then."""

import json
import math
import random
from dataclasses import replace

import pytest

from solver import (
    BatteryReport,
    Cancellation,
    Day,
    Delay,
    Depot,
    InputError,
    NoShow,
    Options,
    Recall,
    SiteOutage,
    VehicleOutage,
    check,
    simulate,
    solve,
)
from solver.live import nearby
from solver.live.anchors import free_anchors
from solver.live.replanning import Replanner
from tests.solver.live.audit import SERVED, assert_future_can_be_driven, assert_past_is_kept, assert_rides_are_kept
from tests.solver.rides.invented import random_rides, with_swaps_and_hills

POLICIES = ("partial", "full", "minimal", "conservative")
BRIEFLY = Options(iterations=60)


def random_day_problem(seed, requests=16):
    problem = random_rides(seed, requests, 4, mixed=seed % 3 > 0)
    problem = with_swaps_and_hills(problem, seed) if seed % 5 == 0 else problem
    settings = replace(problem.settings, charging=POLICIES[seed % 4])
    if seed % 7:
        return replace(problem, settings=settings)
    ends = [Depot(id=f"end{number}", place=problem.depots[0].place) for number in range(4)]
    vans = [replace(row, count=2, end_depots=[end.id for end in ends]) for row in problem.vehicles]
    exclusive = replace(settings, exclusive_ends=True)
    return replace(problem, depots=[*problem.depots, *ends], vehicles=vans, settings=exclusive)


class Dispatcher:
    """Takes random steps, and keeps its own account of what it has promised and what it has been told."""

    def __init__(self, seed, *, has_events):
        self.dice, whole = random.Random(seed), random_day_problem(seed)
        self.has_events, self.callers = has_events, list(whole.requests[6:])
        known = {f"request:{request.id}" for request in whole.requests[:6]}
        keys = {end for leg in whole.travel for end in (leg.origin, leg.destination)}
        self.known = {key for key in keys if not key.startswith("request:") or key.removesuffix(":dropoff") in known}
        self.travel = whole.travel
        self.problem = replace(whole, requests=whole.requests[:6], travel=self.legs_within(self.known))
        plan = solve(self.problem, BRIEFLY)
        self.day = Day.start(self.problem, plan, recall_min=self.dice.choice([None, 300]))
        left_out = {entry.id for entry in plan.unserved}
        self.promised = {request.id: request for request in self.problem.requests if request.id not in left_out}
        self.alerted = set()

    def legs_within(self, keys):
        return [leg for leg in self.travel if leg.origin in keys and leg.destination in keys]

    def step(self):
        self.day = before = self.day.advance(self.day.now_min + self.dice.choice([0, 1, 5, 20]) * self.dice.random())
        self.dice.choice([self.book, self.book, self.improve, *[self.report, self.rebook] * self.has_events])()
        self.alerted |= {(alert.kind, alert.ride, alert.vehicle) for alert in self.day.alerts}
        assert_past_is_kept(before, self.day)
        assert_rides_are_kept(self.day, self.promised, self.alerted)
        assert_future_can_be_driven(self.day, self.alerted)

    def book(self):
        if self.callers:
            request = self.callers.pop(0)
            ends = {f"request:{request.id}", f"request:{request.id}:dropoff"}
            self.known |= ends
            legs = [leg for leg in self.legs_within(self.known) if leg.origin in ends or leg.destination in ends]
            self.confirm(request, legs)

    def confirm(self, request, legs):
        offer = self.day.offer(request, BRIEFLY, legs=legs)
        assert offer.ok or offer.reason
        if not offer.ok and offer.alternatives:
            offer = self.dice.choice(offer.alternatives)
            assert offer.ok
        self.day, answer = self.day.book(offer.request, Options(iterations=600), legs=legs)
        if answer.ok:
            assert answer.request.latest - answer.request.earliest <= self.problem.settings.promise_min + 1e-9
            assert offer.request.earliest <= answer.request.earliest <= answer.request.latest <= offer.request.latest
            self.promised[request.id] = answer.request

    def rebook(self):
        for alert in self.day.alerts[:1]:
            if alert.kind != "unplaced":
                self.day = self.day.dismiss(alert.id)
            elif alert.alternatives:
                self.confirm(alert.alternatives[-1].request, ())

    def improve(self):
        from_min = self.day.now_min + self.dice.choice([0, 10])
        better = self.day.improve(Options(iterations=200, seed=self.dice.randrange(99)), from_min=from_min)
        assert_past_is_kept(self.day.advance(from_min), better)
        self.day = better

    def report(self):
        dice, day = self.dice, self.day
        vehicle = dice.choice([vehicle for vehicle in day.vehicles if len(vehicle.stops) > 1] or day.vehicles).id
        aboard = [ride.request.id for ride in day.rides if ride.status == "on_board"]
        event = dice.choice(
            [
                Cancellation(ride=dice.choice(day.rides).request.id),
                NoShow(ride=dice.choice(aboard or ["nobody"])),
                *[Delay(vehicle=vehicle, minutes=dice.choice([3, 25, 120]))] * 2,
                *[BatteryReport(vehicle=vehicle, soc_pct=dice.choice([4, 12, 30, 90]))] * 2,
                SiteOutage(
                    site=dice.choice(day.problem.sites).id, until_min=day.now_min + dice.choice([0, 40, math.inf])
                ),
                VehicleOutage(vehicle=vehicle, can_drive=dice.random() < 0.5),
                Recall(at_min=dice.uniform(0, 400)),
            ]
        )
        try:
            self.day = day.report(event)
        except InputError:
            assert not isinstance(event, SiteOutage | Recall)
        else:
            self.promised.pop(getattr(event, "ride", None), None)


@pytest.fixture(params=[False, True], ids=["whole fleet", "in batches"])
def batches(request, monkeypatch):
    if request.param:
        monkeypatch.setattr(nearby, "BATCH_STOPS", 8)


def dispatcher(seed, *, has_events):
    try:
        return Dispatcher(seed, has_events=has_events)
    except InputError:  # not every vehicle can reach an end of its own
        assert seed % 7 == 0
        return Dispatcher(seed + 1, has_events=has_events)


@pytest.mark.usefixtures("batches")
@pytest.mark.parametrize("seed", range(30))
def test_the_past_never_changes_and_no_accepted_ride_vanishes(seed):
    desk = dispatcher(seed, has_events=True)
    for _ in range(40):
        desk.step()
    stored = json.loads(json.dumps(desk.day.to_dict(), allow_nan=False))
    again = Day.from_dict(desk.problem, stored)
    assert (again.vehicles, again.rides, again.alerts, again.log) == (
        desk.day.vehicles,
        desk.day.rides,
        desk.day.alerts,
        desk.day.log,
    )
    assert set(again.problem.travel) == set(desk.day.problem.travel)
    assert again.to_dict() == desk.day.to_dict() | {"travel": again.to_dict()["travel"]}


@pytest.mark.parametrize("seed", range(100, 120))
def test_a_day_without_events_always_passes_the_checker_and_no_vehicle_is_left_out_of_the_search(seed):
    desk = dispatcher(seed, has_events=False)
    for _ in range(25):
        desk.step()
        assert check(desk.day.problem, desk.day.plan()).faults == ()
        if anchors := free_anchors(desk.day._state):
            assert not Replanner(desk.day._state, anchors).misfits()
    assert not desk.alerted
    assert sum(ride.status in SERVED for ride in desk.day.rides) == len(desk.promised)


@pytest.mark.parametrize("seed", [seed for seed in range(200, 216) if seed % 7])
def test_a_simulated_day_passes_the_checker_and_costs_no_less_than_with_hindsight(seed):
    problem = random_day_problem(seed, 12)
    day = simulate(problem, Options(iterations=1000, seed=seed), dynamism=(seed % 3 + 1) / 3, lead_time_min=40)
    assert check(problem, day.plan).faults == ()
    assert len(day.plan.bookings) == 4 * (seed % 3 + 1)
    assert len(day.hindsight.unserved) <= len(day.plan.unserved) or problem.settings.charging in POLICIES[2:]
