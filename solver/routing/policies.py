"""The charging policies that leave no range of amounts.

They are minimal and conservative (Gilbert 2021, section 4.5.1), and a fixed portion (Keskin and Çatay 2016, 5.3.2).
"""

from __future__ import annotations

import math

from solver.energy.curves import level_after, minutes_to
from solver.jit.declare import inline, kernel
from solver.jit.records import Table
from solver.routing.data import NEVER, Data
from solver.routing.portions import choose_portions
from solver.routing.stretches import SLACK, Stretch, departure, pin_level, time_levels


@kernel
def hold_to_policy(data: Data, kind_index: int, stretches: Table[Stretch], charges: int) -> None:
    """Narrow the bounded levels of a kind that is held to a policy to the one that it takes at each stop."""
    kind = data.kinds[kind_index]
    if kind.portion_kwh > 0:
        choose_portions(data, kind_index, stretches, charges)
        return
    for index in range(1, charges + 1):
        stretches[index].most = stretches[index].least
    if kind.tops_up:
        leaves = NEVER
        if kind.max_duration < math.inf:  # leaving early for the sake of idle time could break the limit
            time_levels(data, kind_index, stretches, charges)
            leaves = departure(kind, stretches, charges)
        _top_up(data, kind_index, stretches, charges, leaves if leaves < NEVER else kind.leaves_from)


@inline
def _top_up(data: Data, kind_index: int, stretches: Table[Stretch], charges: int, clock: float) -> None:
    """Drive the route from that moment, staying plugged in for as long as the next stop would not yet be open."""
    for index in range(1, charges + 1):
        stretch, before = stretches[index], stretches[index - 1]
        curve, arrival = data.curves[kind_index, stretch.charger], before.level - before.kwh
        clock, begun = max(clock + before.work, before.done), minutes_to(curve, arrival)
        level = max(arrival, stretch.need)
        spare = min(data.kinds[kind_index].usable_kwh, level_after(curve, begun + max(0.0, stretch.idle_until - clock)))
        if spare > level + SLACK:
            level, stretch.latest = spare, min(stretch.latest, stretch.idle_until)
        pin_level(stretch, level)
        clock += minutes_to(curve, level) - begun
