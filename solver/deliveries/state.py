"""What a thread keeps for deliveries, beside the state that all cores have."""

from __future__ import annotations

from typing import NamedTuple

from solver.jit.records import Table, table
from solver.routing import state as shared
from solver.routing.data import Data
from solver.routing.state import Halt, Priced


class Visit(Halt):
    """A stop in a route, with what the constant-time tests need to know of the stops before and after it."""

    energy: float
    most_energy: float
    """With `earliest`, the `Prefix` on departure."""
    need: float
    least_need: float
    """With `latest`, the `Suffix` on arrival."""


class Splice(NamedTuple):
    """A route's stops up to position `left`, then the node `middle` unless it is NONE, then those from `right` on."""

    route: int
    left: int
    middle: int
    right: int


class Offer(Priced):
    """The cheapest change found so far: a splice, with `site` added after its position `after`."""

    route: int
    left: int
    middle: int
    right: int
    site: int
    after: int


class Gap(Priced):
    """A place where a request fits in time, after position `left`."""

    route: int
    left: int


class Scratch(NamedTuple):
    """Room for weighing insertions."""

    offer: Table[Offer]
    gaps: Table[Gap]


Draft = shared.Draft[Visit]
State = shared.State[Visit, Scratch]


def new_state(data: Data, slots: int, longest: int) -> State:
    """An empty draft with room for `slots` routes of `longest` stops."""
    scratch = Scratch(table(Offer, 1), table(Gap, 4 * data.requests + 2 * longest))
    return shared.new_state(data, slots, longest, Visit, scratch)
