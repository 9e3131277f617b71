"""All that one thread of a published method works on, as the one argument of its kernels."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.jit.declare import inline
from solver.jit.records import Floats, Grid, Ints, Record, Table, columns, grid, table
from solver.problem import Problem
from solver.routing.data import NONE, Data
from solver.routing.packing import Packed
from solver.routing.state import AnyState, Times
from solver.routing.stretches import MAX_CHARGES
from solver.search.regime import Regime

MOST_PENDING = 300
"""The most requests that one iteration removes and inserts."""
DRAFT, CURRENT, INCUMBENT, BEST = range(4)
"""The draft with its open changes; the draft without them; where a shake began; and the best."""
WHEELS, SPOKES = 5, 10
_ZONES_A_SIDE = 5


class Standing(Record):
    """How good a solution is."""

    absent: int
    routes: int
    cost: float
    """With that of the candidate sites in use."""


class Gauge(Record):
    """A method's counters. Each uses only some."""

    is_new: bool
    """Whether the draft has just been loaded."""
    is_late: bool
    """Set by another thread, even while a kernel runs. See `is_late`."""
    variant: int
    iteration: int
    calm: int
    """Iterations since the last success."""
    neighbourhood: int
    countdown: int
    """Iterations of route removal that are still to come."""
    inserts_by_regret: bool
    looks: int
    """How many routes local searches have looked at in this iteration."""
    threshold: float


class Spoke(Record):
    """An operator on a roulette wheel."""

    weight: float
    score: float
    uses: int


class Search(NamedTuple):
    """A core's arrays, and those that the operators add."""

    data: Data
    state: AnyState
    regimes: Table[Regime]
    gauges: Table[Gauge]
    standings: Table[Standing]
    wheels: Grid[Spoke]
    shelves: Ints
    """By `INCUMBENT` or `BEST` and slot: its kind, its length and its stops."""
    unsearched: Ints
    """By slot, a bit for each local search that has not seen the route as it is."""
    quotes: Floats
    """By pending request and slot. The last column is for a new route."""
    keys: Floats
    ranked: Ints
    """Both for choosing among requests or charging stops."""
    spare_stops: Ints
    trial_stops: Ints
    times: Table[Times]
    zones: Ints
    homes: Ints
    """Both by request. A home is the slot that a crossover gave it."""
    tabu: Ints
    """By a hash of each leg, the iteration until which it may not come back."""
    choices: Ints
    """By candidate site its nodes, filled up with NONE."""
    rents: Floats
    uses: Ints
    """Both by node."""
    longest_leg_cost: float
    mean_leg_cost: float
    """Both over the trips between any two stops."""


@inline
def is_late(search: Search) -> bool:
    """Whether the search must end. One iteration of a large problem can take seconds, so insertions then fail."""
    return search.gauges[0].is_late


def new_search(packed: Packed, state: AnyState, regimes: Table[Regime]) -> Search:
    """The arrays for one thread, with all operators equally likely."""
    data, slots, longest, candidates = packed.data, packed.slots, packed.longest, packed.candidates
    wheels, items = grid(Spoke, WHEELS, SPOKES), data.requests + slots * MAX_CHARGES
    columns(wheels).weight = 1.0
    choices = np.full((len(candidates.choices), max(map(len, candidates.choices), default=0)), NONE, np.int64)
    for row, nodes in zip(choices, candidates.choices, strict=True):
        row[: len(nodes)] = nodes
    legs, kinds = columns(data.legs_from)[: data.first_site, : data.first_site], columns(data.kinds)
    return Search(
        data=data,
        state=state,
        regimes=regimes,
        gauges=table(Gauge, 1),
        standings=table(Standing, BEST + 1),
        wheels=wheels,
        shelves=np.zeros((BEST + 1, slots, longest + 2), np.int64),
        unsearched=np.zeros(slots, np.int64),
        quotes=np.zeros((MOST_PENDING, slots + 1)),
        keys=np.zeros(items),
        ranked=np.zeros(items, np.int64),
        spare_stops=np.zeros(2 * longest, np.int64),
        trial_stops=np.zeros(2 * longest, np.int64),
        times=table(Times, longest),
        zones=_zones(packed.problem),
        homes=np.full(data.requests, NONE, np.int64),
        tabu=np.zeros(1 << 16, np.int64),
        choices=choices,
        rents=np.array([candidates.rents.get(node, 0.0) for node in range(len(data.nodes))], np.float64),
        uses=np.zeros(len(data.nodes), np.int64),
        longest_leg_cost=float(legs.km.max() * kinds.per_km.mean() + legs.minutes.max() * kinds.per_minute.mean()),
        mean_leg_cost=float(legs.km.mean() * kinds.per_km.mean() + legs.minutes.mean() * kinds.per_minute.mean()),
    )


def _zones(problem: Problem) -> Ints:
    """Each request's cell in a grid over them all."""
    places = [request.place for request in problem.requests]
    points = np.array([(place.x or place.lon or 0.0, place.y or place.lat or 0.0) for place in places])
    cells = (points - points.min(axis=0)) / np.nextafter(np.ptp(points, axis=0) * (1 + 1e-9), math.inf)
    zones: Ints = (cells * _ZONES_A_SIDE).astype(np.int64) @ np.array([_ZONES_A_SIDE, 1])
    return zones
