"""What a thread has learnt: its best plan, good routes, and costs that need not be worked out again."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.jit.records import Floats, Ints, Record, Table, ints, table
from solver.routing.data import Data
from solver.search.chance import Bits


class Settled(Record):
    """The least cost known for an order of requests."""

    key: Bits
    cost: float


class Pooled(Record):
    """The cheapest route met for a set of requests and candidate sites."""

    key: Bits
    kind: int
    cost: float
    plan_cost: float
    """Of the best draft that it was part of."""
    start: int
    length: int


class Memory(NamedTuple):
    """What outlasts a draft."""

    settled: Table[Settled]
    solo_costs: Floats
    """By request and kind: the cost of a route for it alone, or NaN until that is needed."""
    surcharges: Floats
    """By request: what leaving it out costs the draft, on top of the regime's penalty."""
    usual_costs: Floats
    """By request: a running mean of what inserting it has cost."""
    best_stops: Ints
    """For each route its kind, its length and its stops."""
    best_costs: Floats
    pool: Table[Pooled]
    pool_stops: Ints


def new_memory(data: Data, slots: int, longest: int) -> Memory:
    """For plans of up to `slots` routes of `longest` stops."""
    return Memory(
        settled=table(Settled, 1 << 16),
        solo_costs=np.full((data.requests, len(data.kinds)), np.nan),
        surcharges=np.zeros(data.requests),
        usual_costs=np.zeros(data.requests),
        best_stops=ints(slots * 2 + min(slots * longest, 100 * (data.first_site + slots))),
        best_costs=np.zeros(slots),
        pool=table(Pooled, 1 << 15),
        pool_stops=np.empty(1 << 20, np.int64),
    )
