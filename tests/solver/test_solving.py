"""What `solve` promises, on problems small enough to work out by hand."""

import math
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from solver import Depot, Leg, Options, Place, Problem, Request, Settings, Site, Vehicle, check, solve
from solver.search.budget import default_seconds
from tests.solver import tiny
from tests.solver.deliveries.invented import random_problem

BATTERY = {"battery_kwh": 12, "consumption_kwh_per_km": 0.2}  # 60 km


def at(x, y=0):
    return Place(x=x, y=y)


def van(**fields):
    return Vehicle(**{"id": "van", "depot": "D"} | fields)


def stop(id, x, y=0, **fields):
    return Request(id=id, place=at(x, y), **fields)


def site(id, x, y=0, **fields):
    return Site(id=id, place=at(x, y), **{"power_kw": 12} | fields)


def plan_for(vehicles, requests, settings=(), **tables):
    """At 60 km/h from a depot at the origin, so that a km is a minute."""
    tables = {"depots": [Depot(id="D", place=at(0))]} | tables
    problem = Problem(vehicles=vehicles, requests=requests, settings=Settings(speed_kmh=60, **dict(settings)), **tables)
    return solve(problem, Options(iterations=2000))


def ids(plan):
    return [[stop.id for stop in route.stops] for route in plan.routes]


def test_priced_charging_takes_the_least_time_along_the_curve():
    # Charging before the delivery arrives at 6 kWh and needs 4 more at 6 kW. Charging after it arrives at 2 kWh
    # and needs 4 more at 12 kW: 20 minutes. With 10 fixed, 80 km, 80 + 10 + 2 minutes: 202.
    plan = solve(tiny.problem())
    assert (ids(plan), plan.objective) == ([["D", "A", "S", "D"]], 202)
    assert (plan.routes[0].stops[2].arrive_kwh, plan.routes[0].stops[2].depart_kwh) == (2, 6)


def test_full_charging_fills_the_battery_and_is_recorded():
    plan = solve(tiny.problem(), Options(charging="full"))
    assert [stop.depart_kwh for stop in plan.routes[0].stops if stop.kind == "charge"] == [12]
    assert plan.options.charging == "full"


def test_a_distant_request_is_reached_by_a_chain_of_chargers():
    plan = plan_for([van(**BATTERY)], [stop("A", 170)], sites=[site(f"S{x}", x) for x in (50, 100, 150)])
    assert ids(plan) == [["D", "S50", "S100", "S150", "A", "S150", "S100", "S50", "D"]]


def test_a_detour_to_a_faster_charger_pays_only_if_the_van_can_take_the_power():
    sites = [site("slow", 30, power_kw=11), site("fast", 30, 3, power_kw=150)]
    plans = [
        plan_for([van(**BATTERY, cost_per_hour=60, max_charge_kw=kw)], [stop("A", 40)], sites=sites) for kw in (11, 150)
    ]
    assert [set(ids(plan)[0]) - {"D", "A"} for plan in plans] == [{"slow"}, {"fast"}]


def test_start_reserve_and_end_charge_all_count():
    # 50 km take 10 kWh. It leaves with 9, must end with 3, and so charges 4.
    vehicle = van(**BATTERY, start_soc_pct=75, reserve_soc_pct=10, end_soc_pct=25)
    stops = plan_for([vehicle], [stop("A", 25)], sites=[site("S", 20)]).routes[0].stops
    assert sum(stop.depart_kwh - stop.arrive_kwh for stop in stops) == pytest.approx(4, abs=1e-5)
    assert (stops[0].depart_kwh, stops[-1].arrive_kwh) == (9, 3)


def test_a_battery_that_is_exactly_enough_will_do():
    assert ids(plan_for([van(**BATTERY, max_duration_min=60)], [stop("A", 30, latest=30)])) == [["D", "A", "D"]]


def test_a_vehicle_leaves_no_earlier_than_it_needs_to():
    stops = plan_for([van()], [stop("A", 10, earliest=600)]).routes[0].stops
    assert [(stop.arrive_min, stop.depart_min) for stop in stops] == [(590, 590), (600, 600), (610, 610)]


def test_it_waits_only_where_two_windows_force_it_to():
    stops = plan_for([van()], [stop("A", 10, latest=100), stop("B", 20, earliest=300)]).routes[0].stops
    assert [(stop.arrive_min, stop.start_min) for stop in stops] == [(90, 90), (100, 100), (110, 300), (320, 320)]


def test_waiting_counts_against_the_limit_on_duration():
    requests = [stop("A", 10, latest=100), stop("B", 20, earliest=300)]  # together 230 minutes
    assert [len(plan_for([van(count=2, max_duration_min=limit)], requests).routes) for limit in (229, 230)] == [2, 1]


def test_the_plan_chooses_the_nearer_end_depot():
    depots = [Depot(id="D", place=at(0)), Depot(id="E", place=at(50))]
    assert ids(plan_for([van(end_depots=["D", "E"])], [stop("A", 40)], depots=depots)) == [["D", "A", "E"]]


def test_companies_keep_to_their_own_requests_and_sites():
    depots = [Depot(id="D", place=at(0), company="near"), Depot(id="E", place=at(-5), company="far")]
    vehicles = [van(**BATTERY), van(**BATTERY, id="other", depot="E")]
    sites = [site("private", 25, company="near"), site("shared", 25, 2)]
    plan = plan_for(vehicles, [stop("A", 30, company="far")], depots=depots, sites=sites)
    assert (plan.routes[0].vehicle, set(ids(plan)[0])) == ("other", {"E", "A", "shared"})


