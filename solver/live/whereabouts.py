"""Where on its leg a vehicle is at the day's present moment."""

from __future__ import annotations

from solver.live.anchors import present_index
from solver.live.nouns import DayVehicle
from solver.live.state import State
from solver.problem import Place


def share_of_leg(state: State, vehicle: DayVehicle) -> float:
    """How much the vehicle has driven of the way to its present stop."""
    index = present_index(state, vehicle)
    left, arrives = vehicle.stops[index - 1].depart_min, vehicle.stops[index].arrive_min
    if not index or state.now >= arrives:
        return 1.0
    held = state.standstills.get(vehicle.id)
    _, left, share = held if held and held.stop == index else (index, left, 0.0)
    return share if state.now <= left else share + (1 - share) * (state.now - left) / (arrives - left)


def place_now(state: State, vehicle: DayVehicle) -> Place:
    """Where the vehicle is, taking its leg for a straight line."""
    index, share = present_index(state, vehicle), share_of_leg(state, vehicle)
    ahead = state.atlas.place(vehicle.stops[index])
    if vehicle.halted_at or share == 1.0:
        return vehicle.halted_at or ahead
    behind = vars(state.atlas.place(vehicle.stops[index - 1]))
    return Place(
        **{axis: behind[axis] + (to - behind[axis]) * share for axis, to in vars(ahead).items() if to is not None}
    )
