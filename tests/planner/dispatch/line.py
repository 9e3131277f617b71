"""One bus with one seat, on a line. It drives 1 km a minute, from a depot at 0 that is open from 08:00 to 18:00.

Ann is booked in advance, from 10 to 20 at 09:00. A ride from 10 to 40 keeps the bus away from 10 for an hour, so of two
such callers at 11:00 only one can be taken.
"""

import json
from urllib.error import HTTPError
from urllib.request import Request

from tests.planner.caller import eventually

FILES = {
    "depots.csv": "id,name,x,y,opens,closes\nD,Yard,0,0,08:00,18:00\n",
    "vehicles.csv": "id,name,depot,capacity_seat,battery_kwh,consumption_kwh_per_km\nbus,Bus,D,1,100,0.2\n",
    "sites.csv": "id,name,x,y,power_kw\nS,Market,40,0,50\n",
    "requests.csv": "id,name,x,y,dropoff_x,dropoff_y,earliest,latest,load_seat\nann,Ann,10,0,20,0,09:00,09:05,1\n",
    "settings.csv": "key,value\nspeed_kmh,60\n",
}
PAUSED = {"clock": "replay", "start_min": 480, "paused": True}
RIDE = {"pickup": {"x": 10, "y": 0}, "dropoff": {"x": 40, "y": 0}, "earliest_min": 660, "load": {"seat": 1}}


def statuses(details):
    return {ride["request"]["id"]: ride["status"] for ride in details["rides"]}


def start(caller, files=FILES, **fields):
    """On a real server. Gives the day's path."""
    run = caller.solve(files, time_limit_s=0.2)
    assert caller.wait_for(run, "finished_at")["status"] == "finished"
    return f"days/{until_ready(lambda: send(caller, run + 'days/', PAUSED | fields))[1]['id']}/"


def send(caller, path, body, key="", method="POST"):
    """The status and the body of a real server's answer."""
    token = next(cookie.value for cookie in caller.cookies if cookie.name == "csrftoken")
    headers = {"Content-Type": "application/json", "X-CSRFToken": token, "Idempotency-Key": key}
    request = Request(f"{caller.url}/api/v1/{path}", json.dumps(body).encode(), headers, method=method)
    try:
        response = caller.opener.open(request, timeout=120)
    except HTTPError as error:
        response = error
    with response:
        return response.status, json.load(response)


def until_ready(call):
    return eventually(lambda: (answer := call())[0] != 503 and answer)
