"""What each core supplies. A call goes to the core whose scratch space is in `state.own`."""

from __future__ import annotations

from solver.jit.declare import hook
from solver.jit.records import Ints, Table
from solver.routing.data import Data
from solver.routing.state import AnyState, Times
from solver.search.regime import Regime


@hook
def price(data: Data, state: AnyState, kind_index: int, stops: Ints, length: int) -> float:
    """The cost of the stops with their best schedule, or infinity."""
    raise NotImplementedError


@hook
def schedule(data: Data, state: AnyState, kind_index: int, stops: Ints, times: Table[Times], first: int) -> bool:
    """Write the times of that schedule, from `first` on. False if the stops are infeasible."""
    raise NotImplementedError


@hook
def outline(data: Data, state: AnyState, kind_index: int, length: int, splits: bool) -> tuple[float, int]:
    """Make the waypoints of `Placing.bare`. Returns the cost that they leave out and their number, 0 if infeasible.

    With `splits`, chargers may also come between stops that have passengers on board.
    """
    raise NotImplementedError


@hook
def assign(data: Data, state: AnyState, index: int, kind_index: int, stops: Ints, length: int) -> bool:
    """Put the stops into a slot; a length of 0 frees it. If they are infeasible, the route costs infinity."""
    raise NotImplementedError


@hook
def ruin(data: Data, state: AnyState, regime: Regime, seed: int) -> None:
    """Make some requests near the seed pending, and take them out of their routes."""
    raise NotImplementedError


@hook
def insert(data: Data, state: AnyState, request: int, bound: float) -> None:
    """Put the request where it costs least in a route that is in use, if that is below the bound."""
    raise NotImplementedError


@hook
def quote(data: Data, state: AnyState, request: int, routes: int, bound: float) -> float:
    """What the request adds at its cheapest place in the first so many routes of `draft.near`. Nothing is changed.

    It is infinite if there is no place below the bound.
    """
    raise NotImplementedError


@hook
def spell_quote(data: Data, state: AnyState) -> tuple[int, int]:
    """Write the route of the last finite quote into `state.other_stops`. Returns its slot and its length."""
    raise NotImplementedError


@hook
def trim_chargers(data: Data, state: AnyState, index: int) -> None:
    """Quickly drop or move the charging stops that a change has left ill placed."""
    raise NotImplementedError


@hook
def may_cut(data: Data, state: AnyState, index: int, position: int) -> bool:
    """Whether another vehicle could take over the stops after the position."""
    raise NotImplementedError
