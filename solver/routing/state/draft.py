"""The plan that is being changed, and its undo copy."""

from __future__ import annotations

from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from solver.jit.records import Floats, Grid, Ints, Record, Table, grid, ints, table
from solver.routing.data import NONE, Data


class Halt(Record):
    """A stop in a route. Each core adds what its quick tests need."""

    node: int
    earliest: float
    """The first moment at which the vehicle can leave."""
    latest: float
    """The last moment at which it may arrive."""
    leg_cost: float
    """Of the leg that leaves here."""


class Priced(Record):
    """A change to the draft."""

    cost: float


HaltT = TypeVar("HaltT", bound=Halt)
PricedT = TypeVar("PricedT", bound=Priced)


class Times(Record):
    """A stop's moments, and its levels above the reserve."""

    arrive: float
    start: float
    depart: float
    charging: float
    """Minutes."""
    arrive_level: float
    depart_level: float


class Span(Record):
    """What a limit on duration needs to know at a stop. Charging is left out."""

    work: float
    """Minutes from the depot until departure."""
    latest_start: float
    """From the depot, for the windows up to here."""
    earliest_end: float
    """At the end depot, for the windows from here on."""


class Route(Record):
    """One vehicle's route. A slot of length 0 is free."""

    kind: int
    length: int
    """Stops, with both depots."""
    charges: int
    cost: float
    """Infinite if infeasible."""
    charging_cost: float
    km: float
    """Both are kept for deliveries."""
    work: float
    """Minutes of driving and service; kept for rides."""
    touched: bool
    """Whether it changed in this iteration, and so has an undo copy."""
    seen: int
    """The last scan that looked at it."""


class Routes(NamedTuple, Generic[HaltT]):
    """Slots for routes."""

    heads: Table[Route]
    visits: Grid[HaltT]
    spans: Grid[Span]
    loads: Floats
    """Both are empty in a core that has no use for them."""


class Tally(Record):
    """The draft's counters."""

    slots: int
    """No slot from here on is in use."""
    routes: int
    cost: float
    """Before this iteration's changes."""
    allowance: float
    """How much this iteration may add to that, with the penalties of what it leaves out."""
    touched: int
    absent: int
    pending: int
    focused: int
    scans: int
    ruins: int
    """How many there have been, of all drafts."""
    first_seed: int
    """The request at which the sweep of seeds began."""
    is_building: bool
    """Whether this iteration only inserts, as it does for a first plan."""
    blink: float
    """The chance that an insertion overlooks a place."""
    thorough: bool
    """Whether this iteration spends time on chains of chargers and on re-placing them for every insertion."""
    credit: float
    """How many more labels thorough iterations may extend. Counting work, and not time, keeps runs repeatable."""
    best_absent: int
    best_routes: int
    best_cost: float
    best_size: int
    """The used part of `Memory.best_stops`."""
    improvements: int
    pooled: int
    """The used part of `Memory.pool_stops`."""


class Draft(NamedTuple, Generic[HaltT]):
    """The plan being changed."""

    tally: Table[Tally]
    routes: Routes[HaltT]
    route_of: Ints
    """By node, but meaningful only for requests."""
    in_use: Ints
    """Vehicles by group."""
    site_uses: Ints
    """By node; kept only where visits are limited."""
    absent: Ints
    """The requests that were unserved when the iteration began."""
    pending: Ints
    """The requests that this iteration tries to insert."""
    focus: Ints
    """The requests around which to ruin, if not all."""
    near: Ints
    """The slots that an insertion looks at. It has room for one more, as `routes_near` writes before it counts."""
    touched: Ints
    undo: Routes[HaltT]


AnyDraft = Draft[Any]


def new_draft(data: Data, slots: int, longest: int, halt: type[HaltT]) -> Draft[HaltT]:
    """An empty one, with room for `slots` routes of `longest` stops."""
    nodes, keeps_totals = len(data.nodes), not len(data.rides)

    def routes() -> Routes[HaltT]:
        visits, spans = grid(halt, slots, longest), grid(Span, slots * keeps_totals, longest)
        return Routes(table(Route, slots), visits, spans, np.zeros((slots, data.loads.shape[1] * keeps_totals)))

    return Draft(
        tally=table(Tally, 1),
        routes=routes(),
        route_of=ints(nodes, NONE),
        in_use=ints(len(data.fleet)),
        site_uses=ints(nodes),
        absent=ints(data.requests),
        pending=ints(data.requests),
        focus=ints(data.requests),
        near=ints(slots + 1),
        touched=ints(slots),
        undo=routes(),
    )
