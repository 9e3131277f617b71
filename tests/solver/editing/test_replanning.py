import random
from dataclasses import replace
from itertools import permutations

import pytest

from solver import Depot, InputError, Options, Plan, Route, Stop, check, replan
from solver.editing.changes import changed_requests
from tests.solver.editing.street import at, electric, planned, ride, site, stop, street, van, with_request, work

SHORT = Options(iterations=200)
CROSSED = street([van("one"), van("two")], [stop("a", 10), stop("b", -10), stop("c", 20), stop("d", -20)])


@pytest.fixture
def crossed():
    """Each van goes both east and west, for 60 + 60, where one van would do for 80."""
    return planned(CROSSED, ("two", "ad"), ("one", "bc"))


def test_an_unchanged_problem_keeps_its_plan_however_poor(crossed):
    result = replan(CROSSED, crossed)
    assert (result.plan.routes, result.changed) == (crossed.routes, ())


@pytest.mark.parametrize("new", [stop, lambda id, x: ride(id, x, x + 1)])
def test_a_new_request_goes_where_it_costs_least_and_a_deleted_one_is_dropped(new):
    problem = street([van("one"), van("two"), van("three")], [new("a", 10), new("b", -10), new("c", 20), new("d", -20)])
    plan = planned(problem, ("three", "c"), ("two", "ab"), ("one", "d"))
    result = replan(replace(problem, requests=[*problem.requests[1:], new("e", 25)]), plan)
    assert (work(result.plan), result.changed) == ([("three", "ce"), ("two", "b"), ("one", "d")], ())
    assert result.plan.routes[2] == plan.routes[2]


def test_a_free_search_improves_all_but_the_locked_routes(crossed):
    assert replan(CROSSED, crossed, SHORT, freely=True).plan.objective == 80
    seen = []
    result = replan(CROSSED, crossed, SHORT, seen.append, locked=[0], freely=True)
    assert (result.plan.routes[0], result.plan.objective) == (crossed.routes[0], 120)
    assert all(check(CROSSED, progress.plan).ok for progress in seen if progress.plan)
    assert (seen[-1].phase, seen[-1].plan) == ("done", result.plan)


def test_one_request_makes_way_for_one_that_fits_nowhere():
    loads = {"a": (10, 3), "b": (-10, 4), "c": (20, 3), "d": (-20, 4), "e": (15, 6)}
    requests = [stop(id, x, load={"": load}) for id, (x, load) in loads.items()]
    before = street([van("van", count=2, capacity={"": 10})], requests[:4])
    result = replan(replace(before, requests=requests), planned(before, ("van", "ad"), ("van", "bc")), SHORT)
    assert (result.plan.unserved, len(result.changed)) == ((), 1)


def test_the_requests_of_a_vehicle_that_is_gone_count_as_changed(crossed):
    result = replan(replace(CROSSED, vehicles=[van("one")]), crossed)
    assert (work(result.plan), sorted(result.changed)) == ([("one", "abcd")], ["a", "d"])


def test_a_request_that_had_a_vehicle_comes_before_a_new_one():
    a, b, new = (stop(id, x, load={"": 1}) for id, x in (("a", 10), ("b", -50), ("n", 5)))
    before = street([van("one", capacity={"": 2}), van("two")], [a, b])
    now = replace(before, vehicles=before.vehicles[:1], requests=[new, a, b])
    plan = replan(now, planned(before, ("one", "a"), ("two", "b")), SHORT).plan
    assert [left.id for left in plan.unserved] == ["n"]


@pytest.mark.parametrize("freely", [False, True])
def test_with_exclusive_ends_no_vehicle_takes_the_end_of_a_locked_route(freely):
    depots = [Depot(id=id, place=at(x)) for id, x in (("D", 0), ("E", 20), ("F", -40))]
    before = street([van("one", end_depots=["E", "F"])], [ride("a", 5, 15)], {"exclusive_ends": True}, depots=depots)
    now = replace(before, vehicles=[*before.vehicles, van("two", end_depots=["E", "F"])])
    plan = replan(now, planned(before, ("one", "a")), SHORT, locked=[0], freely=freely).plan
    assert [(route.vehicle, route.stops[-1].id) for route in plan.routes] == [("one", "E"), ("two", "F")]


