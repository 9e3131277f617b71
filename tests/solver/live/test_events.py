import pytest

from solver import (
    BatteryReport,
    Cancellation,
    Day,
    Delay,
    InputError,
    NoShow,
    Recall,
    SiteOutage,
    VehicleOutage,
    solve,
)
from tests.solver.live.road import BATTERY, BRIEFLY, alerts, at, day_of, ride, road, site, standing, stops, van

ANN = ride("ann", 10, 30, 100, 100, dropoff_latest=125)
BOB = ride("bob", 30, 20, 120, 130)
TWO = [van(), van("spare", fixed_cost=50)]


def test_a_cancelled_ride_leaves_the_route_and_a_vehicle_with_no_other_stays_home():
    day = day_of([ANN], now=50).report(Cancellation(ride="ann"))
    assert (stops(day), standing(day), day.alerts) == ([], {"ann": ("cancelled", None)}, ())


def test_a_vehicle_finishes_its_leg_to_a_cancelled_pickup():
    day = day_of([ANN, BOB], now=95).report(Cancellation(ride="ann"))
    assert stops(day)[:2] == [("pickup ann", 100), ("pickup bob", 120)]


def test_a_no_show_frees_the_seat():
    day, caller = day_of([ANN], now=100), ride("bob", 10, 0, 100)
    assert not day.offer(caller, BRIEFLY).ok
    assert day.report(NoShow(ride="ann")).offer(caller).ok


def test_a_small_delay_moves_the_times_and_alerts_nobody():
    day = day_of([ANN, BOB], now=110).report(Delay(vehicle="van", minutes=4))
    assert (stops(day)[1:3], day.alerts) == ([("dropoff ann", 124), ("pickup bob", 124)], ())


def test_a_delayed_vehicle_stands_where_it_is_and_then_drives_on():
    day = day_of([ANN], [van(**BATTERY)], now=118)
    for minutes in (40, 20):
        day = day.report(Delay(vehicle="van", minutes=minutes))
    day = Day.from_dict(day.problem, day.to_dict())
    assert [day.advance(now).vehicle_places["van"].x for now in (118, 178, 179)] == pytest.approx([28, 28, 29])
    dropoff = day.report(BatteryReport(vehicle="van", soc_pct=40)).vehicles[0].stops[2]
    assert dropoff.arrive_kwh == pytest.approx(3.8)


def test_a_long_delay_makes_the_passenger_on_board_late_and_hands_the_next_ride_over():
    day = day_of([ANN, ride("bob", 30, 20, 140, 145)], TWO, now=110).report(Delay(vehicle="van", minutes=40))
    assert standing(day) == {"ann": ("on_board", "van"), "bob": ("planned", "spare")}
    assert alerts(day) == [("late", 'Ride "ann" will be set down at 02:40, 35 minutes late.')]
    assert day.dismiss(day.alerts[0].id).alerts == ()


def test_a_ride_that_nobody_can_keep_waits_for_the_dispatcher_with_another_time():
    day = day_of([ANN, BOB], now=110).report(Delay(vehicle="van", minutes=20))
    unplaced = day.alerts[-1]
    assert (standing(day)["bob"], unplaced.kind, unplaced.ride) == (("unplaced", None), "unplaced", "bob")
    with pytest.raises(InputError, match="still owed"):
        day.dismiss(unplaced.id)
    assert standing(day.book(BOB, BRIEFLY)[0])["bob"] == ("unplaced", None)
    rebooked, offer = day.book(unplaced.alternatives[0].request)
    assert (offer.pickup_min, [alert.kind for alert in rebooked.alerts]) == (140, ["late"])
    assert [alert.kind for alert in day.report(Cancellation(ride="bob")).alerts] == ["late"]


def test_improving_places_a_ride_once_there_is_room_again():
    day = day_of([ANN, ride("cat", -10, -30, 100, 100)], TWO).report(VehicleOutage(vehicle="van"))
    lost, kept = sorted(standing(day), key=lambda key: standing(day)[key][0] != "unplaced")
    day = day.report(Cancellation(ride=kept)).improve(BRIEFLY)
    assert (standing(day)[lost], day.alerts) == (("planned", "spare"), ())


def test_a_delay_past_the_end_of_the_shift_is_overtime():
    day = day_of([ANN], now=560).report(Delay(vehicle="van", minutes=25))
    assert alerts(day) == [("overtime", 'Vehicle "van" will end at 10:15, 15 minutes late.')]


def test_a_lower_battery_than_planned_adds_a_charge():
    day = day_of([ANN], [van(**BATTERY)], [site("S", 25)], now=110).report(BatteryReport(vehicle="van", soc_pct=25))
    dropoff, charge, end = day.vehicles[0].stops[2:]
    assert (dropoff.arrive_kwh, charge.arrive_kwh, end.arrive_kwh) == pytest.approx((1.5, 1, 0), abs=1e-5)
    assert day.alerts == ()


