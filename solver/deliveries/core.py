"""The hooks of the deliveries core."""

from __future__ import annotations

from solver.deliveries import insertion, pricing, routes, strings, trimming
from solver.deliveries.state import Scratch, State, new_state
from solver.jit.declare import implement, inline
from solver.routing import hooks
from solver.routing.data import Data

__all__ = ["new_state"]


@inline
def _may_cut(data: Data, state: State, index: int, position: int) -> bool:
    return True


implement(hooks.price, Scratch, pricing.price)
implement(hooks.schedule, Scratch, pricing.schedule)
implement(hooks.outline, Scratch, pricing.outline)
implement(hooks.assign, Scratch, routes.assign)
implement(hooks.ruin, Scratch, strings.ruin)
implement(hooks.insert, Scratch, insertion.insert)
implement(hooks.quote, Scratch, insertion.quote)
implement(hooks.spell_quote, Scratch, insertion.spell_quote)
implement(hooks.trim_chargers, Scratch, trimming.trim_chargers)
implement(hooks.may_cut, Scratch, _may_cut)
