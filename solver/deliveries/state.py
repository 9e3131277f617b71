"""What one thread changes as it searches: a draft plan, its undo copy and scratch space, all allocated once."""

from __future__ import annotations

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.deliveries.data import NONE, Data
from solver.deliveries.stretches import Worksheet, new_worksheet
from solver.jit.records import Floats, Grid, Ints, Record, Table, grid, table
from solver.search.chance import Bits, Dice

SITES_PER_LEG = 8
"""The most sites that are offered between two stops, unless the search is being thorough."""


class Visit(Record):
    """A stop in a route, with what the constant-time tests need to know of the stops before and after it."""

    node: int
    earliest: float
    energy: float
    most_energy: float
    """The `Prefix` on departure."""
    latest: float
    need: float
    least_need: float
    """The `Suffix` on arrival."""
    leg_cost: float
    """Of the leg that leaves here."""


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
    touched: bool
    """Whether it changed in this iteration, and so has an undo copy."""
    seen: int
    """The last scan that looked at it."""


class Routes(NamedTuple):
    """Slots for routes."""

    heads: Table[Route]
    visits: Grid[Visit]
    spans: Grid[Span]
    loads: Floats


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


class Draft(NamedTuple):
    """The plan being changed."""

    tally: Table[Tally]
    routes: Routes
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
    touched: Ints
    undo: Routes


class Splice(NamedTuple):
    """A route's stops up to position `left`, then the node `middle` unless it is NONE, then those from `right` on."""

    route: int
    left: int
    middle: int
    right: int


class Offer(Record):
    """The cheapest change found so far: a splice, with `site` added after its position `after`."""

    cost: float
    route: int
    left: int
    middle: int
    right: int
    site: int
    after: int


class Gap(Record):
    """A place where a request fits in time, after position `left`."""

    cost: float
    route: int
    left: int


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


class Waypoint(Record):
    """A stop of a route whose chargers are being placed, with bounds on the rest of that route."""

    node: int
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


class Placing(NamedTuple):
    """Scratch space for placing chargers."""

    waypoints: Table[Waypoint]
    labels: Table[Label]
    first_label: Ints
    """By node."""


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
    best_stops: Ints
    """For each route its kind, its length and its stops."""
    best_costs: Floats
    pool: Table[Pooled]
    pool_stops: Ints


class State(NamedTuple):
    """All of one thread's arrays."""

    dice: Table[Dice]
    draft: Draft
    network: Network
    memory: Memory
    sheet: Worksheet
    placing: Placing
    offer: Table[Offer]
    gaps: Table[Gap]
    stops: Ints
    other_stops: Ints
    """Routes being spelled out."""


def new_state(data: Data, slots: int, longest: int) -> State:
    """An empty draft with room for `slots` routes of `longest` stops. Every site is open, with every charger."""
    nodes, things = len(data.nodes), data.loads.shape[1]

    def routes() -> Routes:
        visits, spans = grid(Visit, slots, longest), grid(Span, slots, longest)
        return Routes(table(Route, slots), visits, spans, np.zeros((slots, things)))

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
        touched=ints(slots),
        undo=routes(),
    )
    memory = Memory(
        settled=table(Settled, 1 << 16),
        solo_costs=np.full((data.requests, len(data.kinds)), np.nan),
        surcharges=np.zeros(data.requests),
        best_stops=ints(slots * 2 + min(slots * longest, 100 * (data.requests + slots))),
        best_costs=np.zeros(slots),
        pool=table(Pooled, 1 << 15),
        pool_stops=np.zeros(1 << 20, np.int64),
    )
    network = Network(
        edition=table(Edition, 1),
        sites=np.arange(data.requests, data.requests + data.sites, dtype=np.int64),
        is_open=np.ones(nodes, np.bool_),
        bypasses=table(Bypass, _power_of_two(min(nodes * nodes * 2, 1 << 19))),
    )
    network.edition[0].count = data.sites
    placing = Placing(table(Waypoint, longest), table(Label, 1 << 17), ints(nodes, NONE))
    return State(
        dice=table(Dice, 1),
        draft=draft,
        network=network,
        memory=memory,
        sheet=new_worksheet(),
        placing=placing,
        offer=table(Offer, 1),
        gaps=table(Gap, 4 * data.requests + 2 * longest),
        stops=ints(2 * longest),
        other_stops=ints(2 * longest),
    )


def _power_of_two(at_least: int) -> int:
    return 1 << (at_least - 1).bit_length()
