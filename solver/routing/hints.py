"""Reading an earlier plan, perhaps of another problem, as tours of this one."""

from __future__ import annotations

from solver.jit.records import columns
from solver.plan import Plan, Route
from solver.routing.packing import Packed
from solver.search.solution import Solution, Tour


class Hints:
    """Finds this problem's numbers for the ids in a plan."""

    def __init__(self, packed: Packed) -> None:
        self._packed, data = packed, packed.data
        self.requests = {key: node for node, key in enumerate(packed.ids[: data.requests])}
        self._outlets = {(o.site.id, o.candidate): node for node, o in enumerate(packed.outlets, data.first_site)}
        self._strongest = {site: node for (site, _), node in reversed(self._outlets.items())}
        self._kinds: dict[str, dict[int, int]] = {}
        """By vehicle and the node of its end."""
        for kind, (group, end) in enumerate(columns(data.kinds)[["group", "end"]].tolist()):
            for vehicle in packed.groups[group]:
                self._kinds.setdefault(vehicle.id, {})[end] = kind

    def kinds_of(self, vehicle: str) -> list[int]:
        """The vehicle's kinds. It has none if it can never set off."""
        return list(self._kinds.get(vehicle, {}).values())

    def solution(self, plan: Plan) -> Solution:
        """What this problem knows of the plan. Its tours are not yet priced, and may be infeasible."""
        candidates, unserved = self._packed.candidates, dict(self.requests)
        nodes = [self._outlets.get((o.site, o.charger), self._strongest.get(o.site, -1)) for o in plan.opened]
        tours = [tour for route in plan.routes if (tour := self._tour(route, unserved))]
        # Nodes of one site are numbered from the most powerful. A site that the plan took as existing comes last.
        nodes = [*sorted(nodes), *(node for tour in tours for node in tour.stops)]
        return Solution(tours, len(unserved), candidates.first_of_each(n for n in nodes if n in candidates.rents))

    def _tour(self, route: Route, unserved: dict[str, int]) -> Tour | None:
        data, kinds = self._packed.data, self._kinds.get(route.vehicle)
        if not kinds or not route.stops:
            return None
        kind, stops = kinds.get(self._packed.end_of.get(route.stops[-1].id, -1), next(iter(kinds.values()))), []
        first_kind, aboard = "pickup" if len(data.rides) else "delivery", {}
        for stop in route.stops:
            if stop.kind == first_kind and stop.id in unserved:
                aboard[stop.id] = unserved.pop(stop.id)
                stops.append(aboard[stop.id])
            elif stop.kind == "dropoff" and stop.id in aboard and len(data.rides):
                stops.append(data.requests + aboard.pop(stop.id))
            elif stop.kind in ("charge", "swap") and stop.id in self._strongest:
                stops.append(self._strongest[stop.id])
        stops += [data.requests + request for request in aboard.values() if len(data.rides)]
        serves = data.all_drive or min(stops, default=data.requests) < data.requests
        if not serves or len(stops) + 2 > self._packed.longest:
            return None
        return Tour(kind, (int(data.kinds[kind].start), *stops, int(data.kinds[kind].end)), 0.0)
