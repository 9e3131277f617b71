"""A problem as arrays, which all threads share and none changes.

Nodes are numbered requests first (for rides, their pickups), then the drop-offs of rides, then sites, then depots.
A candidate site has a node for each of its chargers. Energy is in kWh above the vehicle's reserve.
"""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from solver.energy.curves import Step
from solver.energy.physics import Body
from solver.jit.declare import inline
from solver.jit.records import Floats, Grid, Ints, Record, Table
from solver.search.chance import Bits

NEVER = 1e7
"""Stands for a time without limit. It is finite so that times can be subtracted."""
ANY = -1
"""The company of a request or site that belongs to none."""
NONE = -1
"""No node, route or label."""
LENIENCE = 1e-7
"""Added to every limit in minutes or kWh, so that a route that meets it exactly is not lost to rounding."""
ROOM_SLACK = 5e-10
"""Sums of decimal loads are inexact; this much over a capacity still fits."""


class Stay(Record):
    """Something that takes time, and must begin within a window."""

    opens: float
    closes: float
    service: float
    """At a site, the time to plug in and to swap."""
    priced_service: float


class Node(Stay):
    """One end of a request, a site or a depot."""

    company: int
    charger: int
    swaps: bool
    is_contested: bool
    """Whether it is a site that has yet to be built, or whose visits are limited."""
    elevation_m: float
    weight_kg: float
    """Negative at a drop-off."""
    mark: Bits
    """Random bits, for hashing routes."""


class Ride(Record):
    """Minutes on board: the most allowed, and those of the direct trip."""

    limit: float
    direct: float


class Leg(Record):
    """The trip from one node to another."""

    km: float
    minutes: float


class Kind(Body):
    """A group of identical vehicles, with one choice of end depot."""

    group: int
    start: int
    end: int
    end_room: int
    """How many depots `end` stands for."""
    company: int
    leaves_from: float
    leaves_by: float
    ends_by: float
    max_duration: float
    usable_kwh: float
    start_kwh: float
    end_kwh: float
    kwh_per_km: float
    """Nil under the physical model, which leaves the quick tests blind to energy."""
    pace: float
    """Minutes per kWh at the fastest charger that it may use."""
    least_pace: float
    """The same as a bound: nil where a swap or a descent can give energy in no time."""
    fixed_cost: float
    per_km: float
    per_minute: float
    per_charging_minute: float
    price_class: int
    """Its rank in price among the vehicles that it competes with, from 0 for the cheapest."""
    charges: bool
    """Whether it has a battery and a site to charge it at."""
    only_slows: bool
    """Whether none of its curves gains power as the battery fills."""
    fills_up: bool
    takes_least: bool
    """Whether it takes just enough to reach its next charger or the end."""
    tops_up: bool
    """Whether it adds to that what idle time allows."""
    portion_kwh: float
    """If not nil, it takes either this much or a full battery."""
    is_held: bool
    """Whether its policy is one of the last three, which leave it no range of amounts."""
    must_drive: bool
    """Whether it has a route even with no request: it is on the road already, or all vehicles drive."""
    is_physical: bool
    simple: bool
    """Whether the constant-time tests are exact: free, unpriced charging at one pace, steady use, any duration."""


class Curves(Protocol):
    """Charging curves by kind and charger."""

    def __getitem__(self, index: tuple[int, int], /) -> Table[Step]: ...


class Data(NamedTuple):
    """All that the kernels know of a problem."""

    requests: int
    first_site: int
    sites: int
    site_visits: int
    """How often each site may be visited; 0 for no limit."""
    metric: bool
    """Whether a stop on the way never makes a trip shorter, quicker or thriftier."""
    km_per_minute: float
    """Of estimated legs, which all are in a metric problem."""
    all_drive: bool
    """Whether every vehicle has a route, even an empty one, and an end depot of its own."""
    charges_aboard: bool
    """Whether vehicles may charge with passengers on board."""
    per_excess_minute: float
    nodes: Table[Node]
    rides: Table[Ride]
    """By request; empty for deliveries."""
    legs_from: Grid[Leg]
    legs_to: Grid[Leg]
    """The transpose of `legs_from`, so that the legs into one node are adjacent in memory too."""
    kinds: Table[Kind]
    curves: Curves
    loads: Floats
    """By node and thing. Negative at a drop-off."""
    room: Floats
    """By kind and thing."""
    fleet: Ints
    """The number of vehicles in each group."""
    neighbours: Ints
    """For each request the nearest requests, itself first."""
    partners: Ints
    """For each request those whose routes are likeliest to take it. Empty where all routes are tried."""
    sort_keys: Floats
    """Orders in which to insert requests."""
    outranks: NDArray[np.bool_]
    """Whether one site is as good as another in all but its place."""


@inline
def is_site(data: Data, node: int) -> bool:
    """Whether the node is a place to charge or swap."""
    return data.first_site <= node < data.first_site + data.sites


@inline
def is_charger(data: Data, node: int) -> bool:
    """Whether the node is a site where the time depends on the amount."""
    return is_site(data, node) and not data.nodes[node].swaps


@inline
def stops_per_request(data: Data) -> int:
    """One for deliveries, two for rides."""
    return 2 if len(data.rides) else 1


@inline
def last_stop(data: Data, request: int) -> int:
    """The node at which the request is done: a ride's drop-off, or the delivery itself."""
    return request + len(data.rides)


@inline
def admits(node: Node, kind: Kind) -> bool:
    """Whether the request or site is open to the kind's company."""
    return (node.company == ANY) | (node.company == kind.company)


@inline
def leg_cost(kind: Kind, leg: Leg) -> float:
    """What the kind pays to drive the leg."""
    return leg.km * kind.per_km + leg.minutes * kind.per_minute


@inline
def least_charging(kind: Kind, km: float) -> float:
    """A lower bound on the minutes of charging in a route of that length."""
    return max(0.0, km * kind.kwh_per_km + kind.end_kwh - kind.start_kwh) * kind.least_pace
