"""What one thread changes as it searches, all allocated once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from solver.jit.records import Ints, Table, ints, table
from solver.routing.data import Data
from solver.routing.state.draft import (
    AnyDraft,
    Draft,
    Halt,
    HaltT,
    Priced,
    PricedT,
    Route,
    Routes,
    Span,
    Tally,
    Times,
    new_draft,
)
from solver.routing.state.memory import Memory, Settled, new_memory
from solver.routing.state.network import SITES_PER_LEG, Bypass, Network, new_network
from solver.routing.state.placing import Label, Placing, Waypoint, new_placing
from solver.routing.stretches import Worksheet, new_worksheet
from solver.search.chance import Dice

__all__ = [
    "SITES_PER_LEG",
    "AnyDraft",
    "AnyState",
    "Bypass",
    "Draft",
    "Halt",
    "HaltT",
    "Label",
    "Memory",
    "Network",
    "Placing",
    "Priced",
    "PricedT",
    "Route",
    "Routes",
    "Settled",
    "Span",
    "State",
    "StateMaker",
    "Tally",
    "Times",
    "Waypoint",
    "new_state",
]

OwnT = TypeVar("OwnT")


class State(NamedTuple, Generic[HaltT, OwnT]):
    """All of one thread's arrays."""

    dice: Table[Dice]
    draft: Draft[HaltT]
    network: Network
    memory: Memory
    sheet: Worksheet
    placing: Placing
    stops: Ints
    other_stops: Ints
    """Routes being spelled out."""
    own: OwnT
    """The core's scratch space."""


AnyState = State[Any, Any]
StateMaker = Callable[[Data, int, int], AnyState]
"""A core's `new_state`."""


def new_state(data: Data, slots: int, longest: int, halt: type[HaltT], own: OwnT) -> State[HaltT, OwnT]:
    """An empty draft with room for `slots` routes of `longest` stops. Every site is open, with every charger."""
    return State(
        dice=table(Dice, 1),
        draft=new_draft(data, slots, longest, halt),
        network=new_network(data),
        memory=new_memory(data, slots, longest),
        sheet=new_worksheet(),
        placing=new_placing(data, longest),
        stops=ints(2 * longest),
        other_stops=ints(2 * longest),
        own=own,
    )
