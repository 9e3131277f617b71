import math
from dataclasses import replace

import pytest

from solver import Charger, Depot, InputError, Place, Plan, Site, charge_routes, check
from tests.solver import tiny
from tests.solver.deliveries.invented import random_problem, with_slow_starts
from tests.solver.deliveries.naive import best_routes

ORDER = ("van", ["A"])


def charges(route):
    return [(stop.id, stop.depart_kwh - stop.arrive_kwh) for stop in route.stops if stop.kind == "charge"]


def test_a_route_charges_where_its_battery_is_empty_enough_for_the_fast_step():
    # 80 km take 16 kWh, so 4 are missing. On the way out the van is at S with 6 kWh, and on the way back with 2.
    (route,) = charge_routes(tiny.problem(), [ORDER])
    assert [stop.id for stop in route.stops] == ["D", "A", "S", "D"]
    assert charges(route) == [("S", pytest.approx(4))]
    assert route.stops[-1].arrive_min == pytest.approx(80 + 10 + 2 + 20)


def test_a_slow_charger_gives_just_enough_to_reach_a_fast_one():
    # The van has 2 kWh left at the slow charger, and the fast one is 3 kWh further on.
    depots = [tiny.DEPOT, Depot(id="E", place=Place(x=120, y=0))]
    sites = [Site(id="slow", place=Place(x=50, y=0), power_kw=3), Site(id="fast", place=Place(x=65, y=0), power_kw=60)]
    problem = tiny.problem(depots=depots, sites=sites, vehicles=[replace(tiny.VAN, end_depots=["E"])])
    (route,) = charge_routes(problem, [ORDER])
    assert charges(route) == [("slow", pytest.approx(1)), ("fast", pytest.approx(11))]


def test_the_cheapest_end_depot_is_taken():
    depots = [tiny.DEPOT, Depot(id="E", place=Place(x=45, y=0))]
    (route,) = charge_routes(tiny.problem(depots=depots, vehicles=[replace(tiny.VAN, end_depots=["D", "E"])]), [ORDER])
    assert [stop.id for stop in route.stops] == ["D", "A", "E"]


@pytest.mark.parametrize(
    "change",
    [
        {"sites": []},
        {"sites": [replace(tiny.SITE, charger=None, candidates=["dc"])]},
        {"vehicles": [replace(tiny.VAN, capacity={"kg": 29})]},
        {"vehicles": [replace(tiny.VAN, max_duration_min=111)]},
        {"chargers": [Charger(id="dc", power_kw=1)], "vehicles": [replace(tiny.VAN, shift_end=200)]},
    ],
)
def test_an_order_that_no_charging_saves_has_no_route(change):
    assert charge_routes(tiny.problem(**change), [ORDER, ORDER]) == [None, None]


def test_no_orders_give_no_routes():
    assert charge_routes(tiny.problem(), []) == []


@pytest.mark.parametrize(
    ("order", "message"),
    [
        (("bus", ["A"]), 'no vehicle "bus"'),
        (("van", ["B"]), 'no request "B"'),
        (("van", ["A", "A"]), "not a list of different requests"),
        (("van", []), "not a list of different requests"),
        (("van", "A"), "not a list of different requests"),
    ],
)
def test_a_faulty_order_is_named(order, message):
    with pytest.raises(InputError, match=f"Order 2.*{message}"):
        charge_routes(tiny.problem(), [ORDER, order])


@pytest.mark.parametrize(
    "orders", [ORDER, dict([ORDER]), iter([ORDER]), [("van", None)], [(["van"], ["A"])], [("van", [["A"]])]]
)
def test_orders_of_another_shape_are_refused(orders):
    with pytest.raises(InputError, match="not a list of pairs"):
        charge_routes(tiny.problem(), orders)


def test_rides_are_refused_with_the_way_to_plan_them():
    with pytest.raises(InputError, match=r"the requests are rides\. Use solve for rides"):
        charge_routes(tiny.problem(request={"dropoff": Place(x=5, y=0)}), [ORDER])


@pytest.mark.parametrize("slow_starts", [False, True])
def test_no_chain_of_chargers_on_any_leg_is_cheaper(slow_starts):
    charged = 0
    for seed in range(100, 150):
        problem = random_problem(seed, 2, 2, mixed=False)
        problem = with_slow_starts(problem) if slow_starts else problem
        best = min(best_routes(problem, problem.vehicles[0], [problem.requests]).values(), default=math.inf)
        (route,) = charge_routes(problem, [("v0", ["r0", "r1"])])
        assert (route is None) == (best == math.inf), seed
        if route:
            assert check(problem, Plan(objective=best, routes=[route])).faults == (), seed
            charged += bool(charges(route))
    assert charged > 10
