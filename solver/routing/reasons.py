"""Saying why a request is unserved, by trying it alone with one rule after another lifted."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from solver._wording import clock
from solver.jit.declare import entry
from solver.jit.records import Ints, columns
from solver.jit.references import refer
from solver.plan import Unserved
from solver.problem import Request, Vehicle
from solver.routing.data import LENIENCE, NEVER, NONE, ROOM_SLACK, Data
from solver.routing.packing import Packed
from solver.routing.placing_sites import CHAINS, EXHAUSTIVE
from solver.routing.state import AnyState, StateMaker
from solver.routing.stretches import MAX_CHARGES
from solver.routing.vehicles import place_alone


class Reasons:
    """Explains the requests of one problem, each once."""

    def __init__(self, packed: Packed, new_state: StateMaker) -> None:
        self._packed = packed
        self._state = new_state(packed.data, 1, MAX_CHARGES + 4)
        self.servable = self._served_alone(packed.data, range(packed.data.requests), range(len(packed.data.kinds)))
        """By request, whether some vehicle could serve it alone."""
        self._known: dict[int, Unserved] = {}

    def explain(self, number: int) -> Unserved:
        """Why the request would be unserved. The cause is "fleet" unless it is impossible even alone."""
        if number not in self._known:
            request = self._packed.problem.requests[number]
            cause, reason = self._diagnose(number, request)
            self._known[number] = Unserved(id=request.id, cause=cause, reason=reason)
        return self._known[number]

    def hopeless(self) -> list[Unserved]:
        """The requests that no plan can serve. With a travel table, one that fails alone may work by way of others."""
        data = self._packed.data
        failing = [self.explain(number) for number in range(data.requests) if not self.servable[number]]
        return [request for request in failing if data.metric or request.cause in ("capacity", "company")]

    def drivable(self) -> list[bool]:
        """By kind, whether it can get from its start to its end with no request."""
        data = self._packed.data
        return [bool(self._served_alone(data, [NONE], [kind])[0]) for kind in range(len(data.kinds))]

    def _diagnose(self, number: int, request: Request) -> tuple[str, str]:
        problem, data = self._packed.problem, self._packed.data
        if self.servable[number]:
            limited = " and the limit on visits to sites" if data.site_visits else ""
            return "fleet", (
                f"It did not fit with this fleet{limited}: a vehicle could serve it alone, but none was found to have "
                "the room, time or charge left. Add a vehicle, widen windows or search for longer."
            )
        owners = {depot.id: depot.company for depot in problem.depots}
        vehicles = {group: rows[0] for group, rows in enumerate(self._packed.groups)}
        vehicles = {group: row for group, row in vehicles.items() if request.company in ("", owners[row.depot])}
        if not vehicles:
            owner = f'its company "{request.company}"' if request.company else "the fleet"
            return "company", f"Impossible even alone: {owner} has no vehicle."
        carriers = {group for group, vehicle in vehicles.items() if not overloads(request, vehicle)}
        if not carriers:
            return "capacity", f"Impossible even alone, because of capacity: {too_big(request, [*vehicles.values()])}."
        kinds = [kind for kind in range(len(data.kinds)) if data.kinds[kind].group in carriers]
        in_range = [kind for kind in kinds if self._served_alone(self._without_windows, [number], [kind])[0]]
        if kinds and not in_range:
            return "range", f"Impossible even alone, because of range: {self._too_far(number, kinds)}."
        limits = "its windows, its ride limit" if request.is_ride else "its window"
        return (
            "window",
            f"Impossible even alone, because of {limits} or the shifts: {self._too_late(number, in_range)}.",
        )

    def _too_far(self, number: int, kinds: list[int]) -> str:
        data = self._without_windows
        if data.site_visits and self._served_alone(data._replace(site_visits=0), [number], kinds)[0]:
            return "it takes more visits to one site than the setting site_visits allows"
        if len(data.rides) and self._served_alone(data._replace(charges_aboard=True), [number], kinds)[0]:
            return "a vehicle would have to charge during the ride, which takes the setting charge_with_passengers"
        return (
            "no vehicle that can carry it gets there and back with the charge that it must keep, "
            "even by way of chargers"
        )

    def _too_late(self, number: int, kinds: list[int]) -> str:
        data, request = self._packed.data, self._packed.problem.requests[number]
        if request.is_ride and (trouble := clash(request, data.rides[number].direct, data.rides[number].limit)):
            return trouble
        if request.is_ride and self._served_alone(_without_ride_limits(data), [number], kinds)[0]:
            return f"charging on the way would make the ride last over its {data.rides[number].limit:.1f} minutes"
        if self._served_alone(self._without_batteries, [number], kinds)[0]:
            return "there is time to drive there and back, but not to charge on the way while a site is open"
        arrivals = [data.kinds[k].leaves_from + data.legs_to[number][data.kinds[k].start].minutes for k in kinds]
        if arrivals and min(arrivals) > data.nodes[number].closes:
            if min(arrivals) > request.latest:
                missed = f"after {clock(math.floor(request.latest))}"
            else:
                missed = f"too late for the drop-off by {clock(request.dropoff_latest)}"
            return f"a suitable vehicle gets there at {clock(math.ceil(min(arrivals)))} at the earliest, {missed}"
        return "no suitable vehicle can serve it in its window and be back within its shift, duration and depot hours"

    def _served_alone(self, data: Data, requests: Sequence[int], kinds: Sequence[int]) -> Ints:
        """For each request, whether one of the kinds can serve it."""
        served = np.zeros(len(requests), np.int64)
        _try_alone(data, self._state, np.array(requests, np.int64), np.array(kinds, np.int64), served)
        return served

    @cached_property
    def _without_windows(self) -> Data:
        data = self._packed.data
        nodes, kinds = columns(data.nodes).copy(), columns(data.kinds).copy()
        nodes.opens, nodes.closes = 0.0, NEVER
        kinds.leaves_from, kinds.leaves_by, kinds.ends_by, kinds.max_duration = 0.0, NEVER, NEVER, math.inf
        return _without_ride_limits(data)._replace(nodes=nodes, kinds=kinds)

    @cached_property
    def _without_batteries(self) -> Data:
        kinds = columns(self._packed.data.kinds).copy()
        kinds.kwh_per_km, kinds.end_kwh, kinds.is_physical = 0.0, 0.0, False
        return self._packed.data._replace(kinds=kinds)


def _without_ride_limits(data: Data) -> Data:
    rides = columns(data.rides).copy()
    rides.limit = NEVER
    return data._replace(rides=rides)


@entry
def _try_alone(whole_data: Data, whole_state: AnyState, requests: Ints, kinds: Ints, served: Ints) -> None:
    data, state = refer(whole_data), refer(whole_state)
    for reach in (CHAINS, EXHAUSTIVE):
        for number in range(len(requests)):
            for kind_index in kinds:
                if not served[number]:
                    served[number] = place_alone(data, state, requests[number], kind_index, reach)[1] > 0


def clash(request: Request, direct: float, limit: float) -> str:
    """What a ride's own windows and limit have against each other, if anything."""
    if direct > limit:
        return f"the direct trip takes {direct:.1f} minutes, and the ride may last only {limit:.1f}"
    if (soonest := request.earliest + request.service_min + direct) > request.dropoff_latest + LENIENCE:
        return f"it ends at {clock(math.ceil(soonest))} at the earliest, after {clock(request.dropoff_latest)}"
    if (shortest := request.dropoff_earliest - request.latest - request.service_min) > limit:
        return f"its two windows are {shortest:.1f} minutes apart, and the ride may last only {limit:.1f}"
    return ""


def overloads(request: Request, vehicle: Vehicle) -> set[str]:
    """The things of which the request has more than the vehicle takes."""
    return {thing for thing, amount in request.carried.items() if amount > vehicle.room(thing) + ROOM_SLACK}


def too_big(request: Request, vehicles: list[Vehicle]) -> str:
    """Why none of the vehicles has room for the request."""
    for thing in sorted(set.intersection(*(overloads(request, vehicle) for vehicle in vehicles))):
        amount, room = request.carried[thing], max(vehicle.room(thing) for vehicle in vehicles)
        return f"its load is {amount:g} {thing}".rstrip() + f", and the largest vehicle takes {room:g}"
    return "no one vehicle has room for every part of its load"