def test_one_large_vehicle_replaces_several_small_ones():
    small, large = van(count=9, capacity={"": 2}, fixed_cost=50), van(id="truck", capacity={"": 12}, fixed_cost=200)
    plan = plan_for([small, large], [stop(f"A{n}", 10, load={"": 1}) for n in range(12)])
    assert ([route.vehicle for route in plan.routes], plan.objective) == (["truck"], 220)  # six vans would cost 420


def test_identical_rows_each_drive_one_route():
    vehicles = [van(id=name, capacity={"": 1}) for name in "xyz"]
    plan = plan_for(vehicles, [stop(f"A{n}", n, load={"": 1}) for n in range(1, 4)])
    assert [route.vehicle for route in plan.routes] == ["x", "y", "z"]


def test_fewest_vehicles_comes_before_cost():
    # One van must go east, west and east again for the windows: 60 km. Two drive 40.
    requests = [stop("A", 10, latest=10), stop("B", -10, earliest=30, latest=30), stop("C", 10, earliest=50)]
    plans = [plan_for([van(count=2)], requests, {"fewest_vehicles": fewest}) for fewest in (False, True)]
    assert [(len(plan.routes), plan.objective) for plan in plans] == [(2, 40), (1, 60)]


def test_a_short_fleet_serves_as_many_requests_as_it_can():
    requests = [stop("big", 1, load={"": 10}), stop("A", 50, load={"": 5}), stop("B", -50, load={"": 5})]
    assert [request.id for request in plan_for([van(capacity={"": 10})], requests).unserved] == ["big"]


@pytest.mark.parametrize(("visits", "served"), [(0, 0), (1, 1), (2, 2)])
def test_the_limit_on_visits_counts_over_the_whole_fleet(visits, served):
    requests = [stop(name, 35, load={"": 1}) for name in "AB"]
    vehicles = [van(**BATTERY, count=2, capacity={"": 1})]
    assert len(plan_for(vehicles, requests, {"site_visits": visits}, sites=[site("S", 20)]).routes) == served


def test_requests_that_are_in_range_only_together_are_served_together():
    ring = {("depot:D", "request:A"), ("request:A", "request:B"), ("request:B", "depot:D")}
    travel = [Leg(origin=a, destination=b, km=10, minutes=10) for a, b in ring]
    travel += [Leg(origin=b, destination=a, km=90, minutes=90) for a, b in ring]
    assert ids(plan_for([van(**BATTERY)], [stop("A", 1), stop("B", 2)], travel=travel)) == [["D", "A", "B", "D"]]


@pytest.mark.parametrize("options", [Options(), Options(iterations=5), Options(time_limit_s=0)])
def test_no_requests_give_an_empty_plan(options):
    plan = solve(tiny.problem(requests=[]), options)
    assert (plan.routes, plan.unserved, plan.objective) == ((), (), 0)


@pytest.mark.parametrize("options", [Options(iterations=0), Options(time_limit_s=0)])
def test_no_budget_still_gives_a_first_plan(options):
    assert solve(tiny.problem(), options).unserved == ()


@pytest.mark.parametrize(
    "fields",
    [
        {"van": {"fixed_cost": 0, "cost_per_km": 0, "cost_per_hour": 0}},
        {"van": {"consumption_kwh_per_km": 0}},
        {"van": {"battery_kwh": 1e12, "start_soc_pct": 1e-9}},
        {"van": {"count": math.inf, "fixed_cost": 1e9}},
        {"charger": {"curve": [(20, 6), (60, 50), (100, 3)]}},
        {"request": {"place": at(0)}},
    ],
)
def test_odd_but_valid_figures_are_planned(fields):
    assert solve(tiny.problem(**fields)).unserved == ()


@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_iterations_and_threads_give_the_same_plan(threads):
    problem, options = random_problem(4, 25, 5), Options(iterations=12_000, threads=threads, seed=7)
    with ThreadPoolExecutor(2) as pool:  # side by side, so that their slices differ
        first, second = pool.map(lambda _: solve(problem, options, lambda _: None), range(2))
    assert first == second


def test_every_thread_runs_the_iterations():
    reports = []
    solve(random_problem(4, 25, 5), Options(iterations=3000, threads=2), reports.append)
    assert (reports[-1].phase, reports[-1].iterations) == ("done", 6000)


def test_without_a_limit_a_small_problem_settles_after_a_few_rounds():
    reports = []
    solve(tiny.problem(), None, reports.append)
    assert reports[-1].iterations < 3000  # some twenty rounds of sixty


def test_the_automatic_limit_grows_with_the_size():
    assert [default_seconds(requests) for requests in (1, 100, 1000, 10_000)] == [2, 10, 100, 120]


def test_stopping_keeps_the_best_plan_and_every_plan_shown_is_checked():
    problem, shown = random_problem(4, 60, 5), []

    def watch(progress):
        shown.extend([progress.plan] if progress.plan else [])

    plan = solve(problem, Options(time_limit_s=3600), watch, should_stop=lambda: len(shown) > 3)
    assert all(check(problem, each).ok for each in shown)
    ranks = [
        (len(each.unserved), len(each.routes) * problem.settings.fewest_vehicles, each.objective) for each in shown
    ]
    assert ranks == sorted(ranks, reverse=True)
    assert plan is shown[-1]


def test_ctrl_c_returns_the_best_plan():
    def interrupt(progress):
        if progress.phase == "searching" and progress.plan:
            os.kill(os.getpid(), signal.SIGINT)

    assert solve(tiny.problem(), Options(time_limit_s=3600), interrupt).unserved == ()


def test_an_error_in_a_callback_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        solve(tiny.problem(), Options(time_limit_s=3600), lambda progress: 1 / (progress.phase != "searching"))
