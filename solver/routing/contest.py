"""Where visits to sites are limited, letting one route take a visit that another holds."""

from __future__ import annotations

import math

from solver.jit.declare import inline
from solver.routing.data import Data, is_site
from solver.routing.ledger import count_site_uses
from solver.routing.placing_sites import Job, usual_reach
from solver.routing.rerouting import reroute
from solver.routing.slots import spell_route
from solver.routing.state import AnyState
from solver.search.chance import below


@inline
def contest_sites(data: Data, state: AnyState) -> bool:
    """Bar one touched route from one of its sites, and let it choose ahead of another. False if that one is stuck."""
    draft, dice, touched = state.draft, state.dice[0], state.draft.tally[0].touched
    if touched < 2:
        return True
    first = below(dice, touched)
    one, other = int(draft.touched[first]), int(draft.touched[(first + 1 + below(dice, touched - 1)) % touched])
    route = draft.routes.heads[one]
    if not (route.length and route.charges and draft.routes.heads[other].length):
        return True
    rank, position = below(dice, route.charges), 0
    while rank >= 0:
        position += 1
        rank -= is_site(data, draft.routes.visits[one][position].node)
    barred = draft.routes.visits[one][position].node
    draft.site_uses[barred] += data.site_visits
    count_site_uses(data, draft, other, -1)
    has_moved = _charge_anew(data, state, one)
    count_site_uses(data, draft, other, 1)
    draft.site_uses[barred] -= data.site_visits
    return not has_moved or _charge_anew(data, state, other)


@inline
def _charge_anew(data: Data, state: AnyState, index: int) -> bool:
    job = Job(state.draft.routes.heads[index].kind, math.inf, usual_reach(state.draft))
    return reroute(data, state, index, job, state.stops, spell_route(state.draft, index, state.stops))
