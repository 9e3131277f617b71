"""What one thread changes as it searches: a draft plan, its undo copy and scratch space, all allocated once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from solver.jit.records import Floats, Grid, Ints, Record, Table, grid, scratch, table
from solver.routing.data import NONE, Data, Stay
from solver.routing.stretches import Worksheet, new_worksheet
from solver.search.chance import Bits, Dice

SITES_PER_LEG = 8
"""The most sites that are offered between two stops, unless the search is being thorough."""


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
OwnT = TypeVar("OwnT")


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
    """The slots that an insertion looks at."""
    touched: Ints
    undo: Routes[HaltT]


class Bypass(Record):
    """The sites worth visiting between two stops."""

    key: int
    extra_km: float
    extra_minutes: float
    """The least that any site adds."""
    version: Annotated[int, "i4"]
    """Of the network that it was found in."""
    count: Annotated[int, "i4"]
    sites: Annotated[Ints, ("i4", (SITES_PER_LEG,))]


class Waypoint(Stay):
    """A stop, or stops that no charger may come between, with bounds on the rest of the route."""

    node: int
    exit: int
    """Its first and last node."""
    position: int
    """Of the first in the route."""
    payload_kg: float
    riders: int
    """Both on the way to it."""
    need: float
    kwh: float
    cap: float
    """Its own `Drain`."""
    latest: float
    cost_ahead: float
    minutes_ahead: float
    kwh_ahead: float
    detour_ahead: float
    """The cost of the cheapest charging stop from here on."""
    detours: float
    """The cost of the cheapest charging stop on the leg that leaves here, with those that must follow it."""


class Label(Record):
    """One way to reach a stop. How much to charge at its last charger is still open, between `paid` and `most`."""

    node: int
    parent: int
    sibling: int
    """The next label at the same stop."""
    alive: bool
    is_upper: bool
    """Whether another label, for a lower step of the same charge, covers the levels up to `paid`."""
    cost: float
    work: float
    paid: float
    """The level that `cost` and `work` include."""
    earliest: float
    energy: float
    """The level that can be had by `earliest`."""
    most: float
    pace: float
    latest_start: float
    riders: int
    """On board at its last charger."""
    ridden: float
    """Minutes times riders, outside the waypoints. More of it may break a limit on ride time."""


class Placing(NamedTuple):
    """Scratch space for placing chargers."""

    waypoints: Table[Waypoint]
    labels: Table[Label]
    first_label: Ints
    """By node."""
    bare: Ints
    """The route without its charging stops."""
    chain: Ints
    trial: Ints
    """The nodes of a label and its forebears, and the stops that they stand for."""


class Settled(Record):
    """The least cost known for an order of requests."""

    key: Bits
    cost: float


class Pooled(Record):
    """The cheapest route met for a set of requests and candidate sites."""

    key: Bits
    kind: int
    cost: float
    plan_cost: float
    """Of the best draft that it was part of."""
    start: int
    length: int


class Edition(Record):
    """The network's counters."""

    version: int
    """Rises whenever the sites change, which outdates all that was worked out from them."""
    count: int
    rent: float


class Network(NamedTuple):
    """The sites that the draft may charge at."""

    edition: Table[Edition]
    sites: Ints
    is_open: NDArray[np.bool_]
    """By node."""
    bypasses: Table[Bypass]


class Memory(NamedTuple):
    """What outlasts a draft."""

    settled: Table[Settled]
    solo_costs: Floats
    """By request and kind: the cost of a route for it alone, or NaN until that is needed."""
    surcharges: Floats
    """By request: what leaving it out costs the draft, on top of the regime's penalty."""
    usual_costs: Floats
    """By request: a running mean of what inserting it has cost."""
    best_stops: Ints
    """For each route its kind, its length and its stops."""
    best_costs: Floats
    pool: Table[Pooled]
    pool_stops: Ints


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


AnyDraft = Draft[Any]
AnyState = State[Any, Any]
StateMaker = Callable[[Data, int, int], AnyState]
"""A core's `new_state`."""


def new_state(data: Data, slots: int, longest: int, halt: type[HaltT], own: OwnT) -> State[HaltT, OwnT]:
    """An empty draft with room for `slots` routes of `longest` stops. Every site is open, with every charger."""
    nodes, keeps_totals = len(data.nodes), not len(data.rides)

    def routes() -> Routes[HaltT]:
        visits, spans = grid(halt, slots, longest), grid(Span, slots * keeps_totals, longest)
        return Routes(table(Route, slots), visits, spans, np.zeros((slots, data.loads.shape[1] * keeps_totals)))

    def ints(size: int, value: int = 0) -> Ints:
        return np.full(size, value, np.int64)

    draft = Draft(
        tally=table(Tally, 1),
        routes=routes(),
        route_of=ints(nodes, NONE),
        in_use=ints(len(data.fleet)),
        site_uses=ints(nodes),
        absent=ints(data.requests),
        pending=ints(data.requests),
        focus=ints(data.requests),
        near=ints(slots),
        touched=ints(slots),
        undo=routes(),
    )
    memory = Memory(
        settled=table(Settled, 1 << 16),
        solo_costs=np.full((data.requests, len(data.kinds)), np.nan),
        surcharges=np.zeros(data.requests),
        usual_costs=np.zeros(data.requests),
        best_stops=ints(slots * 2 + min(slots * longest, 100 * (data.first_site + slots))),
        best_costs=np.zeros(slots),
        pool=table(Pooled, 1 << 15),
        pool_stops=np.empty(1 << 20, np.int64),
    )
    network = Network(
        edition=table(Edition, 1),
        sites=np.arange(data.first_site, data.first_site + data.sites, dtype=np.int64),
        is_open=np.ones(nodes, np.bool_),
        bypasses=table(Bypass, _power_of_two(min(nodes * nodes * 2, 1 << 19))),
    )
    network.edition[0].count = data.sites
    waypoints, labels = table(Waypoint, longest), scratch(Label, 1 << 17)
    placing = Placing(waypoints, labels, ints(nodes, NONE), ints(2 * longest), ints(longest), ints(longest))
    return State(
        dice=table(Dice, 1),
        draft=draft,
        network=network,
        memory=memory,
        sheet=new_worksheet(),
        placing=placing,
        stops=ints(2 * longest),
        other_stops=ints(2 * longest),
        own=own,
    )


def _power_of_two(at_least: int) -> int:
    return 1 << (at_least - 1).bit_length()
