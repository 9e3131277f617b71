import math
from dataclasses import replace

import pytest

from solver import Depot, Leg, Options, Place, Plan, Route, Unserved, check
from tests.solver.tiny import DEPOT, PLAN, STOPS, problem, stop


def plan_of(*stops, objective=212):
    return Plan(objective=objective, routes=[Route(vehicle="van", stops=stops)])


def changed(position, **fields):
    return plan_of(*(replace(each, **fields) if at == position else each for at, each in enumerate(STOPS)))


def test_a_sound_plan_passes_with_its_figures():
    report = check(problem(), PLAN)
    (route,) = report.routes
    assert report.ok
    assert (report.cost, report.km, route.leg_km) == (212, 80, (40, 10, 30))
    assert (route.driving_min, route.service_min, route.charging_min, route.waiting_min) == (80, 10, 32, 0)
    assert (route.used_kwh, route.charged_kwh, route.lowest_kwh, route.load) == (16, 5, 1, {"kg": 30})


def test_waiting_counts_in_the_duration_but_costs_nothing():
    plan = changed(3, start_min=130, depart_min=130)
    report = check(problem(), plan)
    assert (report.ok, report.routes[0].waiting_min, report.routes[0].duration_min) == (True, 8, 130)
    assert not check(problem(van={"max_duration_min": 125}), plan).ok


@pytest.mark.parametrize(("setting", "cost"), [("price_service", 212 - 10), ("price_charging", 212 - 32)])
def test_service_and_charging_can_go_unpriced(setting, cost):
    assert check(problem(settings={setting: False}), replace(PLAN, objective=cost)).ok


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"request": {"latest": 39}}, "after the window closes at 00:39"),
        ({"request": {"earliest": 41}}, "before the window opens at 00:41"),
        ({"request": {"load": {"kg": 101}}}, "carries 101 kg, but has room for 100"),
        ({"request": {"load": {"m3": 1}}}, "carries 1 m3, but has room for 0"),
        ({"request": {"company": "other"}}, 'only for the company "other"'),
        ({"site": {"company": "other"}}, 'only for the company "other"'),
        ({"site": {"closes": 59}}, "after the window closes"),
        ({"depot": {"opens": 5}}, "may not before 00:05"),
        ({"depot": {"closes": 121}}, "after the window closes"),
        ({"van": {"shift_start": 5}}, "may not before 00:05"),
        ({"van": {"shift_end": 121}}, "after the shift ends"),
        ({"van": {"max_duration_min": 121}}, "lasts 122.000 minutes"),
        ({"van": {"reserve_soc_pct": 10}}, "below the reserve of 1.2 kWh"),
        ({"van": {"end_soc_pct": 25}}, "must have 3"),
        ({"van": {"count": 0}}, "its count is 0"),
        ({"van": {"fixed_cost": 11}}, "its routes cost 213"),
        ({"van": {"end_depots": ["E"]}, "depots": [DEPOT, replace(DEPOT, id="E")]}, 'must end at "E"'),
        ({"van": {"depot": "E", "end_depots": ["D"]}, "depots": [DEPOT, replace(DEPOT, id="E")]}, 'starts at "E"'),
        ({"settings": {"charging": "full"}}, "fill up to 12"),
        ({"settings": {"site_visits": 0}}, "the limit is 0"),
    ],
)
def test_each_rule_of_the_problem_is_held(changes, words):
    (fault,) = check(problem(**changes), PLAN).faults
    assert words in fault


def test_the_vehicles_own_power_caps_each_step_of_the_curve():
    # At 8 kW the first 4 kWh take 30 minutes in place of 20; the 6 kW step is unchanged.
    report = check(problem(van={"max_charge_kw": 8}), PLAN)
    assert report.routes[0].charging_min == 42
    assert "10.000 minutes before the work is done" in report.faults[0]


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (changed(1, arrive_min=39), "sooner than the road allows"),
        (changed(1, arrive_min=41), "before arriving"),
        (changed(1, depart_min=49), "before the work is done"),
        (changed(0, depart_kwh=11), "on departure"),
        (changed(1, arrive_kwh=5), "on arrival"),
        (changed(1, depart_kwh=5), "on departure"),
        (changed(2, depart_kwh=13), "more than the battery"),
        (changed(2, depart_kwh=1), "less than it came with"),
        (changed(1, start_min=math.nan), "not a number"),
        (changed(3, depart_min=math.inf), "not a number"),
        (changed(2, depart_kwh=None), "not a number"),
        (changed(1, arrive_min="40"), "not a number"),
        (changed(1, id="B"), "no such request"),
        (changed(1, id=["A"]), "not a list of Stop"),
        (changed(1, kind="pickup"), "the request is a delivery"),
        (plan_of(*STOPS[:-1]), "of kind end"),
        (plan_of(), "needs a start and an end"),
        (plan_of(STOPS[0], stop("end", "D", 0, 0, 12, 12)), "serves no request"),
        (replace(PLAN, objective=math.nan), "not a number"),
        (replace(PLAN, routes=[Route(vehicle="bus", stops=STOPS)]), "no such vehicle"),
        (replace(PLAN, routes=PLAN.routes * 2), "appears 2 times"),
        (replace(PLAN, routes=None), "not a list of Route"),
        (replace(PLAN, unserved=[Unserved(id="A", reason="Far.")]), "appears 2 times"),
        (replace(PLAN, unserved=[Unserved(id="B", reason="Far.")]), "not in the problem"),
        (Plan(objective=0, routes=[]), "neither served nor listed"),
        (Plan(objective=0, routes=[], unserved=[Unserved(id="A", reason="")]), "has no reason"),
        ({"routes": []}, "not a Plan"),
    ],
)
def test_a_wrong_or_malformed_plan_gives_faults_and_no_error(plan, words):
    assert words in " ".join(check(problem(), plan).faults)


def test_a_thousandth_of_a_minute_is_forgiven_and_no_more():
    assert check(problem(request={"latest": 39.9991}), PLAN).ok
    assert not check(problem(request={"latest": 39.9989}), PLAN).ok


def test_the_options_that_a_plan_records_replace_the_settings():
    assert not check(problem(), replace(PLAN, options=Options(charging="full"))).ok
    assert check(problem(settings={"charging": "full"}), replace(PLAN, options=Options(charging="partial"))).ok


def test_a_travel_row_replaces_the_estimate_in_its_own_direction():
    one_way = problem(travel=[Leg(origin="request:A", destination="depot:D", km=55, minutes=70)])
    (route,) = check(one_way, plan_of(STOPS[0], STOPS[1], STOPS[3])).routes
    assert (route.leg_km, route.driving_min) == ((40, 55), 110)


def test_on_the_globe_a_leg_is_the_great_circle_with_a_detour():
    globe = problem(depots=[Depot(id="D", place=Place(lat=0, lon=0))], sites=[], request={"place": Place(lat=0, lon=1)})
    report = check(globe, plan_of(STOPS[0], STOPS[1], STOPS[3]))
    assert report.km == pytest.approx(2 * 1.3 * 6371.0088 * math.pi / 180)


def test_a_vehicle_without_a_battery_has_no_energies_and_cannot_charge():
    diesel = problem(van={"battery_kwh": math.inf, "reserve_soc_pct": 10, "end_soc_pct": 50})
    stops = [replace(each, arrive_kwh=None, depart_kwh=None) for each in STOPS]
    report = check(diesel, plan_of(stops[0], stops[1], stops[3], objective=10 + 80 + 90))
    assert (report.ok, report.routes[0].lowest_kwh) == (True, None)
    assert "no battery to charge" in check(diesel, plan_of(*stops)).faults[0]