def test_a_cheaper_spare_vehicle_takes_over_no_route():
    before = street([van("dear", cost_per_km=5)], [stop("a", 10), stop("b", 20)])
    now = street([*before.vehicles, van("cheap")], [*before.requests, stop("c", 15)])
    result = replan(now, planned(before, ("dear", "ab")))
    assert (result.changed, result.plan.unserved) == ((), ())


@pytest.mark.parametrize("freely", [False, True])
def test_a_request_that_only_a_locked_route_could_take_says_so(crossed, freely):
    now = replace(CROSSED, requests=[*CROSSED.requests, stop("e", 5), stop("f", 50, latest=1)])
    plan = replan(now, crossed, SHORT, locked=[0, 1], freely=freely).plan
    assert plan.routes == crossed.routes
    assert [(left.cause, "locked" in left.reason) for left in plan.unserved] == [("fleet", True), ("window", False)]


@pytest.mark.parametrize(
    ("now", "words"),
    [
        (with_request(CROSSED, "d", latest=5), r'Route 1 \(two\), delivery "d": .* after the window closes at 00:05'),
        (replace(CROSSED, requests=CROSSED.requests[1:]), '"a": there is no such request'),
        (replace(CROSSED, vehicles=[van("one"), van("two", count=0)]), "leaves no vehicle"),
        (replace(CROSSED, vehicles=[van("one"), van("two", shift_end=30)]), "after the shift ends at 00:30"),
    ],
)
def test_a_locked_route_that_has_become_impossible_says_which_rule_it_breaks(crossed, now, words):
    with pytest.raises(InputError, match=words):
        replan(now, crossed, locked=[0])
    assert check(now, replan(now, crossed, SHORT).plan).ok


def test_a_locked_route_keeps_its_times_when_its_battery_levels_change():
    before = street([electric("ev", 40)], [stop("a", 30)], sites=[site("S", 30)])
    plan = planned(before, ("ev", "a"))
    now = replace(before, vehicles=[replace(before.vehicles[0], consumption_kwh_per_km=0.9)])
    was, kept = plan.routes[0].stops, replan(now, plan, locked=[0]).plan.routes[0].stops
    assert [(one.id, one.start_min, one.depart_min) for one in kept] == [(s.id, s.start_min, s.depart_min) for s in was]
    assert kept[-1].arrive_kwh == pytest.approx(was[-1].arrive_kwh + 6)


def test_a_locked_route_stays_when_its_vehicle_is_given_a_battery_that_lasts():
    before = street([van("ev")], [stop("a", 30)])
    plan = planned(before, ("ev", "a"))
    (kept,) = replan(replace(before, vehicles=[electric("ev", 70)]), plan, locked=[0]).plan.routes
    assert [(one.start_min, one.arrive_kwh) for one in kept.stops] == [(0, 70), (30, 40), (60, 10)]
    with pytest.raises(InputError, match="below the reserve"):
        replan(replace(before, vehicles=[electric("ev", 50)]), plan, locked=[0])


@pytest.mark.parametrize("locked", [[], [0, 1]])
def test_a_plan_that_serves_a_request_twice_is_bad_input(crossed, locked):
    doubled = replace(crossed, routes=[crossed.routes[0], replace(crossed.routes[0], vehicle="one")])
    with pytest.raises(InputError, match='Request "a" is served 2 times'):
        replan(CROSSED, doubled, SHORT, locked=locked)


def test_changes_are_counted_by_the_best_pairing_of_nameless_vehicles():
    def plan(owners):
        stops = [Stop(kind="delivery", id=str(n), arrive_min=0, start_min=0, depart_min=0) for n in range(len(owners))]
        routes = [Route(vehicle="van", stops=[s for s in stops if owners[int(s.id)] == n]) for n in range(4)]
        return Plan(objective=0, routes=routes)

    chance = random.Random(1)
    for _ in range(300):
        before, after = (chance.choices(range(4), k=12) for _ in range(2))
        least = min(sum(order[a] != b for a, b in zip(before, after, strict=True)) for order in permutations(range(4)))
        assert len(changed_requests(plan(before), plan(after))) == least
