import math

import pytest

from solver import Place, Request
from solver.formats import preview_files, read_files
from solver.formats.choices import Choices
from tests.solver.tiny import faults_of, places

FLEET = {
    "depots.csv": b"id,lat,lon\nD,52,7.5\n",
    "vehicles.csv": b"id,depot,capacity\nvan,D,9\n",
}
STOP = Request(id="007", place=Place(lat=52.1, lon=7.4), earliest=480, latest=870, service_min=5, load={"": 3})


def read(text, name="requests.csv", **others):
    notices = []
    problem = read_files(FLEET | {name: text.encode()} | others, on_notice=notices.append)
    return problem, notices


@pytest.mark.parametrize(
    "text",
    [
        "Stop ID,Latitude,lng,Window start,Window end,Service time (min),Demand\n007,52.1,7.4,8:00,14:30,5,3",
        "Kunden-Nr.;Breitengrad;Längengrad;von;bis;Standzeit (Min);Menge\n007;52,1;7,4;8 Uhr;14.30 Uhr;5;3",
        'Order no,Coordinates,Time window,service_min,load\n007,"52.1, 7.4",8:00 AM - 2:30 PM,5,3',
        "Stop #;Breite;Länge;von;bis;service_min;load\n007;52,1;7,4;08.00;14.30;5;3",
        "Stop #,Lat,Long,Earliest Delivery,Latest Delivery,service_min,load\n007,52.1,7.4,8am,2:30 PM,5,3",
        "Nr;GPS;Zeitfenster;service_min;load\n007;52,1 7,4;08.00\u201314.30;5;3",
    ],
)
def test_common_names_are_read_as_their_columns(text):
    problem, notices = read(text)
    assert (problem.requests, notices) == ((STOP,), [])


def test_the_ends_of_a_ride_are_told_apart():
    (ride,) = read("id,Pickup lat,Pickup lng,Destination lat,Destination lng\nA,52.1,7.4,52.2,7.3")[0].requests
    assert (ride.place, ride.dropoff) == (Place(lat=52.1, lon=7.4), Place(lat=52.2, lon=7.3))


@pytest.mark.parametrize(
    ("headings", "cells"), [("Delivery window", "09:00-10:00"), ("Earliest delivery,Deliver by", "09:00,10:00")]
)
@pytest.mark.parametrize("end", ["dropoff_lat,dropoff_lon", "Destination lat,Destination lng"])
def test_the_delivery_times_of_a_ride_are_those_of_its_dropoff(end, headings, cells):
    (ride,) = read(f"id,lat,lon,earliest,{end},{headings}\nA,52.1,7.4,08:00,52.2,7.3,{cells}")[0].requests
    assert (ride.earliest, ride.latest, ride.dropoff_earliest, ride.dropoff_latest) == (480, math.inf, 540, 600)


@pytest.mark.parametrize(
    ("headings", "none", "window"), [("von;bis", "-;\u2013", "8:00;14:30"), ("Zeitfenster", "-", "8:00-14:30")]
)
def test_a_dash_is_no_window_and_does_not_hide_the_windows_below_it(headings, none, window):
    rows = "".join(f"{name};52;7;{none}\n" for name in "ABC")
    problem, notices = read(f"id;lat;lon;{headings}\n{rows}D;52;7;{window}")
    assert [(stop.earliest, stop.latest) for stop in problem.requests] == [(0, math.inf)] * 3 + [(480, 870)]
    assert notices == []


def test_a_columns_own_name_goes_before_a_common_one():
    problem, notices = read("id,Order no,lat,lon,demand,load\nA,77,52.1,7.4,8,3")
    assert (problem.requests[0].id, problem.requests[0].load) == ("A", {"": 3})
    assert [notice.column for notice in notices] == ["Order no", "demand"]


def test_from_is_a_time_only_above_times():
    problem, notices = read("id,lat,lon,From\nA,52.1,7.4,12 High Street")
    assert (problem.requests[0].earliest, [notice.column for notice in notices]) == (0, ["From"])


