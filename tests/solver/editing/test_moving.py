from dataclasses import replace

import pytest

from solver import Charger, Depot, InputError, Leg, Options, Site, check, move_request, solve
from tests.solver.editing.street import at, electric, planned, ride, site, stop, street, van, work

EAST_AND_WEST = street(
    [van("one"), van("two"), van("spare", fixed_cost=7)], [stop("a", 10), stop("b", 20), stop("c", -5), stop("d", -30)]
)


def test_a_move_gives_the_new_cost_and_leaves_other_routes_exactly_as_they_were():
    plan = planned(EAST_AND_WEST, ("two", "ab"), ("spare", "d"), ("one", "c"))
    moved = move_request(EAST_AND_WEST, plan, "b", route=2).plan
    assert work(moved) == [("two", "a"), ("spare", "d"), ("one", "bc")]
    assert (moved.objective, moved.routes[1]) == (20 + 67 + 50, plan.routes[1])
    assert check(EAST_AND_WEST, moved).ok


def test_a_spare_vehicle_sets_off_and_an_emptied_one_stays_home():
    plan = planned(EAST_AND_WEST, ("one", "abc"), ("two", "d"))
    moved = move_request(EAST_AND_WEST, plan, "d", vehicle="spare").plan
    assert (work(moved), moved.objective) == ([("one", "abc"), ("spare", "d")], plan.objective + 7)


def test_an_unserved_request_can_be_given_to_a_vehicle():
    problem = street([van("one", capacity={"": 1})], [stop("a", 10, load={"": 1}), stop("b", 20, load={"": 1})])
    plan = solve(problem, Options(iterations=10))
    larger = replace(problem, vehicles=[*problem.vehicles, van("two")])
    moved = move_request(larger, plan, plan.unserved[0].id, vehicle="two").plan
    assert (moved.unserved, moved.objective) == ((), 60)


def test_a_ride_moves_with_both_its_ends():
    problem = street([van("bus", count=2)], [ride("a", 10, 20), ride("b", 5, 30)])
    moved = move_request(problem, planned(problem, ("bus", "a"), ("bus", "b")), "a", route=1).plan
    assert [one.id for one in moved.routes[0].stops] == list("DbaabD")


TWO_COMPANIES = [Depot(id="D", place=at(0), company="North"), Depot(id="E", place=at(0), company="South")]
NEAR = stop("b", -10)


@pytest.mark.parametrize(
    ("target", "requests", "reason"),
    [
        (
            van("two", capacity={"kg": 50}),
            [stop("a", 30, load={"kg": 40}), stop("b", -10, load={"kg": 20})],
            "Capacity: two would carry 60 kg with room for 50.",
        ),
        (
            van("two", capacity={"": 1}),
            [ride("a", 10, 30, latest=10), ride("b", 10, 30, latest=10)],
            'Capacity: two has no room for "a" beside those who are on board at that time.',
        ),
        (
            van("two", depot="E"),
            [stop("a", 30, company="North"), NEAR],
            'Company: "a" is only for the company "North", and two is not theirs.',
        ),
        (
            van("two"),
            [stop("a", 30, latest=30), stop("b", -10, latest=10)],
            'Window: two cannot serve "a" in time (by 00:30) and keep the windows of its other stops.',
        ),
        (
            van("two"),
            [ride("a", 10, 30, latest=10, max_ride_min=25), ride("b", 5, 0, earliest=15, latest=15)],
            'Ride limit: on two, "a" would ride for more than 25 minutes, or another ride longer than its own limit.',
        ),
        (
            electric("two", 70),
            [stop("a", 30), NEAR],
            "Range: two cannot drive that route on its battery of 70 kWh and keep its reserve, "
            "even by way of chargers.",
        ),
        (
            van("two", shift_end=70),
            [stop("a", 30), NEAR],
            "Shift: two would not be back by the end of its shift at 01:10.",
        ),
    ],
)
def test_a_refused_move_names_the_broken_rule(target, requests, reason):
    things = {thing: 100 for request in requests for thing in request.load}
    problem = street([van("one", capacity=things), target], requests, depots=TWO_COMPANIES)
    move = move_request(problem, planned(problem, ("one", "a"), ("two", "b")), "a", route=1)
    assert (move.plan, move.reason) == (None, reason)
    assert move.rules == (reason.partition(":")[0].lower().replace(" ", "_"),)


