import math
from dataclasses import replace

import pytest

from solver import Day, InputError, Leg, Options, Place, Request, check, solve
from tests.solver.live.road import BATTERY, BRIEFLY, at, day_of, ride, road, site, standing, stops, van

ANN = ride("ann", 10, 30, 100)


def test_a_vehicle_waits_where_it_is_and_arrives_just_in_time():
    start, pickup, dropoff, end = day_of([ANN, ride("bob", 50, 60, 300)]).vehicles[0].stops[:4]
    assert (start.depart_min, pickup.arrive_min) == pytest.approx((90, 100))
    assert (dropoff.start_min, dropoff.depart_min, end.arrive_min) == pytest.approx((120, 280, 300))


def test_a_vehicle_that_waits_is_sent_elsewhere_but_one_on_its_way_is_not():
    day, caller = day_of([ANN, ride("bob", 50, 60, 300, 330)]), ride("cat", 30, 31, 281, 285)
    assert day.advance(279).offer(caller).pickup_min == 281
    assert not day.advance(281).offer(caller).ok


def test_a_vehicle_with_nothing_to_do_stays_out_until_its_shift_ends():
    day = day_of([ANN], now=400)
    assert stops(day)[-1] == ("end D", 600)
    assert day.offer(ride("bob", 30, 20, 400)).pickup_min == 400
    assert not day.advance(571).offer(ride("bob", 30, 20, 571)).ok


def test_where_shifts_have_no_end_the_recall_is_at_the_end_of_the_plan():
    assert day_of([ANN], [van(shift_end=math.inf)]).recall_min == pytest.approx(150)


@pytest.mark.parametrize("now", [95, 110, 400])
def test_a_day_that_is_started_late_is_the_same_as_one_that_has_run_until_then(now):
    problem = road([ANN], [van(**BATTERY)])
    plan = solve(problem, BRIEFLY)
    late, early = Day.start(problem, plan, now_min=now), Day.start(problem, plan).advance(now)
    assert (late.vehicles, late.rides, late.alerts) == (early.vehicles, early.rides, ())
    assert late.offer(ride("bob", 30, 20, 450)).ok


def test_an_offer_books_nothing_and_booking_its_request_keeps_its_window():
    day = day_of([ANN])
    offer = day.offer(ride("bob", 40, 50, 0, 500))
    assert offer.request.earliest <= offer.pickup_min <= offer.request.latest == offer.request.earliest + 15
    assert list(standing(day)) == ["ann"]
    booked, answer = day.book(offer.request)
    assert answer.request == offer.request == booked.rides[1].request
    assert standing(booked)["bob"] == ("planned", "van")
    assert check(booked.problem, booked.plan()).ok


def test_without_a_promise_a_ride_keeps_its_own_window():
    request = ride("bob", 40, 50, 0, 500)
    assert day_of([ANN]).book(request, promise=False)[0].rides[1].request == request


def test_a_caller_who_names_no_time_is_fetched_at_once():
    offer = day_of([ANN], now=20.5).offer(Request(id="bob", place=at(5), dropoff=at(8)))
    assert (offer.request.earliest, offer.request.latest) == (20, 35)
    assert offer.pickup_min == 25.5


def test_a_passenger_on_board_stays_there_and_takes_up_the_seat():
    caller = ride("bob", 30, 31, 119, 121, dropoff_latest=131)
    one, two = (day_of([ride("ann", 10, 40, 100, 100)], [van(capacity={"": seats})], now=100) for seats in (1, 2))
    assert not one.offer(caller).ok
    assert stops(two.book(caller)[0])[:4] == [
        ("pickup ann", 100),
        ("pickup bob", 120),
        ("dropoff bob", 121),
        ("dropoff ann", 130),
    ]


def test_the_time_that_a_passenger_has_ridden_counts_against_the_limit():
    def takes(limit):
        rides = [ride("ann", 10, 40, 100, 100, max_ride_min=limit)]
        return day_of(rides, [van(capacity={"": 2})], now=100).offer(ride("bob", 5, 6, 104, 106)).ok

    assert takes(40)
    assert not takes(39)


def test_a_booking_brings_its_charging_stop():
    day = day_of([ANN], [van(**BATTERY)], [site("S", 40)]).book(ride("bob", 50, 60, 200))[0]
    (charge,) = (stop for stop in day.vehicles[0].stops if stop.kind == "charge")
    assert charge.depart_kwh - charge.arrive_kwh == pytest.approx(2)


def test_rides_that_have_not_begun_are_moved_to_make_room():
    vans = [van("ramp", capacity={"": 1, "wheelchair": 1}), van("car", fixed_cost=5)]
    day = day_of([ANN], vans)
    assert standing(day) == {"ann": ("planned", "ramp")}
    day, _ = day.book(ride("bob", -10, -30, 100, load={"": 1, "wheelchair": 1}), BRIEFLY)
    assert standing(day) == {"ann": ("planned", "car"), "bob": ("planned", "ramp")}


def test_a_refusal_has_the_nearest_times_on_both_sides_and_they_can_be_booked():
    day = day_of([ride("ann", 10, 30, 100, 100)])
    day, offer = day.book(ride("bob", 10, 20, 100, 105), BRIEFLY)
    assert (offer.ok, offer.cause, standing(day)["bob"]) == (False, "fleet", ("refused", None))
    # Out and back takes 20 minutes before Ann's pickup; after it the van is back at 140.
    assert [(other.request.earliest, other.request.latest) for other in offer.alternatives] == [(80, 85), (135, 140)]
    assert all(day.book(other.request)[1].ok for other in offer.alternatives)


