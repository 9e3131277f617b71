"""Charging routes whose order of requests is given, without a search."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from solver._memory import refuse_oversized
from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.plan import Route
from solver.problem import Problem

Order = tuple[str, Sequence[str]]


def charge_routes(problem: Problem, orders: Sequence[Order]) -> list[Route | None]:
    """For each vehicle id and its request ids, the cheapest timed route that serves them in that order.

    It is None where no charging makes the order feasible. Each order is taken on its own, with the sites that exist.
    Raises `InputError` for a problem of rides, whose drop-offs such an order does not place.
    """
    if faults := list(_faults(problem, orders)):
        raise InputError(faults)
    refuse_oversized(problem)

    # As in `solve`, numba is imported only now.
    from solver.cores import state_maker
    from solver.jit.records import columns
    from solver.routing.fixed_routes import RouteCharger
    from solver.routing.hints import Hints
    from solver.routing.packing import pack
    from solver.routing.timing import route_from

    packed = pack(replace(problem, sites=[replace(s, build=False) if s.candidates else s for s in problem.sites]))
    hints, vehicles = Hints(packed), {vehicle.id: vehicle for vehicle in problem.vehicles}
    # A vehicle has one kind for each depot that it may end at.
    tries = [(number, kind) for number, (vehicle, _) in enumerate(orders) for kind in hints.kinds_of(vehicle)]
    charger = RouteCharger(packed.data, state_maker(problem), max((len(requests) for _, requests in orders), default=0))
    charged = charger.charge([(kind, [hints.requests[key] for key in orders[number][1]]) for number, kind in tries])

    routes: list[Route | None] = [None] * len(orders)
    for cost, index in sorted(((cost, index) for index, cost in enumerate(charged.costs.tolist())), reverse=True):
        if cost < math.inf:
            number, span = tries[index][0], slice(*charged.ends[index : index + 2])
            stops, times = charged.stops[span].tolist(), columns(charged.times)[span]
            routes[number] = route_from(packed, stops, times, vehicles[orders[number][0]])
    return routes


def _faults(problem: Problem, orders: Sequence[Order]) -> Iterator[Fault]:
    if problem.has_rides:
        message = "Only deliveries can be charged in a given order, but the requests are rides."
        yield Fault(message=message, remedy="Use solve for rides.")
        return
    if not isinstance(orders, Sequence) or not all(map(_is_pair, orders)):
        remedy = 'Write [("van", ["A", "B"])].'
        yield Fault(message="The orders are not a list of pairs of a vehicle and its requests.", remedy=remedy)
        return
    vehicles, requests = {row.id for row in problem.vehicles}, {row.id for row in problem.requests}
    for number, (vehicle, keys) in enumerate(orders, 1):
        if vehicle not in vehicles:
            yield Fault(
                message=f"Order {number}: there is no vehicle {quoted(vehicle)}.", remedy="Give a vehicle's id."
            )
        if isinstance(keys, str) or not keys or len(set(keys)) < len(keys):
            yield Fault(message=f"Order {number} is not a list of different requests.", remedy="List each id once.")
            continue
        for key in keys:
            if key not in requests:
                yield Fault(
                    message=f"Order {number}: there is no request {quoted(key)}.", remedy="Give a request's id."
                )


def _is_pair(order: object) -> bool:
    if not isinstance(order, tuple | list) or len(order) != 2 or not isinstance(order[1], Sequence):
        return False
    return all(isinstance(key, Hashable) for key in (order[0], *order[1]))
