"""Pricing a splice of a route, as it is or with one more charging stop, and keeping the cheapest offer."""

from __future__ import annotations

import math

from solver.deliveries.labels import Prefix, Suffix, after_leg, after_stop, joins
from solver.deliveries.pricing import minutes_of_charging
from solver.deliveries.routes import add_stop, drop_stop, revise, spell
from solver.deliveries.state import Draft, Offer, Splice, State
from solver.deliveries.visits import backward, onward, prefix_of, suffix_of
from solver.jit.declare import inline, kernel
from solver.jit.records import Ints
from solver.routing.bypasses import bypass_between, least_detour
from solver.routing.data import NONE, Data, is_site, least_charging, leg_cost
from solver.routing.ledger import touch
from solver.routing.stretches import MAX_CHARGES, Worksheet


@inline
def propose(data: Data, state: State, splice: Splice, site: int, after: int, cost: float) -> bool:
    """Weigh a change that passed the quick tests, and adds `cost` besides charging time. False if it is infeasible."""
    route = state.draft.routes.heads[splice.route]
    kind = data.kinds[route.kind]
    if not kind.simple and (route.charges > 0 or site != NONE or kind.is_physical):
        cost += _charging_change(data, state.draft, state.sheet, state.stops, splice, site, after)
    if cost < state.own.offer[0].cost:
        record(state.own.offer[0], splice, site, after, cost)
    return cost < math.inf


@inline
def record(offer: Offer, splice: Splice, site: int, after: int, cost: float) -> None:
    """Make the change the standing offer."""
    offer.route, offer.left, offer.middle, offer.right = splice
    offer.site, offer.after, offer.cost = site, after, cost


@kernel
def _charging_change(
    data: Data, draft: Draft, sheet: Worksheet, stops: Ints, splice: Splice, site: int, after: int
) -> float:
    route = draft.routes.heads[splice.route]
    minutes = minutes_of_charging(data, sheet, route.kind, stops, spell(draft, splice, site, after, stops))
    if minutes == math.inf:
        return math.inf
    return minutes * data.kinds[route.kind].per_charging_minute - route.charging_cost


@inline
def take_offer(data: Data, state: State) -> bool:
    """Make the standing offer's change. False in the rare case that it is infeasible after all."""
    offer, draft = state.own.offer[0], state.draft
    first, last = offer.left, offer.left + 1
    touch(data, draft, offer.route)
    if offer.right > last:
        drop_stop(data, draft, offer.route, last)
    if offer.middle != NONE:
        add_stop(data, draft, offer.route, last, offer.middle)
        last += 1
    if offer.site != NONE:
        add_stop(data, draft, offer.route, offer.after + 1, offer.site)
        first, last = min(first, offer.after), max(last, offer.after + 1) + 1
    return revise(data, draft, state.sheet, offer.route, first, last, state.stops)


@inline
def has_visits_left(data: Data, draft: Draft, site: int) -> bool:
    """Whether the fleet may call at the site once more."""
    return data.site_visits == 0 or draft.site_uses[site] < data.site_visits


@kernel
def propose_with_charger(data: Data, state: State, splice: Splice, cost: float, km: float) -> None:
    """Offer the splice, which adds `cost` and `km`, with a charger on any leg of the stretch that it lies in."""
    route, visits = state.draft.routes.heads[splice.route], state.draft.routes.visits[splice.route]
    kind = data.kinds[route.kind]
    if route.charges >= MAX_CHARGES or route.length + 2 > len(visits):
        return
    saving = route.charging_cost - least_charging(kind, route.km + km) * kind.per_charging_minute
    prefix, behind = prefix_of(visits[splice.left]), visits[splice.left].node
    suffix, ahead = suffix_of(visits[splice.right]), visits[splice.right].node
    after = splice.left
    if splice.middle != NONE:
        prefix = onward(data, kind, prefix, behind, splice.middle)
        suffix = backward(data, kind, suffix, splice.middle, ahead)
        behind, ahead, after = splice.middle, splice.middle, after + 1

    for position in range(splice.left, -1, -1):
        visit = visits[position]
        if visit.earliest > suffix.latest:
            break
        _try_sites(data, state, splice, position, prefix_of(visit), visit.node, ahead, suffix, cost, saving)
        if is_site(data, visit.node):
            break
        suffix, ahead = backward(data, kind, suffix, visit.node, ahead), visit.node

    for position in range(splice.right, route.length):
        visit = visits[position]
        if prefix.earliest > visit.latest:
            break
        if after > splice.left:
            _try_sites(data, state, splice, after, prefix, behind, visit.node, suffix_of(visit), cost, saving)
        if is_site(data, visit.node):
            break
        prefix, behind, after = onward(data, kind, prefix, behind, visit.node), visit.node, after + 1


@inline
def _try_sites(
    data: Data,
    state: State,
    splice: Splice,
    after: int,
    prefix: Prefix,
    origin: int,
    destination: int,
    suffix: Suffix,
    cost: float,
    saving: float,
) -> None:
    """Try the sites on one leg. `saving` is the most that the cost of charging can fall."""
    kind, offer = data.kinds[state.draft.routes.heads[splice.route].kind], state.own.offer[0]
    bypass = bypass_between(data, state.network, kind, origin, destination)
    if cost + least_detour(kind, bypass) - saving >= offer.cost:
        return
    cost -= leg_cost(kind, data.legs_from[origin][destination])
    for rank in range(bypass.count):
        site = int(bypass.sites[rank])
        there, away, node = data.legs_from[origin][site], data.legs_to[destination][site], data.nodes[site]
        total = cost + leg_cost(kind, there) + leg_cost(kind, away) + node.priced_service * kind.per_minute
        if total - saving < offer.cost and has_visits_left(data, state.draft, site):
            charged = after_stop(after_leg(prefix, kind, there), kind, node, True)
            if joins(after_leg(charged, kind, away), suffix):
                propose(data, state, splice, site, after, total)
