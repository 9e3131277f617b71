import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from django.db import connection
from rest_framework.test import APIClient

from planner.dispatch import store
from solver import Day
from tests import town
from tests.planner.dispatch.line import PAUSED, RIDE


def window(offer):
    return offer["request"]["earliest_min"], offer["request"]["latest_min"]


def test_an_offer_holds_nothing_and_is_confirmed_by_booking_its_request(board):
    offer = board.post("offers/", RIDE | {"name": "Bob"}).json()
    assert (offer["ok"], window(offer), offer["dropoff_min"], board.get()["version"]) == (True, (660, 675), 690, 1)
    booked = board.post("bookings/", offer["request"])
    assert (booked.status_code, booked.json()["request"]) == (201, offer["request"] | {"id": "B1"})
    assert (board.statuses(), board.get()["version"]) == ({"ann": "planned", "B1": "planned"}, 2)


def test_a_caller_may_name_the_time_to_arrive_by(board):
    offer = board.post("offers/", RIDE | {"earliest_min": 0, "dropoff_latest_min": 720}).json()
    opens, closes = window(offer)
    assert (closes - opens, offer["request"]["dropoff_latest_min"]) == (15, 720)
    assert opens <= offer["pickup_min"] <= 690


def test_a_seat_that_has_gone_is_refused_with_times_that_can_be_booked(board):
    offer = board.post("offers/", RIDE).json()
    board.post("bookings/", RIDE)
    refused = board.post("bookings/", offer["request"])
    assert (refused.status_code, refused.json()["detail"][:10]) == (409, "Not booked")
    assert board.post("bookings/", refused.json()["alternatives"][-1]["request"]).status_code == 201
    assert board.statuses() == {"ann": "planned", "B1": "planned", "B2": "planned"}


def test_a_repeated_call_gets_its_first_answer_and_changes_nothing(board):
    first = [board.post("bookings/", RIDE, key) for key in ("taken", "refused")]
    board.report("cancellation", ride="B1")
    before = board.get("details/")
    again = [board.post("bookings/", RIDE, key) for key in ("taken", "refused")]
    assert [(one.status_code, one.json()) for one in again] == [(201, first[0].json()), (409, first[1].json())]
    assert board.get("details/") == before


def test_a_key_is_needed_and_serves_one_call_only(board):
    assert board.post("bookings/", RIDE, "").status_code == 400
    board.post("bookings/", RIDE, "key")
    reused = board.post("bookings/", RIDE | {"earliest_min": 800}, "key"), board.report("recall", "key", at_min=900)
    assert ([response.status_code for response in reused], board.get()["version"]) == ([422, 422], 2)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("keys", "codes", "rides"), [("ab", [201, 409], 3), ("aa", [201, 201], 2)])
def test_of_two_processes_that_book_from_one_version_only_one_gets_the_seat(board, monkeypatch, keys, codes, rides):
    """Processes share no lock. Each waits until the other has also found room."""
    both, book, waited = threading.Barrier(2), Day.book, set()

    def book_and_wait(*arguments, **options):
        answer = book(*arguments, **options)
        if threading.get_ident() not in waited:
            waited.add(threading.get_ident())
            assert answer[1].ok
            assert not connection.in_atomic_block
            both.wait(120)
        return answer

    def confirm(key):
        client = APIClient()
        client.force_authenticate(board.client.user)
        try:
            return client.post(board.url + "bookings/", RIDE, format="json", headers={"Idempotency-Key": key})
        finally:
            connection.close()

    monkeypatch.setattr(store, "_turns", [nullcontext()])
    monkeypatch.setattr(Day, "book", book_and_wait)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(response.status_code for response in pool.map(confirm, keys)) == codes
    statuses = list(board.statuses().values())
    assert (len(statuses), statuses.count("planned")) == (rides, 2)


def test_a_bad_ride_is_refused_with_its_fault_and_changes_nothing(board):
    faults = [
        {"pickup": {"lat": 1, "lon": 2}},
        {"pickup": {"x": 1}},
        {"pickup": {"x": "inf", "y": 0}},
        {"pickup": {"x": 1, "y": 0, "z": 2}},
        {"dropoff": None},
        {"load": {}},
        {"load": {"seat": 0}},
        {"load": {"seat": -1}},
        {"load": {"se\0at": 1}},
        {"latest_min": 600},
        {"service_min": -1},
        {"earliest": 600},
        {"id": "ann"},
    ]
    for fault in faults:
        for path in ("offers/", "bookings/"):
            response = board.post(path, RIDE | fault)
            assert (response.status_code, bool(response.json().get("faults"))) == (400, True), fault
    assert board.get()["version"] == 1


def test_a_day_by_road_books_on_road_legs_and_never_on_straight_lines(osrm, settings, start):
    def ride(pickup, dropoff):
        ends = (dict(zip(("lat", "lon"), place, strict=True)) for place in (pickup, dropoff))
        return dict(zip(("pickup", "dropoff"), ends, strict=True)) | {"earliest_min": 600}

    settings.OSRM_URL = osrm
    requests = (
        f"id,lat,lon,dropoff_lat,dropoff_lon,earliest,dropoff_latest\nann,{town.at('b')},{town.at('c')},09:00,09:15\n"
    )
    board = start(town.files() | {"requests.csv": requests}, PAUSED | {"recall_min": 900})
    there = ride(town.position("a"), town.position("d"))
    assert board.post("bookings/", there).status_code == 201
    store._open.clear()
    (van,) = board.get("details/")["vehicles"]
    # From a to c and back are three steps each, and from a to d and back five, though d is one step from a.
    assert van["km"] == pytest.approx(16 * town.STEP_KM, rel=0.02)
    assert van["stops"][-1]["line"]

    off_road = board.post("offers/", ride(town.position("a"), (0.2, 0)))
    assert "The drop-off is 20 km from the nearest road" in off_road.json()["faults"][0]["message"]
    settings.OSRM_URL = f"http://127.0.0.1:{town.free_port()}"
    assert [board.post(path, there).status_code for path in ("offers/", "bookings/")] == [503, 503]
    assert board.get("details/")["version"] == 2
