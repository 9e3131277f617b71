"""Shapley values of the airport game, in which a group pays for its largest need. They have a closed form."""

from itertools import accumulate
from statistics import fmean

import pytest

from solver.siting import shapley
from solver.siting.fitness import MOST_COMPANIES


def airport(companies, seed=1):
    """Company n needs n + 1. Gives the values found, and the true ones: each unit is split among all who need it."""
    names = [f"{number:02}" for number in range(companies)]
    orders = shapley.orders_of(names, seed)
    found = shapley.values(orders, {group: int(max(group)) + 1 for group in shapley.groups_in(orders)})
    return [found[name] for name in names], list(accumulate(1 / left for left in range(companies, 0, -1)))


@pytest.mark.parametrize("companies", [1, 2, 3, 4, 5])
def test_values_are_exact_up_to_five_companies(companies):
    found, true = airport(companies)
    assert found == [(pytest.approx(value), None) for value in true]


@pytest.mark.parametrize("companies", range(6, MOST_COMPANIES + 1))
def test_sampled_values_sum_to_the_joint_cost_and_take_a_bounded_number_of_groups(companies):
    found, _ = airport(companies)
    assert sum(value.cost for value in found) == pytest.approx(companies)
    groups = shapley.groups_in(shapley.orders_of([str(number) for number in range(companies)], 1))
    assert sum(1 < len(group) < companies for group in groups) <= shapley.MOST_SAMPLED_GROUPS


def test_sampled_values_are_unbiased_and_their_standard_errors_are_their_real_spread():
    samples = [airport(7, seed) for seed in range(400)]
    for company, true in enumerate(samples[0][1]):
        values = [found[company] for found, _ in samples]
        assert fmean(value.cost for value in values) == pytest.approx(true, abs=0.05)
        spread = fmean((value.cost - true) ** 2 for value in values)
        assert fmean(value.error**2 for value in values) == pytest.approx(spread, rel=0.25)


def test_the_seed_decides_the_sample():
    assert airport(8, seed=3) == airport(8, seed=3) != airport(8, seed=4)
