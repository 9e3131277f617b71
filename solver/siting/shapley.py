"""Shapley values: what each company adds to the cost, averaged over the orders in which the companies might join."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence
from itertools import permutations
from statistics import fmean, stdev
from typing import NamedTuple

Group = frozenset[str]
Order = tuple[str, ...]

MOST_EXACT = 5
MOST_SAMPLED_GROUPS = 120
_MOST_PAIRS = 8


class Value(NamedTuple):
    """One company's share, with its standard error if it is sampled."""

    cost: float
    error: float | None


def orders_of(companies: Sequence[str], seed: int) -> list[Order]:
    """Every order of a few companies. Of more, a sample in which each order is followed by its reverse.

    A company that joins early in one joins late in the other, which cancels much of the variance.
    """
    if len(companies) <= MOST_EXACT:
        return list(permutations(companies))
    dice = random.Random(seed)
    # An order passes through all sizes of group, but the single companies and the whole are solved anyway.
    pairs = min(_MOST_PAIRS, MOST_SAMPLED_GROUPS // (2 * (len(companies) - 2)))
    drawn = [tuple(dice.sample(companies, len(companies))) for _ in range(pairs)]
    return [order for forward in drawn for order in (forward, forward[::-1])]


def groups_in(orders: Sequence[Order]) -> set[Group]:
    """The groups whose cost the values need."""
    return {Group(order[:size]) for order in orders for size in range(1, len(order) + 1)}


def values(orders: Sequence[Order], costs: Mapping[Group, float]) -> dict[str, Value]:
    """Each order's additions sum to the joint cost, so the values do too, even when sampled."""
    found = {}
    for company in orders[0]:
        added = [_added(company, order, costs) for order in orders]
        found[company] = Value(fmean(added), _error(added) if len(orders[0]) > MOST_EXACT else None)
    return found


def _added(company: str, order: Order, costs: Mapping[Group, float]) -> float:
    before = Group(order[: order.index(company)])
    return costs[before | {company}] - (costs[before] if before else 0.0)


def _error(added: Sequence[float]) -> float:
    """An order and its reverse are not independent, so each pair counts as one draw."""
    draws = [fmean(pair) for pair in zip(added[::2], added[1::2], strict=True)]
    return stdev(draws) / math.sqrt(len(draws))
