import json
from dataclasses import replace
from pathlib import Path

import pytest

from planner.cli import main as voltplan
from solver import InputError, Leg, Options, Request, check, read_plan, simulate, write_plan
from tests.conftest import ROOT
from tests.solver.live.road import at, ride, road, van

EFFORT = Options(iterations=1000)


def timeless(plan):
    return replace(plan, bookings=[replace(booking, answer_ms=0) for booking in plan.bookings])


def test_a_ride_is_booked_the_lead_time_before_its_earliest_pickup():
    inbound = Request(id="in", place=at(1), dropoff=at(5), dropoff_earliest=200, max_ride_min=30, service_min=3)
    problem = road([ride("out", 1, 5, 100), inbound, ride("early", 1, 2, 20)])
    day = simulate(problem, EFFORT, dynamism=1, lead_time_min=45)
    assert [(booking.id, booking.booked_min) for booking in day.plan.bookings] == [
        ("early", 0),
        ("out", 55),
        ("in", 122),
    ]


def test_no_vehicle_sets_off_for_a_ride_before_it_is_booked():
    problem = road([ride("ann", 30, 40, 100, 105, booked_at=80), ride("bob", 1, 2, 300)])
    day = simulate(problem, EFFORT)
    assert (day.acceptance, day.served_share, [entry.id for entry in day.plan.unserved]) == (0, 0.5, ["ann"])
    assert day.hindsight.unserved == ()
    # Bob's 4 km and a trip of 80 km for Ann, against one route of 80 km that passes Bob's two stops backwards.
    assert day.value_of_information == pytest.approx(84 / 82)


def test_a_day_is_the_same_up_to_a_booking_whatever_that_booking_is():
    def day_with(last):
        rides = [ride(f"r{n}", 7 * n % 20, 11 * n % 20, 40 * n + 30, booked_at=40 * n) for n in range(6)]
        plan = simulate(road([*rides, last], [van(count=2)]), EFFORT).plan
        return sorted(
            (stop.depart_min, stop.id) for route in plan.routes for stop in route.stops if stop.depart_min < 230
        )

    assert day_with(ride("x", 1, 2, 260, booked_at=230)) == day_with(ride("x", -50, 40, 290, booked_at=230))


def test_the_seed_draws_the_dynamic_rides_and_iterations_make_the_day_repeatable():
    problem = road([ride(f"r{n}", n, 2 * n, 30 * n + 50) for n in range(9)], [van(count=2)])
    one, same, other = (simulate(problem, replace(EFFORT, seed=seed), dynamism=0.5).plan for seed in (1, 1, 3))
    assert len(one.bookings) == 4
    assert timeless(one) == timeless(same)
    assert {booking.id for booking in one.bookings} != {booking.id for booking in other.bookings}


def test_bookings_survive_the_plan_file_and_the_checker_holds_them_against_the_routes(tmp_path):
    problem = road([ride("ann", 30, 40, 100, 100)])
    write_plan(simulate(problem, EFFORT, dynamism=1).plan, tmp_path / "day.json")
    plan = read_plan(tmp_path / "day.json")
    (booking,) = plan.bookings

    def faults(**changes):
        return check(problem, replace(plan, bookings=[replace(booking, **changes)])).faults

    assert faults() == ()
    assert faults(booked_min=75) == ('Request "ann" is booked at 01:15, but a vehicle sets off for it at 01:10.',)
    assert faults(accepted=False) == ('Request "ann" was refused, but is served.',)


def test_a_hopeless_ride_and_a_travel_table_with_rides_yet_to_be_booked_go_together():
    rides = [ride("crowd", 1, 2, 50, load={"": 9}), ride("ann", 30, 40, 100, booked_at=10)]
    trip = Leg(origin="depot:D", destination="request:ann", km=35, minutes=35)
    plan = simulate(replace(road(rides), travel=[trip]), EFFORT).plan
    assert (plan.objective, [entry.cause for entry in plan.unserved]) == (85, ["capacity"])


def test_an_exception_in_the_callback_ends_a_simulation():
    def give_up(progress):
        if progress.phase == "searching":
            raise TimeoutError

    with pytest.raises(TimeoutError):
        simulate(road([ride("ann", 1, 2, 50)]), Options(iterations=10**11), give_up)


def test_only_rides_are_simulated():
    with pytest.raises(InputError, match="Only rides"):
        simulate(road([Request(id="box", place=at(1))]), dynamism=1)


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda name, *flags: voltplan(["voltplan", name, str(ROOT / "examples/patient-transport"), *flags])


def test_the_command_writes_a_day_that_check_accepts_without_flags(command, capsys):
    assert command("simulate", "--dynamism", "0.3", "--charging", "conservative", "--iterations", "1500") == 0
    bookings = json.loads(Path("plan.json").read_text())["bookings"]
    printed = capsys.readouterr().out
    assert f"Accepted {sum(entry['accepted'] for entry in bookings)} of {len(bookings)} bookings" in printed
    assert "Value of information" in printed
    assert command("check", "plan.json") == 0


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--dynamism", "50"], "--dynamism: 50 is too large. Give a share from 0 to 1."),
        (["--dynamism", "1", "--lead-time", "-1"], "--lead-time: -1 is negative."),
        (["--lead-time", "10"], "Give a dynamism too."),
    ],
)
def test_the_command_refuses_senseless_flags(command, capsys, flags, words):
    assert command("simulate", *flags) == 2
    assert words in capsys.readouterr().err
