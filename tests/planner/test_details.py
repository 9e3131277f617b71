from dataclasses import replace

import pytest

from planner.runs.details import describe
from solver.plan import Plan, Route, Stop, Unserved
from solver.problem import Depot, Place, Problem, Request, Settings, Site, Vehicle
from tests.solver.tiny import BUILDING_PLAN, with_candidate

HERE, THERE = Place(x=0, y=0), Place(x=10, y=0)

PROBLEM = Problem(
    depots=[Depot(id="X", place=HERE, name="Yard")],
    vehicles=[Vehicle(id="van", depot="X", count=2, battery_kwh=15, consumption_kwh_per_km=1)],
    sites=[Site(id="X", place=THERE, name="Market", power_kw=60, plugs=1)],
    requests=[Request(id="X", place=THERE, name="Mill"), Request(id="Y", place=THERE, load={"": 2})],
    settings=Settings(speed_kmh=60),
)


def trip(request, leaving):
    """Ten minutes out, a delivery, five minutes at the charger and ten minutes back."""
    stops = [("start", "X", 0, 0, 15, 15), ("delivery", request, 10, 10, 5, 5), ("charge", "X", 10, 15, 5, 10)]
    return Route(
        vehicle="van",
        stops=[
            Stop(
                kind=kind,
                id=id,
                arrive_min=leaving + arrive,
                start_min=leaving + arrive,
                depart_min=leaving + depart,
                arrive_kwh=before,
                depart_kwh=after,
            )
            for kind, id, arrive, depart, before, after in [*stops, ("end", "X", 25, 25, 0, 0)]
        ],
    )


def two_trips(apart_min):
    return describe(PROBLEM, Plan(objective=40, routes=[trip("X", 0), trip("Y", apart_min)]))


def test_stops_get_their_own_names_where_tables_share_an_id():
    assert [stop["name"] for stop in two_trips(5)["routes"][0]["stops"]] == ["Yard", "Mill", "Market", "Yard"]


def test_routes_of_one_kind_of_vehicle_are_numbered_and_add_up():
    details = two_trips(5)
    assert [route["label"] for route in details["routes"]] == ["van 1", "van 2"]
    assert details["routes"][1]["loads"] == [{"thing": "", "amount": 2, "capacity": None}]
    totals = {"km": 40, "charge_stops": 2, "charged_kwh": 10, "charge_min": 10, "start_min": 0, "end_min": 30}
    assert {name: details["totals"][name] for name in totals} == pytest.approx(totals)


def test_a_warning_comes_only_when_two_vans_need_one_plug_at_once():
    assert two_trips(5)["warnings"] == []
    message = "2 vehicles charge at Market at the same time, but it has 1 plug."
    assert two_trips(4)["warnings"] == [{"kind": "plugs", "message": message}]


def test_a_plan_without_routes_has_no_start():
    details = describe(PROBLEM, Plan(objective=0, routes=[], unserved=[Unserved(id=id, reason="No.") for id in "XY"]))
    assert (details["totals"]["start_min"], details["totals"]["km"]) == (None, 0)
    assert details["warnings"][0]["message"] == "2 of 2 requests are not served."


def test_sites_say_whether_they_are_built_and_the_totals_what_that_costs():
    day = with_candidate()
    day = replace(day, sites=[*day.sites, replace(day.sites[0], id="T")])
    details = describe(day, BUILDING_PLAN)
    fields = ("opened", "charger", "power_kw", "daily_cost", "visits", "peak_vehicles", "candidates")
    assert [tuple(site[name] for name in fields) for site in details["sites"]] == [
        (True, "dc", 12, 7, 1, 1, ["dc", "ac"]),
        (False, None, None, 0, 0, 0, ["dc", "ac"]),
    ]
    assert (details["totals"]["cost"], details["totals"]["site_cost"]) == (219, 7)
