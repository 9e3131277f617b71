import math
import random

import pytest

from solver import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle
from solver.formats import COLUMNS, blank_template, problem_from_tables, problem_to_tables, read_files
from tests.solver.tiny import faults_of, files, places, problem


def test_the_files_give_the_problem_that_they_describe():
    assert read_files(files()) == problem()


def test_tables_hold_clock_times_and_leave_defaults_out():
    tables = problem_to_tables(problem(request={"earliest": 510, "latest": 1530.5}, van={"count": math.inf}))
    assert tables["depots"] == [{"id": "D", "x": "0", "y": "0"}]
    assert (tables["requests"][0]["earliest"], tables["requests"][0]["latest"]) == ("08:30", "25:30:30")
    assert tables["vehicles"][0]["count"] == "unlimited"
    assert tables["settings"] == [{"key": "speed_kmh", "value": "60"}]


@pytest.mark.parametrize("seed", range(30))
def test_any_problem_comes_back_from_its_tables_unchanged(seed):
    draw = random.Random(seed)

    def number():
        return draw.choice([draw.uniform(0, 24), draw.randrange(2000), round(draw.uniform(0, 24), 2), 0])

    def place():
        return Place(lat=draw.uniform(-90, 90), lon=draw.uniform(-180, 180), elevation_m=-number())

    ends = ["depot:1", "depot:2", "site:1", "request:1", "request:site:1", "request:007"]
    original = Problem(
        depots=[Depot(id=name, place=place(), closes=number(), company="Co", name=" Süd ") for name in "12"],
        vehicles=[
            Vehicle(id="a", depot="1", end_depots=["2", "1"], capacity={"": math.inf, "Kg": number()}, cost_per_hour=0),
            Vehicle(id="b", depot="2", count=3, battery_kwh=1 + number(), consumption_kwh_per_km=0, cost_per_km=1),
        ],
        chargers=[Charger(id="c", curve=[(100 / 3, 1 + number()), (100, 1e-5)], daily_cost=number())],
        sites=[
            Site(id="1", place=place(), charger="c", plugs=2),
            Site(id="new", place=place(), candidates=["c"], build=draw.choice([True, False, None])),
        ],
        requests=[Request(id=name, place=place(), earliest=number(), load={"": 0}) for name in ("1", "site:1", "007")],
        travel=[Leg(origin=a, destination=b, km=number(), minutes=number()) for a in ends for b in ends],
        settings=Settings(detour_factor=1.3, site_visits=2, charging="full", price_service=False),
    )
    assert problem_from_tables(problem_to_tables(original)) == original


def test_a_small_time_that_no_clock_shows_is_written_with_its_unit():
    original = problem(request={"latest": math.pi})
    tables = problem_to_tables(original)
    assert {"key": "time_unit", "value": "minutes"} in tables["settings"]
    assert problem_from_tables(tables) == original


def test_a_message_names_the_place_the_cause_and_the_remedy():
    (fault,) = faults_of(read_files, files(requests="id,x,y,earliest,latest\nA,1,1,10:00,09:30\n"))
    assert str(fault) == (
        'requests.csv, row 2, column "latest": 09:30 is before earliest (10:00). For the next day, write 33:30.'
    )


def test_faults_of_files_cells_and_references_come_together():
    broken = files(
        vehicles="id,depot,count\nvan,E,two\n",
        requests="id,x,y,service_min\nA,1,1,-5\n\nA,east,1,\n",
        travel=b"\x00\x01\x02\x00\x00",
        settings="key,value\nspeed_kmh,0\nsped,4\n",
    )
    assert set(places(faults_of(read_files, broken))) == {
        ("travel.csv", None, ""),
        ("vehicles.csv", 2, "count"),
        ("vehicles.csv", 2, "depot"),
        ("requests.csv", 2, "service_min"),
        ("requests.csv", 4, "id"),
        ("requests.csv", 4, "x"),
        ("settings.csv", 2, "value"),
        ("settings.csv", 3, "key"),
    }


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        ({"depots": None}, ("", None, "")),
        ({"depots": "id,x,y\n"}, ("depots.csv", None, "")),
        ({"depots": "id,x,y\n,0,0\nE,1,1\n"}, ("depots.csv", 2, "id")),
        ({"depots": "name,x,y\nD,0,0\nE,1,1\n"}, ("depots.csv", 1, "id")),
        ({"chargers": 'id,curve\n"dc,100:6\n'}, ("chargers.csv", 2, "")),
        ({"chargers": "id,curve\ndc,fast\n"}, ("chargers.csv", 2, "curve")),
        ({"requests": "id,x\nA,1\nB,2\n"}, ("requests.csv", 1, "y")),
        ({"requests": "id,name\nA,a\nB,b\n"}, ("requests.csv", 1, "lat")),
        ({"requests": "id,lat,lon\nA,1,1\n"}, ("requests.csv", 2, "lat")),
        ({"requests": "id,x,y\nA,1,5,2,5\n"}, ("requests.csv", 2, "")),
        ({"requests": "id,x,y,load\nA,1,1,5\nB,1,1,5\n"}, ("requests.csv", 2, "load")),
        ({"requests": "id,x,y,load,x\nA,1,1,,2\n"}, ("requests.csv", 1, "x")),
        (
            {"vehicles": "id,depot,battery_kwh,consumption_kwh_per_km\nvan,D,12,low\n"},
            ("vehicles.csv", 2, "consumption_kwh_per_km"),
        ),
        (
            {"vehicles": "id,depot,capacity,capacity_kg\nv,D,big,5\n", "requests": "id,x,y,load\nA,1,1,5\n"},
            ("vehicles.csv", 2, "capacity"),
        ),
        ({"travel": "from,to,km,minutes\nD,B,1,1\nB,D,1,1\n"}, ("travel.csv", 2, "to")),
        ({"settings": "key,value\ncharging,full\ncharging,partial\n"}, ("settings.csv", 3, "key")),
    ],
)
def test_one_mistake_has_no_follow_on_faults(tables, place):
    assert places(faults_of(read_files, files(**tables))) == [place]


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1_000", "n/a", "5 hours"])
def test_only_finite_numbers_are_numbers(text):
    faults = faults_of(read_files, files(vehicles=f"id,depot,max_duration_min\nvan,D,{text}\n"))
    assert places(faults) == [("vehicles.csv", 2, "max_duration_min")]


