"""Candidate sites: what those in use cost, and which others are on offer."""

from __future__ import annotations

import math

from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.methods.parts.search import Search
from solver.routing.data import NONE
from solver.search.chance import below, uniform


@inline
def count_rent(search: Search) -> float:
    """The daily cost of the candidates that the draft uses. It brings `uses` up to date."""
    return _count_rent(search) if len(search.choices) else 0.0


@kernel
def _count_rent(search: Search) -> float:
    routes, rent = search.state.draft.routes, 0.0
    for node in range(len(search.uses)):
        search.uses[node] = 0
    for index in range(search.state.draft.tally[0].slots):
        for position in range(routes.heads[index].length):
            node = routes.visits[index][position].node
            rent += search.rents[node] * (search.uses[node] == 0)
            search.uses[node] += 1
    return rent


@inline
def opening_cost(search: Search, stops: Ints, length: int) -> float:
    """The daily cost of the stops that no route used when the rent was last counted."""
    cost = 0.0
    for position in range(length):
        cost += search.rents[stops[position]] * (search.uses[stops[position]] == 0)
    return cost


@kernel
def offer_sites(search: Search, chance: float) -> None:
    """Let routes charge at the candidates in use and, by that chance, at each other site with one of its chargers."""
    data, state, network = search.data, search.state, search.state.network
    if len(search.choices) == 0:
        return
    count_rent(search)
    for nodes in search.choices:
        chosen = _charger_on_offer(search, nodes, chance)
        for node in nodes:
            if node != NONE:
                network.is_open[node] = node == chosen
    edition = network.edition[0]
    edition.version, edition.count = edition.version + 1, 0
    for node in range(data.first_site, data.first_site + data.sites):
        network.sites[edition.count] = node
        edition.count += network.is_open[node]
    for request in range(data.requests):
        for kind_index in range(len(data.kinds)):
            state.memory.solo_costs[request, kind_index] = math.nan


@inline
def _charger_on_offer(search: Search, nodes: Ints, chance: float) -> int:
    dice, count, free = search.state.dice[0], 0, NONE
    for node in nodes:
        if node != NONE:
            if search.uses[node]:
                return int(node)
            count, free = count + 1, node if free == NONE and search.rents[node] == 0 else free
    return int(nodes[below(dice, count)]) if uniform(dice) < chance else free
