"""No number that a kernel cannot work with gets past the classes, and no problem that is too large for memory."""

import dataclasses
import math
import tracemalloc

import numpy as np
import pytest

import solver
from solver import Charger, Depot, InputError, Leg, Options, Place, Request, Settings, Site, StudyOptions, Vehicle
from solver._memory import least_bytes
from tests.solver import damage
from tests.solver.tiny import PLAN, faults_of, problem

ODD = [math.nan, math.inf, -math.inf, -1, -1e-9, 1e300, 10**400, np.float32("nan"), np.int64(-1), "1"]
RIDE = {"dropoff": Place(x=1, y=1)}
TRIP = {"origin": "depot:D", "destination": "request:A", "km": 1.0, "minutes": 1.0}
BUILDERS = {
    Depot: lambda change: problem(depot=change),
    Vehicle: lambda change: problem(van=change),
    Charger: lambda change: problem(charger=change),
    Site: lambda change: problem(site=change),
    Request: lambda change: problem(request=RIDE | change),
    Settings: lambda change: problem(settings=change),
    Leg: lambda change: problem(travel=[Leg(**TRIP | change)]),
    Place: lambda change: problem(request={"dropoff": Place(**{"x": 1, "y": 1} | change)}),
}


def numeric(kind):
    return [field for field in dataclasses.fields(kind) if "float" in field.type or field.type.startswith("int")]


def shapes(field, number):
    if field.name == "curve":
        return [[(100, number)], [(number, 5), (100, 5)]]
    return [{"kg": number}] if "Mapping" in field.type else [number]


@pytest.mark.parametrize("kind", BUILDERS)
def test_every_numeric_field_refuses_what_a_kernel_cannot_work_with(kind):
    assert numeric(kind)
    for field in numeric(kind):
        for number in (number for number in ODD if isinstance(number, str) or not damage.is_fit(field.name, number)):
            for value in shapes(field, number):
                assert faults_of(BUILDERS[kind], {field.name: value}), (field.name, value)


@pytest.mark.parametrize("kind", [Options, StudyOptions])
def test_every_numeric_option_refuses_them_too(kind):
    for field in numeric(kind):
        for number in (number for number in ODD if (field.name, number) != ("site_visits", math.inf)):
            assert [fault.column for fault in faults_of(kind, **{field.name: number})] == [field.name]


def test_the_numbers_in_a_starting_plan_are_not_used():
    (route,) = PLAN.routes
    odd = {"arrive_min": math.nan, "start_min": -math.inf, "depart_min": -1, "depart_kwh": math.nan}
    stops = [dataclasses.replace(stop, **odd) for stop in route.stops]
    start = dataclasses.replace(PLAN, objective=math.nan, routes=[dataclasses.replace(route, stops=stops)])
    options = Options(iterations=10)
    assert solver.solve(problem(), options, starts=[start]) == solver.solve(problem(), options, starts=[PLAN])


def test_a_fleet_of_a_trillion_costs_no_more_than_one_van():
    options = Options(iterations=10)
    assert solver.solve(problem(van={"count": 10**12}), options).routes == solver.solve(problem(), options).routes


def stops(count, **fields):
    return problem(requests=[Request(id=str(n), place=Place(x=n / 1000, y=0), **fields) for n in range(count)])


def test_a_problem_too_large_for_memory_is_refused_at_every_door(monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_SEARCH_MB", "10")
    deliveries, rides = stops(1022), stops(511, **RIDE)
    doors = [
        lambda: solver.solve(deliveries),
        lambda: solver.charge_routes(deliveries, [("van", ["1"])]),
        lambda: solver.simulate(rides, dynamism=0.5),
    ]
    for door in doors:
        with pytest.raises(InputError, match=r"Planning 1,024 places needs at least 16 MB .* limit is 10"):
            door()


def test_the_machines_own_memory_is_a_limit_too(monkeypatch):
    monkeypatch.setattr("solver._memory.machine_mb", lambda: 12.0)
    assert "this machine has 12." in faults_of(solver.solve, stops(1022))[0].message


def test_the_estimate_is_a_little_below_what_packing_takes():
    from solver.routing.packing import pack

    large = stops(1500)
    tracemalloc.start()
    pack(large)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 0.8 * peak < least_bytes(large) <= peak
