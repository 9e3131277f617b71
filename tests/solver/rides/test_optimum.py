"""The whole search against enumeration."""

import pytest

from tests.solver.deliveries.invented import random_problem
from tests.solver.deliveries.test_optimum import assert_optimal
from tests.solver.rides.invented import long_ride, random_rides, roomy, with_swaps_and_hills
from tests.solver.rides.naive import optimum


@pytest.mark.parametrize("seed", range(25))
def test_two_rides_and_a_site_reach_the_optimum(seed):
    assert_optimal(roomy(random_rides(seed, 2, 1)), optimum)


@pytest.mark.parametrize("seed", range(100, 110))
def test_three_rides_reach_the_optimum(seed):
    assert_optimal(random_rides(seed, 3, 0), optimum)


@pytest.mark.parametrize("seed", range(200, 215))
def test_rides_with_swaps_and_hills_reach_the_optimum(seed):
    assert_optimal(roomy(with_swaps_and_hills(random_rides(seed, 2, 1), seed)), optimum)


@pytest.mark.parametrize("seed", range(300, 315))
def test_deliveries_with_swaps_and_hills_reach_the_optimum(seed):
    assert_optimal(roomy(with_swaps_and_hills(random_problem(seed, 3, 1), seed)), optimum)


@pytest.mark.parametrize("seed", range(400, 430))
def test_long_rides_that_charge_on_the_way_reach_the_optimum(seed):
    assert_optimal(long_ride(seed), optimum)
