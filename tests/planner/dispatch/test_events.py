import pytest

from tests.planner.dispatch.line import FILES, RIDE

TWO_BUSES = FILES | {"vehicles.csv": FILES["vehicles.csv"].replace("depot,", "depot,count,").replace("D,1", "D,2,1")}


def test_a_repeated_delay_counts_once_and_its_alert_can_be_dismissed(board):
    board.set_clock(now_min=535)
    first, again = (board.report("delay", "key", vehicle="bus", minutes=20).json() for _ in range(2))
    assert first == again
    assert board.get("details/")["rides"][0]["pickup_min"] == pytest.approx(560)
    (alert,) = first["alerts"]
    assert (alert["kind"], alert["ride"]) == ("late", "ann")
    assert board.report("dismissal", alert=alert["id"]).json()["alerts"] == []


@pytest.mark.parametrize(("now", "kind", "status"), [(500, "cancellation", "cancelled"), (541, "no_show", "no_show")])
def test_a_ride_is_called_off(board, now, kind, status):
    board.set_clock(now_min=now)
    assert board.report(kind, ride="ann").status_code == 201
    assert board.statuses() == {"ann": status}


def test_a_site_goes_out_of_service_and_comes_back(board):
    def site_after(kind, **fields):
        board.report(kind, site="S", **fields)
        (site,) = board.get("details/")["sites"]
        return site["out"], site["out_until_min"]

    assert site_after("site_out") == (True, None)
    assert site_after("site_out", until_min=600) == (True, 600)
    assert site_after("site_back") == (False, None)


def test_a_low_battery_adds_a_charge_which_is_done_before_the_vehicle_leaves(board):
    board.post("bookings/", RIDE)
    board.report("battery", vehicle="bus", soc_pct=13)
    (charge,) = [stop for stop in board.get("details/")["vehicles"][0]["stops"] if stop["kind"] == "charge"]
    # 100 km take 20 kWh. The 7 that are lacking take 8.4 minutes at 50 kW.
    assert charge["done_min"] - charge["start_min"] == pytest.approx(8.4)


def test_the_recall_is_moved(board):
    board.report("recall", at_min=700)
    assert board.get("details/")["recall_min"] == 700


def test_an_unplaced_ride_is_booked_anew_from_its_alert(board):
    (alert,) = board.report("delay", vehicle="bus", minutes=120).json()["alerts"]
    assert board.statuses() == {"ann": "unplaced"}
    assert board.post("bookings/", alert["alternatives"][0]["request"]).status_code == 201
    assert (board.statuses(), board.get("details/")["alerts"]) == ({"ann": "planned"}, [])


def test_a_booking_that_names_only_the_alert_of_an_unplaced_ride_is_for_that_ride(board):
    (alert,) = board.report("delay", vehicle="bus", minutes=120).json()["alerts"]
    asked = {name: value for name, value in alert["alternatives"][0]["request"].items() if name != "id"}
    assert board.post("bookings/", asked | {"alert": alert["id"]}).status_code == 201
    assert (board.statuses(), board.get("details/")["alerts"]) == ({"ann": "planned"}, [])


def test_stranded_passengers_are_fetched_once(start):
    board = start(TWO_BUSES)
    board.set_clock(now_min=545)
    (alert,) = board.report("vehicle_out", vehicle="bus#1").json()["alerts"]
    assert (alert["kind"], alert["place"]["x"]) == ("stranded", pytest.approx(15))
    rescue = RIDE | {"pickup": alert["place"], "alert": alert["id"]}
    assert [board.post("bookings/", rescue | {"earliest_min": at}).status_code for at in (560, 800)] == [201, 409]
    assert (board.statuses(), board.get("details/")["alerts"]) == ({"ann": "stranded", "B1": "planned"}, [])


def test_a_bad_event_names_its_field_and_changes_nothing(board):
    events = [
        ({"kind": "flood"}, "kind"),
        ({"kind": ["delay"]}, "kind"),
        ({"kind": "delay", "vehicle": "bus"}, "minutes"),
        ({"kind": "delay", "vehicle": "tram", "minutes": 5}, "vehicle"),
        ({"kind": "battery", "vehicle": "bus", "soc_pct": 101}, "soc_pct"),
        ({"kind": "site_out", "site": "S", "until_min": 400}, "until_min"),
        ({"kind": "cancellation", "ride": "ann", "minutes": 5}, "minutes"),
    ]
    for event, column in events:
        assert [fault["column"] for fault in board.post("events/", event).json()["faults"]] == [column]
    assert board.get()["version"] == 1
