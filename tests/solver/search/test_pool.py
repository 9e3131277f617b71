"""Four requests, 0 to 3, with site 4 and depot 5."""

import math

import pytest

from solver.search.candidates import Candidates
from solver.search.partitioning import Limits
from solver.search.pool import RoutePool
from solver.search.solution import Solution, Tour

FREE = Limits(requests=4, group_of_kind=[0, 1], vehicles=[4, 4], visits={})


def tour(cost, *stops, kind=0):
    return Tour(kind, (5, *stops, 5), cost)


BEST = Solution([tour(10, 0, 1), tour(10, 2, 3)], 0)


def recombined(tours, limits=FREE, best=BEST, counts_routes=False):
    pool = RoutePool(limits, counts_routes)
    pool.add((hash((tour.kind, frozenset(tour.stops))), 0.0, tour) for tour in tours)
    return pool.recombine(best, math.inf, lambda: False)


def test_tours_of_different_plans_make_a_better_one():
    found = recombined([tour(7, 0, 2), tour(8, 1, 3), tour(1, 0, 1, 2), tour(19, 3)])
    assert sorted(found.tours) == [tour(7, 0, 2), tour(8, 1, 3)]


def test_the_cheaper_order_of_the_same_requests_stays():
    assert recombined([tour(6, 2, 0), tour(7, 0, 2), tour(8, 1, 3)]).cost == 14


@pytest.mark.parametrize(
    ("limits", "cost"), [(FREE, 2), (FREE._replace(vehicles=[4, 1]), 11), (FREE._replace(visits={4: 1}), 11)]
)
def test_vehicles_and_visits_to_sites_stay_within_their_limits(limits, cost):
    assert recombined([tour(1, 0, 4, 1, kind=1), tour(1, 2, 4, 3, kind=1)], limits).cost == cost


@pytest.mark.parametrize(("counts_routes", "cost"), [(False, 12), (True, 20)])
def test_a_route_is_added_only_where_routes_do_not_count(counts_routes, cost):
    assert recombined([tour(1, 0), tour(1, 1)], counts_routes=counts_routes).cost == cost


def test_serving_more_comes_before_cost():
    found = recombined([tour(20, 2, 3)], best=Solution([tour(10, 0, 1), tour(1, 2)], 1))
    assert (found.absent, found.cost) == (0, 30)


SITING = FREE._replace(candidates=Candidates([[6, 7], [8]], {6: 10, 7: 3, 8: 4}))
"""Nodes 6 and 7 are two chargers for one site, and 8 is another site."""


@pytest.mark.parametrize(
    ("tours", "opened", "cost"),
    [
        ([tour(4, 0, 6, 1), tour(4, 2, 6, 3)], {6}, 18),  # it pays for two tours together, and for neither alone
        ([tour(4, 0, 6, 1)], set(), 20),
        ([tour(1, 0, 6, 1), tour(1, 2, 7, 3), tour(5, 0, 7, 1)], {7}, 9),
        ([tour(1, 0, 7, 1, 7), tour(1, 2, 8, 3)], {7, 8}, 9),
    ],
)
def test_the_model_builds_the_sites_that_pay(tours, opened, cost):
    found = recombined(tours, SITING)
    assert (found.opened, found.cost) == (opened, cost)


def test_a_site_gets_one_charger_even_where_two_would_pay():
    limits = FREE._replace(candidates=Candidates([[6, 7]], {6: 1, 7: 2}))
    assert recombined([tour(1, 0, 6, 1), tour(1, 2, 7, 3)], limits).cost == 12


def test_the_model_closes_a_site_of_the_best_plan():
    best = SITING.candidates.solution([tour(4, 0, 6, 1), tour(4, 2, 8, 3)], 0)
    found = recombined([tour(9, 0, 8, 1)], SITING, best)
    assert (found.opened, found.cost) == ({8}, 17)
