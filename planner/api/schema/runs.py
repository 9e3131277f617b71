"""The shapes of the calls about runs and plans."""

from planner.api.schema.extending import OF_SCENARIO, call, describe
from planner.api.schema.places import DEPOT, POINT, REQUEST, SITE, WINDOW
from planner.api.schema.shapes import (
    FLAG,
    MOMENT,
    NUMBER,
    OBJECT,
    TEXT,
    WHOLE,
    by_name,
    choice,
    each,
    many,
    maybe,
    named,
    page,
    record,
)
from planner.runs import api
from planner.runs.models import Phase, Status
from planner.runs.serializers import OptionsSerializer

JOB = {
    **each(WHOLE, "id scenario"),
    **each(TEXT, "scenario_name error"),
    **each(FLAG, "scenario_changed roads"),
    "status": choice(*Status.values),
    "phase": choice(*Phase.values),
    "progress": NUMBER,
    "options": OBJECT,
    "created_at": MOMENT,
    "finished_at": maybe(MOMENT),
}
"""What runs, studies and comparisons all have."""

_DISTANCES = named("Distances", record(source=TEXT, own_legs=WHOLE, text=TEXT))
FIGURES = each(NUMBER, "cost km") | each(WHOLE, "vehicles served unserved")
RUN = named(
    "Run",
    record(
        **JOB,
        **each(WHOLE, "iterations plan_version searches"),
        elapsed_s=NUMBER,
        stop_requested=FLAG,
        distances=maybe(_DISTANCES),
        figures=maybe(record(**FIGURES)),
        origin=maybe(OBJECT),
        started_at=maybe(MOMENT),
    ),
)

STOP = {
    "kind": choice("start", "delivery", "pickup", "dropoff", "charge", "swap", "end"),
    "id": TEXT,
    **each(NUMBER, "arrive_min start_min depart_min"),
}
_DRAWN_STOP = record(
    **STOP,
    **POINT,
    **WINDOW,
    **each(maybe(NUMBER), "arrive_kwh depart_kwh"),
    name=TEXT,
    load=by_name(NUMBER),
    on_board=many(TEXT),
    line=maybe(TEXT),
)
PLAN_FILE = named(
    "PlanFile",
    record(
        format=WHOLE,
        objective=NUMBER,
        routes=many(record(vehicle=TEXT, stops=many(record(**STOP)))),
        **each(many(OBJECT), "opened unserved"),
    ),
)

_SUMS = {
    **each(NUMBER, "drive_min service_min charge_min wait_min charged_kwh used_kwh excess_ride_min"),
    **each(WHOLE, "charge_stops swaps"),
    **each(maybe(NUMBER), "start_min end_min"),
}
_ROUTE = record(
    **each(TEXT, "vehicle label company"),
    **each(NUMBER, "cost km"),
    served=WHOLE,
    **_SUMS,
    **each(maybe(NUMBER), "battery_kwh reserve_kwh lowest_kwh"),
    loads=many(record(thing=TEXT, amount=NUMBER, capacity=maybe(NUMBER))),
    stops=many(named("Stop", _DRAWN_STOP)),
)
_PASSENGER = record(
    **REQUEST,
    **each(NUMBER, "pickup_min dropoff_min ride_min direct_min excess_min"),
    route=WHOLE,
    vehicle=TEXT,
    limit_min=maybe(NUMBER),
)
_USED_SITE = record(
    **SITE, **each(NUMBER, "daily_cost charged_kwh charge_min"), **each(WHOLE, "visits peak_vehicles"), opened=FLAG
)
_DETAILS = record(
    **each(WHOLE, "run plan_version"),
    **each(FLAG, "on_globe has_rides"),
    distances=_DISTANCES,
    totals=record(**FIGURES, **_SUMS, site_cost=NUMBER),
    warnings=many(record(kind=TEXT, message=TEXT)),
    routes=many(named("Route", _ROUTE)),
    passengers=many(_PASSENGER),
    unserved=many(record(**REQUEST, cause=TEXT, reason=TEXT)),
    sites=many(_USED_SITE),
    depots=many(record(**DEPOT)),
)
_STATUS = record(kernels=choice("compiling", "ready"), worker_alive=FLAG)

describe(api.ServerStatus, get=call("Ask whether the server can solve", _STATUS))
describe(api.Solve, post=call("Solve a scenario", RUN, status=201, body=OptionsSerializer))
describe(api.Runs, get=call("List runs, newest first", page(RUN), parameters=OF_SCENARIO))
describe(api.OneRun, get=call("Read a run; cheap to poll", RUN), delete=call("Delete a run"))
describe(api.Stop, post=call("Stop a run, and keep its best plan", RUN))
describe(api.PlanFile, get=call("Download the plan file", PLAN_FILE))
describe(api.PlanDetails, get=call("Read the plan with names, places and figures", named("PlanDetails", _DETAILS)))
