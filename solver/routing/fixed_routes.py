"""The best charging for given orders of requests: which sites, in which chains, and how much at each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.jit.declare import entry, inline
from solver.jit.records import Floats, Ints, Table, table
from solver.jit.references import refer
from solver.routing.data import NONE, Data, least_charging, leg_cost
from solver.routing.hooks import schedule
from solver.routing.placing import place_chargers
from solver.routing.placing_sites import EXHAUSTIVE, Job
from solver.routing.rerouting import GAIN
from solver.routing.state import AnyState, StateMaker, Times
from solver.routing.stretches import MAX_CHARGES
from solver.routing.vehicles import can_carry

_BOUNDS = (1.1, 1.2, 1.3, 1.4, 1.6, math.inf)
"""Multiples of the cost of driving straight from request to request."""


class Charged(NamedTuple):
    """Routes with their chargers. The stops of route `k` run from `ends[k]` to `ends[k + 1]`."""

    costs: Floats
    """Infinite where no charging makes the route feasible. It then has no stops."""
    ends: Ints
    stops: Ints
    times: Table[Times]


class RouteCharger:
    """Scratch space for charging routes of up to `longest` stops."""

    def __init__(self, data: Data, new_state: StateMaker, longest: int) -> None:
        self._data, self._state = data, new_state(data, 1, longest + MAX_CHARGES + 2)

    def charge(self, orders: Sequence[tuple[int, Sequence[int]]]) -> Charged:
        """The cheapest route for each kind and its stops between the depots."""
        flat: list[int] = []
        for kind, requests in orders:
            flat += kind, len(requests) + 2, NONE, *requests, NONE
        count, room = len(orders), len(flat) + len(orders) * MAX_CHARGES
        charged = Charged(np.zeros(count), np.zeros(count + 1, np.int64), np.zeros(room, np.int64), table(Times, room))
        _charge_all(self._data, self._state, np.array(flat, np.int64), charged)
        return charged


@entry
def _charge_all(whole_data: Data, whole_state: AnyState, orders: Ints, charged: Charged) -> None:
    """The orders are written as in `Memory.best_stops`."""
    data, state, read = refer(whole_data), refer(whole_state), 0
    for number in range(len(charged.costs)):
        kind_index, length, first = int(orders[read]), int(orders[read + 1]), int(charged.ends[number])
        charged.costs[number], placed = _charge(data, state, kind_index, orders[read + 2 :], length)
        charged.ends[number + 1], read = first + placed, read + 2 + length
        for position in range(placed):
            charged.stops[first + position] = state.stops[position]
        if placed:
            schedule(data, state, kind_index, state.stops[:placed], charged.times, first)


@inline
def _charge(data: Data, state: AnyState, kind_index: int, stops: Ints, length: int) -> tuple[float, int]:
    """Write the best route into `state.stops`. Returns its cost and length, or infinity and 0.

    A tight bound discards most labels, and whatever is best under a bound is best of all. So it is raised in steps.
    """
    if not can_carry(data, kind_index, stops, length):
        return math.inf, 0
    driving, rest = _direct_costs(data, kind_index, stops, length)
    for factor in _BOUNDS:
        for position in range(length):
            state.stops[position] = stops[position]
        job = Job(kind_index, rest + (driving + GAIN) * factor, EXHAUSTIVE)
        cost, placed = place_chargers(data, state, job, state.stops, length)
        if 0 < placed <= length + MAX_CHARGES:
            return cost, placed
    return math.inf, 0


@inline
def _direct_costs(data: Data, kind_index: int, stops: Ints, length: int) -> tuple[float, float]:
    """What the driving and all else would cost if the fastest charger stood wherever it was needed."""
    kind, driving, km, service = data.kinds[kind_index], 0.0, 0.0, 0.0
    for position in range(1, length):
        leg = data.legs_from[stops[position - 1]][stops[position]]
        driving, km = driving + leg_cost(kind, leg), km + leg.km
        service += data.nodes[stops[position]].priced_service
    return driving, kind.fixed_cost + service * kind.per_minute + least_charging(kind, km) * kind.per_charging_minute
