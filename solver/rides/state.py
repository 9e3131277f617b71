"""What a thread keeps for rides, beside the state that all cores have."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.jit.records import Floats, Ints, Record, Table, table
from solver.routing import state as shared
from solver.routing.data import Data
from solver.routing.state import Halt, Priced, Settled

MOST_VARIABLES = 200
"""Of a linear program for waits."""


class Visit(Halt):
    """A stop in a route, with what the quick tests need to know of the leg that leaves it."""

    service: float
    minutes: float
    slack: float
    """The most that the leg may take longer without a ride exceeding its limit. Infinite with nobody on board."""
    load: float
    """Of the first thing."""


class Moment(Record):
    """A stop of the route that is being evaluated. Its times count from the start of its block, without waiting."""

    work: float
    low: float
    high: float
    """The window for the block's start that this stop's window allows."""
    riders: int
    """On leaving."""
    pickup: int
    """At a drop-off the position of its pickup, and otherwise NONE."""
    slack: float
    """At a drop-off, how much waiting its ride can bear."""
    shift: float
    """The start of service less `work`. It rises along a block by what is waited."""
    pause: float
    """Minutes of charging, once they are decided."""


class Gap(Priced):
    """Where a ride may fit: its pickup after one position, and its drop-off after the same or a later one."""

    route: int
    pickup: int
    dropoff: int


class Findings(Record):
    """What the last evaluation found besides a cost."""

    charges_aboard: bool
    """Whether it charges with passengers on board, so that amounts and waits must be chosen together."""
    blames_charging: bool
    """Whether other charging stops might make it feasible."""


class Listing(Record):
    """The gaps found so far for one ride."""

    count: int
    bound: float
    """Only gaps that may cost less are wanted."""
    keeps_cheapest: bool
    """Whether each gap replaces the one before and becomes the bound."""


class Offer(Priced):
    """The cheapest insertion so far. The route's stops with it are in `State.other_stops`."""

    route: int
    length: int
    placings: int
    """For how many more gaps the chargers may be placed anew."""


class Scratch(NamedTuple):
    """Room for evaluating routes and weighing insertions."""

    findings: Table[Findings]
    moments: Table[Moment]
    boarded: Ints
    """By request, the position of its pickup."""
    aboard: Floats
    """By thing."""
    waits: Table[Settled]
    """The least minutes that riders wait, by the stops of a block."""
    tableau: Floats
    starts: Floats
    offer: Table[Offer]
    listing: Table[Listing]
    gaps: Table[Gap]


Draft = shared.Draft[Visit]
State = shared.State[Visit, Scratch]


def new_state(data: Data, slots: int, longest: int) -> State:
    """An empty draft with room for `slots` routes of `longest` stops."""
    scratch = Scratch(
        findings=table(Findings, 1),
        moments=table(Moment, 2 * longest),
        boarded=np.zeros(data.requests, np.int64),
        aboard=np.zeros(data.loads.shape[1]),
        waits=table(Settled, 1 << 16),
        tableau=np.empty((5 * MOST_VARIABLES + 8, MOST_VARIABLES + 1)),
        starts=np.zeros((MOST_VARIABLES, MOST_VARIABLES + 1)),
        offer=table(Offer, 1),
        listing=table(Listing, 1),
        gaps=table(Gap, 2048 + 4 * data.requests + slots),
    )
    return shared.new_state(data, slots, longest, Visit, scratch)
