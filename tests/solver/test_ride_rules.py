import math
from dataclasses import replace

import pytest

from solver import Charger, Depot, Leg, Place, Request, Settings, Site, StudyOptions
from solver.siting.design import Design
from tests.solver import tiny
from tests.solver.shuttle import ANN, BOB, BODY, BUS, at, problem
from tests.solver.tiny import faults_of

EXCLUSIVE = {"exclusive_ends": True}


def test_only_a_ride_without_any_load_takes_one_plain_seat():
    assert ANN.carried == {"": 1}
    assert replace(ANN, load={"wheelchair": 1}).carried == {"wheelchair": 1}
    assert replace(ANN, dropoff=None).carried == {}


@pytest.mark.parametrize(
    ("own", "factor", "extra", "limit"),
    [
        (None, None, None, math.inf),
        (None, 1.5, None, 30),
        (None, None, 5, 25),
        (None, 2, 5, 45),
        (7, 2, 5, 7),
        (math.inf, 2, 5, math.inf),
    ],
)
def test_the_settings_limit_a_ride_that_has_no_limit_of_its_own(own, factor, extra, limit):
    settings = Settings(max_ride_factor=factor, max_ride_extra_min=extra)
    assert settings.ride_limit(replace(ANN, max_ride_min=own), 20) == limit


def test_a_consumption_comes_before_the_physical_model():
    assert not replace(BUS, **BODY).is_physical
    assert replace(BUS, consumption_kwh_per_km=None, **BODY).is_physical


@pytest.mark.parametrize(
    ("changes", "column", "words"),
    [
        ({"ann": {"dropoff": None}}, "dropoff_x", "rides and deliveries"),
        ({"ann": {"dropoff": Place(x=1)}}, "dropoff_y", "without dropoff_y"),
        ({"ann": {"dropoff": Place(lat=1, lon=1)}}, "dropoff_lat", "other places"),
        ({"ann": {"dropoff_earliest": 60, "dropoff_latest": 30}}, "dropoff_latest", "before"),
        ({"ann": {"max_ride_min": -1}}, "max_ride_min", "negative"),
        ({"ann": {"id": "bob:dropoff"}}, "id", "could not tell"),
        ({"requests": [Request(id="box", place=at(1), booked_at=5)]}, "booked_at", "only for a ride"),
        ({"bus": {"capacity": {"seat": 2}}, "ann": {"load": {"": 1}}}, "load", "plain load"),
        ({"bus": {"consumption_kwh_per_km": None, **BODY, "motor_kw": None}}, "motor_kw", "lacks motor_kw"),
        ({"chargers": [Charger(id="rack", swap_min=3, power_kw=50)]}, "power_kw", "Both"),
        ({"sites": [Site(id="S", place=at(1), candidates=["rack"])]}, "candidates", "sites for rides"),
        ({"settings": EXCLUSIVE, "bus": {"count": math.inf}}, "exclusive_ends", "unlimited"),
        ({"settings": EXCLUSIVE, "bus": {"count": 2}}, "exclusive_ends", "only 1 depot"),
        ({"settings": {"max_ride_factor": -1}}, "max_ride_factor", "negative"),
    ],
)
def test_one_mistake_makes_one_fault(changes, column, words):
    (fault,) = faults_of(problem, **changes)
    assert fault.column == column
    assert words in fault.message


def test_exclusive_ends_need_an_assignment_and_not_just_enough_depots():
    def fleet(*ends):
        vehicles = [replace(BUS, id=str(number), end_depots=list(own)) for number, own in enumerate(ends)]
        return problem(settings=EXCLUSIVE, vehicles=vehicles, depots=[Depot(id=id, place=at(0)) for id in "DEF"])

    assert fleet("DE", "EF", "D").settings.exclusive_ends
    (fault,) = faults_of(fleet, "DEF", "D", "D")
    assert 'none is left for "2"' in fault.message


def test_other_settings_cannot_bring_exclusive_ends_to_deliveries():
    (fault,) = faults_of(tiny.problem().with_settings, Settings(exclusive_ends=True))
    assert "deliveries" in fault.message


def test_only_a_ride_has_a_dropoff_in_travel():
    legs = [Leg(origin="depot:D", destination="request:A:dropoff", km=1, minutes=1)]
    assert problem(requests=[replace(BOB, id="A")], travel=legs).travel
    assert tiny.problem(request={"id": "A:dropoff"}, travel=legs).travel
    (fault,) = faults_of(tiny.problem, travel=legs)
    assert "not a ride" in fault.message


def test_rides_cannot_be_studied():
    (fault,) = faults_of(Design, problem(), StudyOptions())
    assert "rides" in fault.message


@pytest.mark.parametrize(("swap_min", "strongest"), [(0, "rack"), (6, "rack"), (30, "dc")])
def test_a_study_ranks_a_swap_by_how_soon_it_fills_the_battery(swap_min, strongest):
    # 12 kWh in 6 minutes is 120 kW, and in 30 minutes 24 kW.
    offered = tiny.problem(
        depot={"company": "a"},
        request={"company": "a"},
        site={"charger": None, "candidates": ["dc", "rack"]},
        chargers=[Charger(id="dc", power_kw=50), Charger(id="rack", swap_min=swap_min)],
    )
    assert Design(offered, StudyOptions()).charger.id == strongest