def test_two_rules_that_each_forbid_a_move_are_both_named():
    problem = street([van("one"), electric("two", 70, max_duration_min=70)], [stop("a", 30), NEAR])
    assert move_request(problem, planned(problem, ("one", "a"), ("two", "b")), "a", route=1).rules == ("shift", "range")


def test_a_move_is_refused_if_the_route_that_it_leaves_would_be_late():
    problem = street([van("one"), van("two")], [stop("a", 10), stop("b", 20, latest=25)])
    plan = planned(problem, ("one", "ab"))
    slow = replace(problem, travel=[Leg(origin="depot:D", destination="request:b", km=20, minutes=90)])
    assert move_request(slow, plan, "a", vehicle="two").rules == ("window",)


@pytest.mark.parametrize(("limit", "rules"), [(1, ("site_visits",)), (2, ())])
def test_a_move_has_only_the_visits_that_other_routes_leave(limit, rules):
    vehicles, sites = [van("one"), electric("ev", 40, count=2)], [site("S", 30), site("T", -30)]
    problem = street(vehicles, [stop("a", 30), stop("b", 31)], {"site_visits": limit}, sites=sites)
    move = move_request(problem, planned(problem, ("one", "a"), ("ev", "b")), "a", vehicle="ev")
    assert move.rules == rules
    assert rules or check(problem, move.plan).sites[0].visits == 2


def test_a_site_that_is_no_longer_used_is_no_longer_built():
    sites, chargers = [Site(id="S", place=at(30), candidates=["dc"])], [Charger(id="dc", power_kw=60, daily_cost=9)]
    problem = street([electric("ev", 40), van("two")], [stop("a", 30), stop("b", 31)], sites=sites, chargers=chargers)
    half = move_request(problem, planned(problem, ("ev", "ab")), "a", vehicle="two").plan
    assert (len(half.opened), half.objective) == (1, 62 + 60 + 9)
    whole = move_request(problem, half, "b", route=1).plan
    assert (whole.opened, whole.objective) == ((), 62)


def test_with_exclusive_ends_an_emptied_vehicle_still_drives_to_an_end_of_its_own():
    depots = [Depot(id="D", place=at(0)), Depot(id="E", place=at(20)), Depot(id="F", place=at(-40))]
    buses = [van("bus", count=2, end_depots=["E", "F"])]
    problem = street(buses, [ride("a", 5, 15)], {"exclusive_ends": True}, depots=depots)
    plan = solve(problem, Options(iterations=20))
    idle = [ids for _, ids in work(plan)].index("")
    moved = move_request(problem, plan, "a", route=idle).plan
    assert (work(moved)[idle][1], moved.objective) == ("a", 20 + 70)


@pytest.mark.parametrize(
    ("request_id", "target", "message"),
    [
        ("z", {"route": 1}, 'There is no request "z"'),
        ("a", {}, "either a route or a spare vehicle"),
        ("a", {"route": 0}, "on that route already"),
        ("a", {"route": -1}, "There is no route -1"),
        ("a", {"vehicle": "two"}, 'There is no spare vehicle "two"'),
    ],
)
def test_a_move_of_or_to_nothing_is_bad_input(request_id, target, message):
    with pytest.raises(InputError, match=message):
        move_request(EAST_AND_WEST, planned(EAST_AND_WEST, ("one", "ab"), ("two", "cd")), request_id, **target)
