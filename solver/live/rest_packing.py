"""The rest of a day as the kernels' arrays, and its timetables as tours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count
from typing import cast

import numpy as np

from solver.jit.records import Grid, columns
from solver.live.rest import Rest, own_id
from solver.live.state import State
from solver.plan import Stop
from solver.problem import Request
from solver.rides.core import new_state
from solver.routing.data import LENIENCE, NEVER, Leg
from solver.routing.nodes import narrow_windows
from solver.routing.packed_core import PackedCore
from solver.routing.packing import pack
from solver.search.solution import Tour
from solver.search.temper import RIDES

_BARRED = (NEVER, 2 * NEVER)
"""A leg that no vehicle has the time for."""


class RestCore(PackedCore):
    """Vehicles are numbered as the anchors are, which is also the number of their group."""

    temper = RIDES

    def __init__(self, state: State, rest: Rest) -> None:
        packed = pack(rest.problem, rest.stand_ins)
        data, self.rest = packed.data, rest
        self.node_of = dict(zip(zip(packed.stop_kinds, packed.ids, strict=True), count()))
        """By the kind of stop and the id."""
        kinds = columns(data.kinds)
        self.vehicle_of: list[int] = kinds.group.tolist()
        """By kind."""
        self._kind_of = dict(zip(kinds[["group", "end"]].tolist(), count()))
        kinds.must_drive |= np.array([anchor.has_left for anchor in rest.anchors])[self.vehicle_of]
        kinds.ends_by = np.maximum(kinds.ends_by, np.minimum(rest.deadlines, NEVER)[self.vehicle_of] + LENIENCE)
        self.packed = packed
        self._restore_service(state)
        self._bar_private_nodes()
        legs_to = cast(Grid[Leg], columns(data.legs_from).T.copy())
        self.packed = replace(packed, data=data._replace(legs_to=legs_to))
        super().__init__(self.packed, new_state)

    def _restore_service(self, state: State) -> None:
        """Those on board are picked up in no time, but take their time to alight."""
        for ride in (ride for anchor in self.rest.anchors for ride in anchor.aboard):
            node = self.packed.data.nodes[self.node_of["dropoff", ride]]
            minutes = state.atlas.requests[ride].service_min
            node.service, node.priced_service = minutes, minutes * state.problem.settings.price_service

    def _bar_private_nodes(self) -> None:
        legs = columns(self.packed.data.legs_from)
        for number in range(len(self.rest.anchors)):
            riders = self._riders(number)
            if private := riders + self.plug(number):
                legs[:, private] = _BARRED
                legs[np.ix_([self.node_of["end", own_id(number)], *riders], private)] = 0.0, 0.0

    def _riders(self, number: int) -> list[int]:
        return [self.node_of["pickup", ride] for ride in self.rest.anchors[number].aboard]

    def plug(self, number: int) -> list[int]:
        """The node of the charger that the vehicle is plugged into, if any."""
        return [self.node_of["charge", own_id(number)]] if self.rest.anchors[number].is_plugged else []

    def with_plug(self, tour: Tour) -> tuple[int, ...]:
        """The tour's stops, with the vehicle staying plugged in first."""
        number = self.vehicle_of[tour.kind]
        fixed, plug = 1 + len(self.rest.anchors[number].aboard), self.plug(number)
        return (*tour.stops[:fixed], *plug, *(node for node in tour.stops[fixed:] if node not in plug))

    def tour(self, number: int, stops: Sequence[Stop], rides: Collection[str] | None = None) -> Tour | None:
        """The vehicle driving to these stops, which close with its end: only those of the rides, if they are given."""
        anchor = self.rest.anchors[number]
        kind = self._kind_of.get((number, self.packed.end_of[stops[-1].id])) if stops else None
        if kind is None:
            return None
        if rides is not None:
            stops = [s for s in stops if s.kind not in ("pickup", "dropoff") or s.id in rides or s.id in anchor.aboard]
        nodes = [self.node_of[stop.kind, stop.id] for stop in stops[:-1] if (stop.kind, stop.id) in self.node_of]
        ends = self.node_of["end", own_id(number)], self.packed.end_of[stops[-1].id]
        return Tour(kind, (ends[0], *self._riders(number), *self.plug(number), *nodes, ends[1]), 0.0)

    def visits_outside(self, state: State) -> dict[int, int]:
        """By node, the visits to sites that have been made or are planned by other vehicles."""
        if not self.packed.data.site_visits:
            return {}
        fixed = {anchor.vehicle.id: anchor.position + 1 for anchor in self.rest.anchors}
        stops = (stop for vehicle in state.vehicles for stop in vehicle.stops[: fixed.get(vehicle.id)])
        visits = Counter((stop.kind, stop.id) for stop in stops if stop.kind in ("charge", "swap"))
        return {self.node_of[site]: number for site, number in visits.items() if site in self.node_of}

    def set_windows(self, request: Request) -> None:
        """Give a ride that is in no tour the windows of this version of it."""
        data, number = self.packed.data, self.node_of["pickup", request.id]
        ends = np.asarray(data.nodes)[number : 2 * data.requests : data.requests]
        ends["opens"] = request.earliest, request.dropoff_earliest
        ends["closes"] = min(request.latest + LENIENCE, NEVER), min(request.dropoff_latest + LENIENCE, NEVER)
        ends["mark"] += np.uint64(0x9E3779B97F4A7C15)  # what is remembered under the old marks no longer holds
        ride = np.asarray(data.rides)[number : number + 1]
        narrow_windows(ends, ride, direct_is_quickest=not self.rest.problem.travel)

    def lift_batteries(self) -> None:
        """Let every vehicle drive without using energy, and so without having to charge."""
        kinds = columns(self.packed.data.kinds)
        kinds.kwh_per_km, kinds.end_kwh, kinds.is_physical, kinds.fills_up = 0.0, 0.0, False, False
