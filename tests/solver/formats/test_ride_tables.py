import math
from dataclasses import replace

import pytest

from solver import Leg
from solver.formats import problem_from_tables, problem_to_tables, read_files
from tests.solver import tiny
from tests.solver.shuttle import ANN, BODY, FILES, at, problem
from tests.solver.tiny import faults_of, places

RIDE = "id,x,y,dropoff_x,dropoff_y"


def read(notices=None, **tables):
    changed = {f"{table}.csv": text.encode() for table, text in tables.items()}
    return read_files(FILES | changed, on_notice=None if notices is None else notices.append)


def test_the_files_mean_the_objects():
    assert read() == problem()


@pytest.mark.parametrize("id", ["ann", "S", "a:b", "a:dropoff", "site", "request:bob"])
def test_every_field_of_a_ride_survives_the_tables(id):
    ride = replace(ANN, id=id, dropoff=at(30, 12), dropoff_earliest=7.001, max_ride_min=math.inf, booked_at=0)
    rich = problem(
        requests=[ride],
        bus={"consumption_kwh_per_km": None, **BODY},
        settings={"max_ride_factor": 1, "max_ride_extra_min": 0, "promise_min": 5, "exclusive_ends": True},
        travel=[Leg(origin=f"request:{id}", destination=f"request:{id}:dropoff", km=1, minutes=2)],
    )
    assert problem_from_tables(problem_to_tables(rich)) == rich


def test_travel_names_a_dropoff_with_or_without_its_table():
    (leg,) = read(travel="from,to,km,minutes\nann:dropoff,request:bob:dropoff,1,2\n").travel
    assert (leg.origin, leg.destination) == ("request:ann:dropoff", "request:bob:dropoff")


@pytest.mark.parametrize("column", ["dropoff_earliest", "dropoff_latest", "booked_at"])
def test_a_small_bare_time_of_a_ride_needs_its_unit(column):
    requests = f"{RIDE},{column}\nann,1,1,2,2,9\n"
    assert places(faults_of(read, requests=requests)) == [("requests.csv", 2, column)]
    assert getattr(read(requests=requests, settings="key,value\ntime_unit,hours\n").requests[0], column) == 540


def test_an_unreadable_dropoff_is_not_also_taken_for_a_delivery():
    faults = faults_of(
        read, requests=f"{RIDE}\nann,1,1,?,?\nbob,1,1,2,2\n", travel="from,to,km,minutes\nD,ann:dropoff,1,1\n"
    )
    assert places(faults) == [("requests.csv", 2, "dropoff_x"), ("requests.csv", 2, "dropoff_y")]


def test_drop_off_may_be_two_words():
    assert read(requests="id,x,y,Drop-off X,Drop off Y\nann,1,1,2,0\n").requests[0].dropoff == at(2)


@pytest.mark.parametrize(("heading", "meant"), [("pickup_earliest", "earliest"), ("Passengers", "load")])
def test_a_heading_that_would_change_a_ride_is_not_ignored(heading, meant):
    (fault,) = faults_of(read, requests=f"{RIDE},{heading}\nann,1,1,2,2,30\n")
    assert f'Did you mean "{meant}"?' in fault.remedy


def test_slips_get_notices():
    notices = []
    vehicles = "id,depot,battery_kwh,consumption_kwh_per_km,mass_kg\nbus,D,10,0.2,1500\n"
    read(notices, vehicles=vehicles, requests=f"{RIDE},earliest,dropoff_latest\nann,1,1,2,2,23:30,00:30\n")
    assert [notice.column for notice in notices] == ["dropoff_latest", "mass_kg"]


def test_an_odd_ride_setting_stops_rides_but_not_deliveries():
    settings = "key,value\nspeed_kmh,60\nmax_ride_factor,unlimited\n"
    assert places(faults_of(read, settings=settings)) == [("settings.csv", 3, "value")]
    assert read_files(tiny.files(settings=settings)) == tiny.problem()
