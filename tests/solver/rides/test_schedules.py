"""The schedule of a given order of stops, and its cost, against a mixed-integer program."""

import math
import random
from collections import Counter
from dataclasses import replace

import pytest

from solver import (
    Charger,
    Depot,
    InternalError,
    Place,
    Plan,
    Problem,
    Request,
    Settings,
    Site,
    Unserved,
    Vehicle,
    check,
)
from solver.cores import state_maker
from solver.routing.packing import pack
from solver.routing.timing import timed_route
from solver.search.solution import Tour
from tests.solver.deliveries.invented import CURVES, random_problem
from tests.solver.rides.invented import nodes_of, random_rides, random_stops, with_swaps_and_hills
from tests.solver.rides.naive import least_cost


def scheduler(problem):
    packed = pack(problem)
    state = state_maker(problem)(packed.data, 1, packed.longest)
    return lambda stops: timed_route(packed, state, Tour(0, nodes_of(problem, stops), 0.0), problem.vehicles[0])


def compare(problem, routes, seen):
    """The checker holds each schedule against the rules, and its cost against the program's."""
    schedule = scheduler(problem)
    for stops in routes:
        cost, name = least_cost(problem, problem.vehicles[0], stops), [(kind, row.id) for kind, row in stops]
        if cost == math.inf:
            with pytest.raises(InternalError):
                schedule(stops)
            seen["infeasible"] += 1
            continue
        route, rows = schedule(stops), [row for _, row in stops]
        others = [Unserved(id=request.id, reason="Elsewhere.") for request in problem.requests if request not in rows]
        report = check(problem, Plan(objective=cost, routes=[route], unserved=others))
        assert report.faults == (), name
        assert report.cost == pytest.approx(cost, abs=1e-3), name
        kinds = [stop.kind for stop in route.stops]
        aboard = [kinds[:cut].count("pickup") - kinds[:cut].count("dropoff") for cut in range(len(kinds))]
        waits = [stop.start_min - stop.arrive_min for stop in route.stops]
        seen["several charges"] += kinds.count("charge") > 1
        seen["swap"] += "swap" in kinds
        seen["charge aboard"] += any(kind == "charge" and riders for kind, riders in zip(kinds, aboard, strict=True))
        seen["wait aboard"] += any(wait > 0.01 and riders for wait, riders in zip(waits, aboard, strict=True))
        seen["regeneration"] += any(
            a.depart_kwh < b.arrive_kwh for a, b in zip(route.stops, route.stops[1:], strict=False)
        )


def compare_random(make, seeds):
    seen = Counter()
    for seed in seeds:
        problem, dice = make(seed), random.Random(seed)
        compare(problem, [random_stops(problem, dice) for _ in range(12)], seen)
    return seen


def test_rides_take_the_least_excess_time_together_with_feasible_charging():
    seen = compare_random(lambda seed: random_rides(seed, 5, 3, mixed=False), range(80))
    assert min(seen[case] for case in ("infeasible", "several charges", "charge aboard")) >= 15, seen


@pytest.mark.parametrize("make", [random_rides, random_problem])
def test_swaps_and_the_physical_model_are_exact_for_rides_and_deliveries(make):
    seen = compare_random(lambda seed: with_swaps_and_hills(make(seed, 5, 3, mixed=False), seed), range(60))
    assert min(seen[case] for case in ("several charges", "swap", "regeneration")) >= 10, seen


def shuttle(seed):
    """Eight rides in one van, with windows close around a day that dawdles, so that it must wait with riders."""
    dice, waiting, aboard, events = random.Random(seed), list(range(8)), [], []
    while waiting or aboard:
        if not aboard and dice.random() < 0.7:
            events.append(("site", dice.randrange(3)))
        if waiting and (not aboard or (len(aboard) < 4 and dice.random() < 0.55)):
            aboard.append(waiting.pop())
            events.append(("pickup", aboard[-1]))
        else:
            events.append(("dropoff", aboard.pop(dice.randrange(len(aboard)))))
    places = {event: Place(x=dice.uniform(0, 8), y=dice.uniform(0, 8)) for event in events}
    clock, here, times = 0.0, Place(x=0, y=0), {}
    for event in events:
        there = places[event]
        clock += 1 + math.dist((here.x, here.y), (there.x, there.y)) + dice.choice([0, 0, dice.uniform(0, 12)])
        times[event], here, clock = clock, there, clock + dice.uniform(3, 15) * (event[0] == "site")

    def ride(number):
        on, off = times["pickup", number], times["dropoff", number]
        pickup = {"earliest": max(0.0, on - dice.uniform(0, 10)), "latest": on + dice.uniform(0, 6)}
        dropoff = {"dropoff_earliest": max(0.0, off - dice.uniform(0, 10)), "dropoff_latest": off + dice.uniform(0, 6)}
        ends = {"place": places["pickup", number], "dropoff": places["dropoff", number]}
        limit = (off - on) * dice.uniform(0.93, 1.2)
        return Request(id=f"r{number}", service_min=1, max_ride_min=limit, **ends, **dice.choice([pickup, dropoff]))

    depot, rides = Depot(id="D", place=Place(x=0, y=0)), list(map(ride, range(8)))
    sites = [Site(id=f"s{n}", place=places.get(("site", n), depot.place), charger=str(n % 2)) for n in range(3)]
    problem = Problem(
        depots=[depot],
        vehicles=[Vehicle(id="van", depot="D", battery_kwh=12, consumption_kwh_per_km=0.2, cost_per_hour=30)],
        requests=rides,
        sites=sites,
        chargers=[Charger(id=str(number), curve=curve) for number, curve in enumerate(CURVES)],
        settings=Settings(speed_kmh=60, excess_ride_cost_per_hour=45),
    )
    stops = [(kind, (sites if kind == "site" else rides)[number]) for kind, number in events]
    return problem, [("depot", depot), *stops, ("depot", depot)]


def test_a_shuttle_that_must_wait_does_so_with_the_fewest_on_board():
    seen = Counter()
    for seed in range(120):
        problem, stops = shuttle(seed)
        compare(problem, [stops], seen)
    assert min(seen[case] for case in ("infeasible", "several charges", "wait aboard")) >= 15, seen


def test_waiting_is_kept_from_passengers_even_where_their_time_has_no_price():
    compared = 0
    for seed in range(40):
        problem, stops = shuttle(seed)
        if least_cost(problem, problem.vehicles[0], stops) < math.inf:
            free = problem.with_settings(replace(problem.settings, excess_ride_cost_per_hour=0))
            reports = [check(problem, Plan(objective=0, routes=[scheduler(each)(stops)])) for each in (problem, free)]
            assert reports[1].cost == pytest.approx(reports[0].cost, abs=1e-3), seed
            compared += 1
    assert compared >= 10
