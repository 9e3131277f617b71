"""The settings in which the search of one kind of problem differs from that of another."""

from __future__ import annotations

from typing import NamedTuple


class Temper(NamedTuple):
    """Factors are on the values that suit deliveries."""

    heat: float
    """A factor on all temperatures."""
    one_go: tuple[float, float]
    """The temperatures between which a long cooling runs, in typical legs."""
    removed: float
    """A factor on how much an iteration removes."""
    longest_string: float
    tails: float
    """A factor on how often tails are exchanged."""
    foresight: float
    childhood: float
    """For both, see `Regime`."""
    lax_penalties: tuple[float, ...]
    """In typical legs. Long routes do better with low ones and tight fleets with high ones, so each spell draws one."""
    patience: float
    """A factor on the iterations that one annealing needs."""


DELIVERIES = Temper(
    heat=1,
    one_go=(1, 0.05),
    removed=1,
    longest_string=10,
    tails=1,
    foresight=0,
    childhood=50,
    lax_penalties=(3, 10),
    patience=1,
)
RIDES = Temper(
    heat=0.5,
    one_go=(1.6, 0.3),
    removed=1.1,
    longest_string=5,
    tails=2,
    foresight=0.65,
    childhood=400,
    lax_penalties=(8, 20),
    patience=2,
)