@pytest.mark.parametrize(
    ("caller", "cause", "words"),
    [
        (ride("bob", 1, 2, 300, load={"": 2}), "capacity", "its load is 2, and the largest vehicle takes 1"),
        (ride("bob", 1, 2, 300, company="rival"), "company", '"rival" has no vehicle'),
        (ride("bob", 1, 30, 300, max_ride_min=20), "window", "the direct trip takes 29.0 minutes"),
        (ride("bob", 1, 2, 20), "window", "the pickup had to be by 00:30"),
        (ride("bob", 20, 21, 50), "window", "before 01:10, and it has to be by 01:00"),
        (ride("bob", 50, 60, 300), "range", "none has the charge"),
        (ride("bob", 10, 20, 590), "fleet", "off its shift"),
    ],
)
def test_a_refusal_says_why(caller, cause, words):
    offer = day_of([ANN], [van(**BATTERY)], now=50).offer(caller, BRIEFLY)
    assert offer.cause == cause
    assert words in offer.reason


def test_an_unlimited_fleet_never_runs_out_of_spare_vehicles():
    day = day_of([ANN], [van(count=math.inf)])
    for number in range(6):
        day, _ = day.book(ride(f"r{number}", 10, 30, 100), BRIEFLY)
    assert len({vehicle for _, vehicle in standing(day).values() if vehicle}) == 7


def test_known_trips_of_a_new_ride_are_used():
    trip = Leg(origin="request:bob", destination="request:bob:dropoff", km=3, minutes=25)
    offer = day_of([ANN]).offer(ride("bob", 40, 41, 300), legs=[trip])
    assert offer.dropoff_min - offer.pickup_min == pytest.approx(25)


def test_a_stored_day_keeps_the_new_trips_of_a_ride_that_is_booked_again_as_it_was():
    hurried = ride("bob", 50, 51, 20)
    problem = road([ANN, hurried])
    shortcut = Leg(origin="depot:D", destination="request:bob", km=15, minutes=15)
    day, offer = Day.start(problem, solve(problem, BRIEFLY)).book(hurried, legs=[shortcut])
    stored = Day.from_dict(problem, day.to_dict())
    assert (offer.ok, stored.problem.travel, stored.to_dict()) == (True, (shortcut,), day.to_dict())


@pytest.mark.parametrize(
    ("trips", "words"),
    [
        ([("depot:D", "request:bob", 3), ("depot:D", "request:bob", 4)], "An earlier row gives this trip as 3 km"),
        ([("depot:D", "request:ann", 3)], "Neither end of this leg belongs to the new ride"),
        ([("depot:Dd", "request:bob", 3)], 'Did you mean "depot:D"'),
        ([(["depot:D"], "request:bob", 3)], "is not text"),
    ],
)
def test_the_trips_of_a_new_ride_are_held_to_the_rules_of_the_travel_table(trips, words):
    legs = [Leg(origin=origin, destination=destination, km=km, minutes=5) for origin, destination, km in trips]
    with pytest.raises(InputError, match=words):
        day_of([ANN]).offer(ride("bob", 40, 41, 300), legs=legs)


def test_improving_hands_a_ride_to_a_vehicle_that_has_come_to_pass_by():
    vans, depots = [van("west"), van("east", depot="E", capacity={"": 1, "cot": 1})], [("D", 0), ("E", 100)]
    day = day_of([ride("ann", 30, 45, 300)], vans, (), depots)
    day, _ = day.book(ride("bob", 100, 20, 100, load={"cot": 1}), BRIEFLY)
    better = day.improve(BRIEFLY)
    assert standing(better) == {"ann": ("planned", "east"), "bob": ("planned", "east")}
    assert (day.plan().objective, better.plan().objective) == pytest.approx((250, 160))
    assert better.log[-1].message == "A better plan for 2 vehicles saves 90.00."
    assert better.improve(BRIEFLY) is better
    assert day.improve(BRIEFLY, from_min=290) is day


@pytest.mark.parametrize(
    ("step", "words"),
    [
        (lambda day: day.book(ANN), 'has a ride "ann" already'),
        (lambda day: day.offer(Request(id="bob", place=at(1))), "no drop-off"),
        (lambda day: day.offer(replace(ANN, id="bob", place=Place(lat=1, lon=2))), "other places have x and y"),
        (lambda day: day.offer(ride("bob", math.nan, 2)), "not a number"),
        (lambda day: day.offer(ride("bob", 1, 2, 90, 80)), "before earliest"),
        (lambda day: day.offer(ride("ann:dropoff", 1, 2)), "would read as a drop-off"),
        (lambda day: day.offer("bob"), "not a Request"),
        (lambda day: day.advance(10), "00:10 has passed"),
        (lambda day: day.advance(math.nan), "not a number"),
        (lambda day: day.dismiss(7), "No alert 7"),
        (lambda day: Day.from_dict(road([]), day.to_dict()), "another problem"),
        (lambda day: Day.from_dict(day.problem, {"format": 2}), "format 1"),
        (lambda day: Day.start(road([ride("bob", 1, 2)]), day.plan()), "does not fit the problem"),
    ],
)
def test_bad_input_is_refused_in_words(step, words):
    with pytest.raises(InputError, match=words):
        step(day_of([ANN], now=50))


def test_deliveries_cannot_be_run_as_a_day():
    problem = road([Request(id="box", place=at(1))])
    with pytest.raises(InputError, match="only for rides"):
        Day.start(problem, solve(problem, Options(iterations=0)))