@pytest.mark.parametrize("window", ["8;12", "8:30;14.00", "8,5;12"])
def test_bare_hours_under_from_and_to_get_a_question_and_are_not_dropped(window):
    preview = preview_files(FLEET | {"requests.csv": f"id;lat;lon;von;bis\nA;52;7;{window}".encode()})
    assert [(question.id, question.answer) for question in preview.questions] == [("time_unit", None)]


@pytest.mark.parametrize(
    ("headings", "name"),
    [
        ("Straße,Kunde", "second"),
        ("Customer,Customer name", "second"),
        ("name,Client", "first"),
        ("Address,z", "first"),
    ],
)
def test_a_stop_is_named_by_the_surest_column(headings, name):
    assert read(f"id,lat,lon,{headings}\nA,52,7,first,second")[0].requests[0].name == name


def test_a_parcels_length_and_width_are_not_its_place():
    (stop,) = read("id;Länge;Breite;Breitengrad;Längengrad\nA;60;40;52,1;7,4")[0].requests
    assert stop.place == STOP.place


def test_columns_that_are_read_as_name_too_are_joined_to_it():
    text = "id,lat,lon,Customer,Street,Phone\nA,52,7,Mill,High St 1,555\nB,52,7,Inn,,556"
    assert ["read it as name too" in notice.remedy for notice in read(text)[1]] == [True, True]
    choices = Choices(columns={"requests.csv": {"Street": "name", "Phone": "name"}})
    problem = read_files(FLEET | {"requests.csv": text.encode()}, choices=choices)
    assert [stop.name for stop in problem.requests] == ["Mill, High St 1, 555", "Inn, 556"]


def test_a_weight_that_limits_no_vehicle_gets_a_notice():
    (notice,) = read("id,lat,lon,Weight (kg)\nA,52,7,900")[1]
    assert "load_kg" in notice.remedy


def test_a_stop_whose_address_was_not_found_gets_a_notice():
    (notice,) = read("id,lat,lon\nA,52,7\nB,0,0\nC,51.5,0")[1]
    assert (notice.row, "Atlantic" in notice.message) == (3, True)


@pytest.mark.parametrize("name", ["Monday.csv", "requests.csv"])
def test_a_list_of_addresses_is_told_that_it_needs_coordinates(name):
    preview = preview_files(FLEET | {name: b"Name,Street,City\nMill,High St 1,Bath"})
    assert any("are not looked up" in said.remedy for said in (*preview.faults, *preview.notices))


def test_a_fault_names_the_column_as_the_file_does():
    assert places(faults_of(read, "id,Breitengrad,lon\nA,north,7.4")) == [("requests.csv", 2, "Breitengrad")]


@pytest.mark.parametrize("window", ["mornings", "1:00-3:00 PM"])
def test_a_window_that_gives_no_two_sure_times_is_refused(window):
    faults = faults_of(read, f"id,lat,lon,Window\nA,52,7,8:00-9:00\nB,52,7,{window}")
    assert places(faults) == [("requests.csv", 3, "Window")]


def test_an_ignored_column_is_reported_with_the_nearest_known_name():
    (notice,) = read("id,lat,lon,company code\nA,52.1,7.4,x")[1]
    assert notice.remedy == 'The nearest known name is "company".'


def test_stops_without_ids_are_numbered():
    problem, (notice,) = read("name,lat,lon\nMill,52.1,7.4\nMill,52.2,7.4")
    assert [request.id for request in problem.requests] == ["1", "2"]
    assert "numbered" in notice.message


def test_a_common_name_of_a_file_settles_which_table_it_is():
    assert len(read("id,lat,lon\nA,52.1,7.4", "Monday stops.csv")[0].requests) == 1


def test_a_stray_file_does_not_displace_a_table_that_has_its_name():
    problem, (notice,) = read("id,lat,lon\nA,52.1,7.4", **{"orders.csv": b"id,lat,lon,latest\nB,52,7,9:00"})
    assert ([request.id for request in problem.requests], notice.file) == (["A"], "orders.csv")
