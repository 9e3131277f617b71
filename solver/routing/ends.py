"""Plans in which every vehicle drives, and no two end at the same depot."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from solver.errors import Fault, InputError
from solver.jit.records import columns
from solver.routing.data import Data
from solver.search.solution import Tour

NO_ENDS = Fault(
    table="settings",
    column="exclusive_ends",
    message="Not every vehicle can reach an end depot of its own, even with no passenger.",
    remedy="Allow more end depots, or give the vehicles more time or charge.",
)


def match_ends(data: Data, drivable: Sequence[bool]) -> list[int]:
    """A kind for each vehicle, among those that can drive straight to their end, so that no end is overfull."""
    kinds, km = columns(data.kinds), columns(data.legs_from).km
    nearest_first = sorted(range(len(kinds)), key=lambda kind: km[kinds.start[kind], kinds.end[kind]])
    groups, ends, rooms = kinds.group.tolist(), kinds.end.tolist(), kinds.end_room.tolist()
    holders: dict[int, list[int]] = {end: [] for end in ends}

    def seat(group: int, tried: set[int]) -> bool:
        """Find an end for one more vehicle, moving others if need be (an augmenting path)."""
        choices = [kind for kind in nearest_first if groups[kind] == group and drivable[kind]]
        for kind in sorted(choices, key=lambda kind: len(holders[ends[kind]]) == rooms[kind]):
            held = holders[ends[kind]]
            if ends[kind] not in tried:
                tried.add(ends[kind])
                if len(held) == rooms[kind]:
                    moved = next((other for other in dict.fromkeys(held) if seat(groups[other], tried)), None)
                    if moved is None:
                        continue
                    held.remove(moved)
                held.append(kind)
                return True
        return False

    if not all(seat(group, set()) for group, count in enumerate(data.fleet.tolist()) for _ in range(count)):
        raise InputError([NO_ENDS])
    return sorted(kind for held in holders.values() for kind in held)


def with_every_vehicle(data: Data, matching: Sequence[int], tours: Sequence[Tour]) -> Sequence[Tour]:
    """The tours, if they are one for each vehicle. Otherwise the matching's, with the given stops where they fit."""
    kinds = columns(data.kinds)
    groups, ends, rooms = kinds.group.tolist(), kinds.end.tolist(), kinds.end_room.tolist()
    taken = Counter(ends[tour.kind] for tour in tours)
    is_whole = Counter(groups[tour.kind] for tour in tours) == Counter(groups[kind] for kind in matching)
    if is_whole and all(taken[ends[tour.kind]] <= rooms[tour.kind] for tour in tours):
        return tours
    waiting = [[tour.stops[1:-1] for tour in tours if groups[tour.kind] == group] for group in range(len(data.fleet))]
    return [
        Tour(kind, (int(kinds.start[kind]), *(waiting[groups[kind]] or [()]).pop(), ends[kind]), 0.0)
        for kind in matching
    ]
