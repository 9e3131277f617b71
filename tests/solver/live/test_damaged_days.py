import json
import math
from contextlib import suppress

import pytest

from solver import BatteryReport, Day, Delay, InputError, Leg, Options, Recall, SiteOutage, VehicleOutage, solve
from tests.solver import damage
from tests.solver.live.road import BATTERY, BRIEFLY, ride, road, site, van
from tests.solver.tiny import faults_of

PROBLEM = road(
    [ride("A", 10, 30, 10), ride("B", 40, 60, 100), ride("C", -5, -50, 5)],
    [van(**BATTERY), van("bus", **BATTERY)],
    [site("S", 35)],
)
TRIP = {"origin": "request:N", "destination": "request:N:dropoff", "km": 9.0, "minutes": 9.0}


@pytest.fixture(scope="module")
def day():
    """With a booking, a trip of its own, a delay, an outage and alerts."""
    day = Day.start(PROBLEM, solve(PROBLEM, BRIEFLY)).advance(15)
    day, _ = day.book(ride("N", 20, 25, 200), BRIEFLY, legs=[Leg(**TRIP)])
    carriers = {each.request.id: each.vehicle for each in day.rides}
    day = day.report(Delay(vehicle=carriers["A"], minutes=5)).report(SiteOutage(site="S", until_min=50))
    return day.report(VehicleOutage(vehicle=carriers["C"]))


def test_a_damaged_day_gives_a_day_that_goes_on_or_an_input_error(day):
    whole, read = json.loads(json.dumps(day.to_dict())), 0
    assert all(whole[part] for part in ("requests", "travel", "standstills", "outages", "alerts"))
    assert Day.from_dict(PROBLEM, whole).to_dict() == day.to_dict()
    for _, dice in damage.dice_for("day"):
        with suppress(InputError):
            found = Day.from_dict(PROBLEM, damage.damaged_json(dice, whole))
            read += 1
            damage.assert_fit_for_a_kernel(found.problem)
            json.dumps(found.to_dict(), allow_nan=False)
            assert len(found.rides) == len(found.problem.requests)
            assert set(found.vehicle_places) == {vehicle.id for vehicle in found.vehicles}
            found.plan()
            found.book(ride("Z", 1, 2, 300), Options(iterations=5))
    assert read


@pytest.mark.parametrize("odd", [math.nan, -math.inf, 10**400], ids=lambda odd: str(odd)[:4])
def test_no_number_of_a_stored_day_may_be_odd(day, odd):
    data = json.loads(json.dumps(day.to_dict()))
    for owner, key in list(damage.slots(data)):
        if type(was := owner[key]) is float:
            owner[key] = odd
            assert "damaged" in faults_of(Day.from_dict, PROBLEM, data)[0].message
            owner[key] = was


@pytest.mark.parametrize("odd", [math.nan, -math.inf, -1, 1e300, "5"])
def test_no_step_of_a_day_takes_an_odd_number(day, odd):
    vehicle = next(vehicle.id for vehicle in day.vehicles if not vehicle.halted_at)
    events = [Delay(vehicle=vehicle, minutes=odd), BatteryReport(vehicle=vehicle, soc_pct=odd), Recall(at_min=odd)]
    for event in (*events, SiteOutage(site="S", until_min=odd)):
        assert faults_of(day.report, event)[0].table == "event"
    assert faults_of(day.advance, odd)[0].column == "now_min"
    assert faults_of(day.improve, from_min=odd)[0].column == "from_min"
    assert faults_of(day.offer, ride("Z", 1, 2, 300, service_min=odd))[0].column == "service_min"
    trip = Leg(origin="depot:D", destination="request:Z", km=odd, minutes=1)
    assert faults_of(day.book, ride("Z", 1, 2, 300), legs=[trip])[0].column == "km"


def test_a_stored_route_must_have_its_end(day):
    data = day.to_dict()
    next(vehicle for vehicle in data["vehicles"] if not vehicle["halted_at"])["stops"].pop()
    assert "has no end" in faults_of(Day.from_dict, PROBLEM, data)[0].message
