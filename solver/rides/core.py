"""The hooks of the rides core."""

from __future__ import annotations

import math

from solver.jit.declare import implement, inline, kernel
from solver.rides import insertion, pricing, removal, routes
from solver.rides.state import Scratch, State, new_state
from solver.routing import hooks
from solver.routing.data import Data
from solver.routing.rerouting import polish_chargers

__all__ = ["new_state"]


@inline
def _may_cut(data: Data, state: State, index: int, position: int) -> bool:
    return state.draft.routes.visits[index][position].slack == math.inf


@kernel
def _trim_chargers(data: Data, state: State, index: int) -> None:
    """A route has few blocks, so placing its chargers anew is quick enough."""
    route = state.draft.routes.heads[index]
    if route.charges and route.cost < math.inf:
        polish_chargers(data, state, index)


implement(hooks.price, Scratch, pricing.price)
implement(hooks.schedule, Scratch, pricing.schedule)
implement(hooks.outline, Scratch, pricing.outline)
implement(hooks.assign, Scratch, routes.assign)
implement(hooks.ruin, Scratch, removal.ruin)
implement(hooks.insert, Scratch, insertion.insert)
implement(hooks.quote, Scratch, insertion.quote)
implement(hooks.spell_quote, Scratch, insertion.spell_quote)
implement(hooks.trim_chargers, Scratch, _trim_chargers)
implement(hooks.may_cut, Scratch, _may_cut)
