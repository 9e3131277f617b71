"""What makes large problems quick: the order of requests, and the lists of those nearby."""

import random
from dataclasses import replace

import pytest

from solver import Depot, Options, Place, Problem, Request, Settings, Vehicle, solve
from solver.routing.locality import renumbered
from solver.routing.packing import pack
from tests.solver.rides.invented import random_rides


def at(x):
    return Place(x=x, y=0)


def problem_of(requests, depot=None):
    depots, vehicles = [Depot(id="D", place=depot or at(0))], [Vehicle(id="van", depot="D", count=30)]
    return Problem(depots=depots, vehicles=vehicles, requests=requests, settings=Settings(speed_kmh=60))


def ride(id, start, end, minute):
    return Request(id=str(id), place=at(start), dropoff=at(end), earliest=minute, latest=minute + 5, max_ride_min=60)


@pytest.mark.parametrize(
    "request_at",
    [
        lambda rank: Request(id=str(rank), place=at(rank)),
        lambda rank: Request(id=str(rank), place=Place(lat=50 + rank / 100, lon=7)),
        lambda rank: ride(rank, 0, 1, 10 * rank),
    ],
    ids=["along a road", "along a meridian", "through a day"],
)
def test_requests_in_a_row_are_numbered_four_neighbours_at_a_time(request_at):
    requests = [request_at(rank) for rank in random.Random(1).sample(range(64), 64)]
    problem = renumbered(problem_of(requests, requests[0].place))
    assert [int(request.id) // 4 for request in problem.requests] == [rank // 4 for rank in range(64)]


def test_what_is_left_out_is_listed_in_the_order_of_the_table():
    requests = [Request(id=str(x), place=at(x), latest=1) for x in (90, 10, 70, 30, 50, 20, 80)]
    plan = solve(problem_of(requests), Options(iterations=10))
    assert [entry.id for entry in plan.unserved] == [request.id for request in requests]


@pytest.mark.parametrize(("count", "partners"), [(144, []), (145, list(range(36)))])
def test_among_many_deliveries_only_the_routes_of_the_nearest_are_tried(count, partners):
    data = pack(problem_of([Request(id=str(x), place=at(x)) for x in range(count)])).data
    assert data.partners[0].tolist() == partners


def test_a_ride_that_begins_where_and_when_another_ends_is_its_partner_but_not_its_neighbour():
    alike = [ride(number, 1 + number / 100, 50, 100) for number in range(2, 210)]
    data = pack(problem_of([ride(0, 0, 50, 100), ride(1, 50, 0, 150), *alike])).data
    assert data.partners[0, :2].tolist() == [0, 1]
    assert data.neighbours[0].tolist() == [0, *range(2, 101)]


@pytest.mark.parametrize("seed", range(2))
def test_a_search_among_many_rides_improves_its_first_plan(seed):
    problem = random_rides(seed, 300, 4)
    problem = replace(problem, vehicles=[replace(row, count=40) for row in problem.vehicles])
    first, plan = (solve(problem, Options(iterations=iterations)) for iterations in (0, 2000))
    counts = problem.settings.fewest_vehicles
    ranks = [(len(each.unserved), len(each.routes) * counts, each.objective) for each in (plan, first)]
    assert ranks[0] < ranks[1]
