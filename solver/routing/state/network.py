"""The sites that are open to the search, and which of them lie on the way between two stops."""

from __future__ import annotations

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.jit.records import Ints, Record, Table, table
from solver.routing.data import Data

SITES_PER_LEG = 8
"""The most sites that are offered between two stops, unless the search is being thorough."""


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


def new_network(data: Data) -> Network:
    """Every site is open, with every charger."""
    nodes = len(data.nodes)
    network = Network(
        edition=table(Edition, 1),
        sites=np.arange(data.first_site, data.first_site + data.sites, dtype=np.int64),
        is_open=np.ones(nodes, np.bool_),
        bypasses=table(Bypass, _power_of_two(min(nodes * nodes * 2, 1 << 19))),
    )
    network.edition[0].count = data.sites
    return network


def _power_of_two(at_least: int) -> int:
    return 1 << (at_least - 1).bit_length()
