import json
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, Leg, Place, Settings
from tests.solver.tiny import DEPOT, REQUEST, faults_of, problem


def leg(origin="depot:D", destination="request:A", km=1.0):
    return Leg(origin=origin, destination=destination, km=km, minutes=1.0)


def test_a_problem_does_not_change_with_the_collections_that_it_was_built_from():
    load = {"kg": 30}
    requests = [replace(REQUEST, load=load)]
    built = problem(requests=requests)
    load["kg"] = -1
    requests.clear()
    assert built.requests == (REQUEST,)
    with pytest.raises(TypeError):
        built.requests[0].load["kg"] = -1


def test_a_problem_can_be_pickled_and_hashed_and_its_amounts_are_json():
    twin = pickle.loads(pickle.dumps(problem()))
    assert {twin} == {problem()}
    assert json.dumps(twin.requests[0].load) == '{"kg": 30}'
    with pytest.raises(TypeError):
        twin.requests[0].load.clear()


@pytest.mark.parametrize(
    ("changes", "table", "column", "words"),
    [
        ({"request": {"service_min": math.nan}}, "requests", "service_min", "not a number"),
        ({"request": {"service_min": "5"}}, "requests", "service_min", "not a number"),
        ({"request": {"service_min": True}}, "requests", "service_min", "not a number"),
        ({"request": {"service_min": math.inf}}, "requests", "service_min", "cannot be unlimited"),
        ({"request": {"service_min": 10**400}}, "requests", "service_min", "too large"),
        ({"request": {"earliest": math.inf}}, "requests", "earliest", "cannot be unlimited"),
        ({"request": {"earliest": 600, "latest": 570}}, "requests", "latest", "write 33:30"),
        ({"request": {"load": {"kg": -1}}}, "requests", "load_kg", "negative"),
        ({"request": {"load": 5}}, "requests", "load", "amounts by thing"),
        ({"request": {"load": {"": 5}}}, "requests", "load", "load_kg"),
        ({"request": {"id": ""}}, "requests", "id", "blank"),
        ({"request": {"id": 7}}, "requests", "id", "not text"),
        ({"request": {"place": (1, 2)}}, "requests", "place", "not a Place"),
        ({"request": {"place": Place(x=1)}}, "requests", "y", "without y"),
        ({"request": {"place": Place(lat=1, lon=2)}}, "requests", "lat", "other places have x and y"),
        ({"request": {"place": Place(lat=1, lon=2, x=1, y=2)}}, "requests", "y", "both"),
        ({"requests": [REQUEST, REQUEST]}, "requests", "id", "earlier row"),
        ({"requests": [DEPOT]}, "requests", "", "not a Request"),
        ({"requests": None}, "requests", "", "not a list"),
        ({"depots": []}, "depots", "", "no depots"),
        ({"vehicles": []}, "vehicles", "", "no vehicles"),
        ({"van": {"depot": "d"}}, "vehicles", "depot", 'Did you mean "D"'),
        ({"van": {"end_depots": ["D", "E"]}}, "vehicles", "end_depot", 'no depot "E"'),
        ({"van": {"end_depots": "D"}}, "vehicles", "end_depot", "not a list"),
        ({"van": {"count": 1.5}}, "vehicles", "count", "whole"),
        ({"van": {"battery_kwh": 0}}, "vehicles", "battery_kwh", "above 0"),
        ({"van": {"consumption_kwh_per_km": None}}, "vehicles", "consumption_kwh_per_km", "no consumption"),
        ({"van": {"start_soc_pct": 10, "reserve_soc_pct": 20}}, "vehicles", "start_soc_pct", "below reserve"),
        ({"van": {"start_soc_pct": 50, "reserve_soc_pct": 120}}, "vehicles", "reserve_soc_pct", "0 to 100"),
        ({"charger": {"curve": [(80, 50)]}}, "chargers", "curve", "ends at 80%"),
        ({"charger": {"curve": [(80, 50), (70, 9), (100, 5)]}}, "chargers", "curve", "does not rise"),
        ({"charger": {"curve": [(100, 0)]}}, "chargers", "curve", "too small"),
        ({"charger": {"curve": [100, 50]}}, "chargers", "curve", "pairs"),
        ({"charger": {"power_kw": 11}}, "chargers", "power_kw", "Both"),
        ({"site": {"charger": None}}, "sites", "charger", "Neither"),
        ({"site": {"charger": "dcc"}}, "sites", "charger", 'Did you mean "dc"'),
        ({"travel": [leg(km=math.nan)]}, "travel", "km", "not a number"),
        ({"travel": [leg(origin="D")]}, "travel", "from", "names no table"),
        ({"travel": [leg(destination="request:B")]}, "travel", "to", 'Did you mean "request:A"'),
        ({"travel": [leg(), leg(km=2.0)]}, "travel", "to", "earlier row"),
        ({"settings": {"speed_kmh": 0}}, "settings", "speed_kmh", "above 0"),
        ({"settings": {"charging": "fixed:130"}}, "settings", "charging", "names no percentage"),
        ({"settings": {"fewest_vehicles": "no"}}, "settings", "fewest_vehicles", "neither"),
    ],
)
def test_one_mistake_gives_one_fault_that_names_it(changes, table, column, words):
    (fault,) = faults_of(problem, **changes)
    assert (fault.table, fault.column) == (table, column)
    assert words in str(fault)
    assert fault.remedy


def test_all_faults_come_in_one_error_that_survives_pickling():
    with pytest.raises(InputError) as caught:
        problem(van={"fixed_cost": -1}, request={"service_min": -1})
    error = pickle.loads(pickle.dumps(caught.value))
    assert [(fault.id, fault.column) for fault in error.faults] == [("van", "fixed_cost"), ("A", "service_min")]


def test_a_day_without_requests_is_a_problem():
    assert problem(requests=[]).requests == ()


def test_a_request_may_belong_to_a_company_without_vehicles():
    assert problem(request={"company": "other"}).requests[0].company == "other"


def test_numpy_numbers_are_numbers():
    assert problem(request={"service_min": np.float32(2.5), "latest": np.int64(90)}).requests[0].latest == 90


def test_a_given_leg_holds_in_one_direction():
    built = problem(travel=[leg(km=7)])
    assert built.given_leg("depot:D", "request:A").km == 7
    assert built.given_leg("request:A", "depot:D") is None


def test_new_settings_are_validated_and_leave_the_problem_alone():
    built = problem()
    assert built.with_settings(Settings(speed_kmh=30)) == problem(settings={"speed_kmh": 30})
    assert built.settings.speed_kmh == 60
    assert faults_of(built.with_settings, Settings(speed_kmh=-1))[0].column == "speed_kmh"