def test_the_reserve_is_used_to_reach_a_charger_and_the_later_rides_are_kept():
    rides, vans = [ANN, ride("bob", 20, 10, 300)], [van(reserve_soc_pct=20, **BATTERY)]
    day = day_of(rides, vans, [site("S", 20)], now=121).report(BatteryReport(vehicle="van", soc_pct=15))
    assert alerts(day) == [("battery", 'Vehicle "van" will run down to 5%, below its reserve of 20%.')]
    assert standing(day)["bob"] == ("planned", "van")
    assert [round(stop.arrive_kwh, 3) for stop in day.vehicles[0].stops[3:]] == [0.5, 4, 3, 2]


def test_charging_with_a_passenger_on_board_beats_stranding_them():
    rides = [ride("ann", 10, 40, 100, 100, max_ride_min=35), ride("bob", 40, 30, 400)]
    day = day_of(rides, [van(**BATTERY)], [site("S", 15)], now=100).report(BatteryReport(vehicle="van", soc_pct=10))
    assert ("charging", 'Vehicle "van" has to charge at "S" with passengers on board.') in alerts(day)
    assert [kind for kind, _ in alerts(day)] == ["late", "charging"]
    assert standing(day.advance(101)) == {"ann": ("on_board", "van"), "bob": ("planned", "van")}


def test_a_vehicle_that_can_reach_nothing_stays_where_it_is():
    day = day_of([ANN], [van(**BATTERY)], now=121).report(BatteryReport(vehicle="van", soc_pct=5))
    assert (day.vehicles[0].halted_at, [alert.kind for alert in day.alerts]) == (at(30), ["battery"])


def test_charging_moves_to_another_site_and_may_come_back():
    day = day_of([ride("ann", 10, 60, 100)], [van(**BATTERY)], [site("near", 60), site("far", 65)], now=50)
    assert ("charge near", 150) in stops(day)
    day = day.report(SiteOutage(site="near"))
    assert ("charge far", 155) in stops(day)
    day = day.report(SiteOutage(site="near", until_min=50)).improve(BRIEFLY)
    assert ("charge near", 150) in stops(day)
    assert day.site_outages == {}


def test_an_outage_cuts_a_charge_short():
    day = day_of([ride("ann", 0, 60, 0, 0)], [van(**BATTERY)], [site("near", 60), site("far", 65)], now=65)
    cut, other = day.report(SiteOutage(site="near")).vehicles[0].stops[3:5]
    assert (cut.depart_min, cut.depart_kwh, other.id) == (pytest.approx(65), pytest.approx(4.5), "far")


def test_a_breakdown_strands_its_passenger_on_the_road_and_hands_over_the_rest():
    day = day_of([ANN, ride("bob", 30, 20, 140)], TWO, now=105).report(VehicleOutage(vehicle="van"))
    assert standing(day) == {"ann": ("stranded", None), "bob": ("planned", "spare")}
    assert [(alert.kind, alert.place) for alert in day.alerts] == [("stranded", at(15))]
    assert day.advance(500).vehicle_places["van"] == at(15)


def test_a_vehicle_that_can_drive_sets_its_passenger_down_and_goes_home():
    day = day_of([ANN, ride("bob", 30, 20, 140)], TWO, now=105).report(VehicleOutage(vehicle="van", can_drive=True))
    assert stops(day) == [("pickup ann", 100), ("dropoff ann", 120), ("end D", 150)]
    assert (standing(day)["bob"], day.alerts) == (("planned", "spare"), ())


def test_a_recall_sends_waiting_vehicles_home():
    assert stops(day_of([ANN], now=200).report(Recall(at_min=0)))[-1] == ("end D", 230)


def test_a_policy_that_the_plan_cannot_bear_is_put_before_the_dispatcher():
    rides = [ride("ann", 0, 55, 0, 0), ride("bob", 55, 0, 70, 70)]
    problem = road(rides, [van(**BATTERY)], [site("S", 55)])
    plan = solve(problem, BRIEFLY)
    assert Day.start(problem, plan, charging="minimal").alerts == ()
    assert [(alert.kind, alert.ride) for alert in Day.start(problem, plan, charging="full").alerts] == [
        ("unplaced", "bob")
    ]


@pytest.mark.parametrize(
    ("now", "event", "words"),
    [
        (50, Cancellation(ride="anne"), 'Did you mean "ann"'),
        (110, Cancellation(ride="ann"), "has begun"),
        (50, NoShow(ride="ann"), "not due until 01:40"),
        (130, NoShow(ride="ann"), "is over"),
        (50, Delay(vehicle="van", minutes=-5), "negative|too small"),
        (50, Delay(vehicle="bus", minutes=5), 'no vehicle "bus"'),
        (601, Delay(vehicle="van", minutes=5), "has ended"),
        (50, BatteryReport(vehicle="van", soc_pct=120), "too large"),
        (50, BatteryReport(vehicle="van", soc_pct=20), "no battery"),
        (50, SiteOutage(site="S"), "no site"),
        (50, "rain", "not an event"),
    ],
)
def test_an_event_that_cannot_be_is_refused_in_words(now, event, words):
    with pytest.raises(InputError, match=words):
        day_of([ANN], now=now).report(event)
