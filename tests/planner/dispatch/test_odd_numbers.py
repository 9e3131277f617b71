"""Each numeric field of the API, with each way in which JSON can smuggle in a number that is none."""

import json
from uuid import uuid4

from tests.planner.dispatch.line import PAUSED, RIDE

ODD = ["NaN", "-Infinity", "1e999", "-1e999", '"nan"', '"inf"', "-1e13", "1" + "0" * 400, "9" * 5000]
MARK = "the odd number"


def accepted(client, calls):
    """The calls that got another answer than a fault in their input."""
    found = []
    for method, url, body in calls:
        may_be_negative = "pickup" in body and MARK in body["pickup"].values()
        for odd in ODD if may_be_negative else [*ODD, "-1"]:
            text = json.dumps(body).replace(f'"{MARK}"', odd)
            response = client.generic(method, url, text, "application/json", headers={"Idempotency-Key": uuid4().hex})
            if response.status_code != 400:
                found.append((url, text[:200], response.status_code))
    return found


def each(url, body, names, method="POST"):
    return [(method, url, body | {name: MARK}) for name in names.split()]


def test_no_route_takes_a_number_that_a_kernel_cannot_work_with(owner, board):
    day, before = board.url, board.get()
    scenario, run = f"/api/v1/scenarios/{before['scenario']}/", f"/api/v1/runs/{before['run']}/"
    ride_fields = "earliest_min latest_min dropoff_earliest_min dropoff_latest_min service_min max_ride_min weight_kg"
    calls = [
        *each(scenario + "runs/", {}, "time_limit_s seed threads"),
        *each(scenario + "studies/", {}, "time_limit_s seed"),
        *each(scenario + "comparisons/", {}, "time_limit_s seeds at_lead_time_min at_dynamism site_visits"),
        ("POST", scenario + "comparisons/", {"dynamisms": [MARK]}),
        ("POST", scenario + "tables/travel/", {"cells": {"from": "D", "to": "S", "km": MARK, "minutes": 1}}),
        ("POST", scenario + "tables/vehicles/", {"cells": {"id": "new", "depot": "D", "count": MARK}}),
        ("POST", scenario + "tables/settings/", {"cells": {"key": "speed_kmh", "value": MARK}}),
        *each(run + "days/", PAUSED, "start_min recall_min speed"),
        *each(day + "clock/", {}, "now_min speed", "PATCH"),
        *each(day + "bookings/", RIDE, ride_fields),
        ("POST", day + "bookings/", RIDE | {"load": {"seat": MARK}}),
        ("POST", day + "bookings/", RIDE | {"pickup": {"x": MARK, "y": 0}}),
        *each(day + "events/", {"kind": "delay", "vehicle": "bus"}, "minutes"),
        *each(day + "events/", {"kind": "battery", "vehicle": "bus"}, "soc_pct"),
        *each(day + "events/", {"kind": "site_out", "site": "S"}, "until_min"),
        *each(day + "events/", {"kind": "recall"}, "at_min"),
    ]
    assert accepted(owner, calls) == []
    assert board.get()["version"] == before["version"]
