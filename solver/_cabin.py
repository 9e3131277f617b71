"""What one vehicle has on board along its route, for the checker."""

from __future__ import annotations

from collections.abc import Iterator

from solver.plan import Stop
from solver.problem import Request, Vehicle

LOAD_SLACK = 1e-9


class Cabin:
    """The goods and passengers on board, and the most of each thing that there has been."""

    def __init__(self, vehicle: Vehicle) -> None:
        self.vehicle = vehicle
        self.load: dict[str, float] = {}
        self.peak: dict[str, float] = {}
        self.payload_kg = 0.0
        self.pickups: dict[str, Stop] = {}
        """Of the rides that are under way, by id, in the order of boarding."""

    def take(self, request: Request) -> None:
        self.payload_kg += request.weight_kg
        for thing, amount in request.carried.items():
            self.load[thing] = self.load.get(thing, 0.0) + amount
            self.peak[thing] = max(self.peak.get(thing, 0.0), self.load[thing])

    def release(self, request: Request) -> None:
        self.payload_kg -= request.weight_kg
        for thing, amount in request.carried.items():
            self.load[thing] -= amount

    def overloads(self) -> Iterator[str]:
        """A phrase for each thing of which there is too much now."""
        for thing, amount in self.load.items():
            if amount > (room := self.vehicle.room(thing)) + LOAD_SLACK:
                carried = f"{amount:.12g} {thing}".strip()
                yield f"carries {carried}, but has room for {room:.12g}"