@pytest.mark.parametrize(
    "tables",
    [
        {"requests": "id,x,y,dropoff_x,dropoff_y,load_kg\nA,1,1,2,2,5\nB,1,1,,,5\n"},
        {"settings": "key,value\nexclusive_ends,yes\n"},
    ],
)
def test_what_cannot_be_planned_is_refused_once(tables):
    (fault,) = faults_of(read_files, files(**tables))
    assert "This version cannot plan" in fault.message


def test_a_fixed_portion_is_read_and_needs_a_percentage():
    assert read_files(files(settings="key,value\ncharging,Fixed:30\n")).settings.charging == "fixed:30"
    (fault,) = faults_of(read_files, files(settings="key,value\ncharging,fixed:0\n"))
    assert "names no percentage" in fault.message


def test_blank_ride_columns_and_ride_settings_are_accepted():
    requests = "id,x,y,service_min,load_kg,dropoff_x\nA,40,0,10,30,\n"
    settings = "key,value\nspeed_kmh,60\npromise_min,10\ncharge_with_passengers,yes\nexclusive_ends,no\n"
    meaning = problem(settings={"promise_min": 10, "charge_with_passengers": True})
    assert read_files(files(requests=requests, settings=settings)) == meaning


def test_an_id_that_two_tables_share_needs_its_table_in_travel():
    shared = {"requests": "id,x,y\nS,1,1\n"}
    (fault,) = faults_of(read_files, files(**shared, travel="from,to,km,minutes\nD,S,1,2\nS,D,1,2\n"))
    assert '"site:S" or "request:S"' in fault.remedy
    read = read_files(files(**shared, travel="from,to,km,minutes\nD,request:S,1,2\n"))
    assert read.travel == (Leg(origin="depot:D", destination="request:S", km=1, minutes=2),)


def test_faults_of_plain_tables_carry_table_id_row_and_column():
    tables = problem_to_tables(problem())
    tables["requests"].append({"id": "B", "x": "1", "y": " far ", "latest": ""})
    (fault,) = faults_of(problem_from_tables, tables)
    assert (fault.file, fault.table, fault.id, fault.row, fault.column) == ("", "requests", "B", 3, "y")


def test_a_replaced_table_is_blamed_by_its_file_and_row():
    stored, upload = problem_to_tables(problem()), {"Monday requests.csv": b"Monday\n\nid,x,y\nB,1,?\n"}
    assert places(faults_of(read_files, upload, base=stored)) == [("Monday requests.csv", 4, "y")]


def test_the_blank_template_lacks_only_a_depot_and_a_vehicle():
    template = {name: text.encode() for name, text in blank_template().items()}
    assert set(template) == {f"{table}.csv" for table in COLUMNS}
    assert [fault.message for fault in faults_of(read_files, template)] == [
        "There are no depots.",
        "There are no vehicles.",
    ]


@pytest.mark.parametrize(
    ("tables", "column"),
    [
        ({"requests": "id,x,y,company\nA,1,1,Acme\nB,1,1,Acme\n"}, "company"),
        ({"requests": "id,x,y,load_kgs\nA,1,1,5\n"}, "load_kgs"),
        ({"requests": "id,x,y,weight_kg\nA,1,1,5\n"}, "weight_kg"),
        ({"requests": "id,x,y\nA,1,1\nTotal,1,1\n"}, "id"),
        ({"vehicles": "id,depot,capacity_kg,start_soc_pct\nvan,D,50,0.8\n"}, "start_soc_pct"),
        ({"vehicles": "id,depot,capacity_kg,consumption_kwh_per_km\nvan,D,50,0.2\n"}, "battery_kwh"),
    ],
)
def test_what_is_sound_but_looks_like_a_slip_gets_one_notice(tables, column):
    notices = []
    read_files(files(**tables), on_notice=notices.append)
    assert [notice.column for notice in notices] == [column]
