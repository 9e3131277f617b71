"""The settings under which a core runs its iterations, and the rules of acceptance that all cores share."""

from __future__ import annotations

import math

from solver.jit.declare import inline
from solver.jit.records import Floats, Ints, Record
from solver.search.chance import Dice, below, uniform

_COMPLETE_SHARE = 0.6
"""The share of iterations in which the draft should leave out no more than the goal."""


class Regime(Record):
    """How bold the search is, and what it aims at."""

    temperature: float
    cooling: float
    """The factor on the temperature after each iteration."""
    unit: float
    """The cost of a typical leg."""
    mean_removed: float
    longest_string: float
    """Both in stops of strings."""
    childhood: float
    """The ruins for each request after which the search is half grown. See `routing.ruin.youth`."""
    tail_exchanges: float
    """On average, in one iteration."""
    foresight: float
    """The share of its usual cost that a request yet to be inserted is taken to add, at the least."""
    most_routes: int
    counts_routes: bool
    """Whether fewer routes beat a lower cost."""
    shuns_new_routes: bool
    """Whether a route is opened only for a request that fits nowhere else."""
    price_class: int
    """The class of vehicles that new routes favour and that routes then stay with; -1 to go by cost alone."""
    absent_goal: int
    """How many unserved requests are tolerated."""
    stops_at_goal: bool
    penalty: float
    """What leaving out a request costs the draft, before that request's own surcharge."""
    least_penalty: float
    penalty_rate: float
    surcharge_growth: float
    surcharge_decay: float
    pool_margin: float
    """Routes are pooled from drafts that cost at most this much more than the best."""


@inline
def draw_allowance(regime: Regime, dice: Dice) -> float:
    """How much worse this iteration may make the draft. It is drawn first, so that a hopeless one can be given up."""
    allowance = -regime.temperature * math.log(1.0 - uniform(dice))
    regime.temperature *= regime.cooling
    return allowance


@inline
def adapt_penalties(regime: Regime, dice: Dice, surcharges: Floats, absent: Ints, count: int) -> None:
    """Make leaving requests out dearer for as long as it lasts, so that the hard ones get their turn first."""
    if count > regime.absent_goal:
        for number in range(count):
            surcharges[absent[number]] += regime.surcharge_growth
        regime.penalty = min(regime.penalty * (1 + regime.penalty_rate * _COMPLETE_SHARE), 1e4 * regime.least_penalty)
    else:
        regime.penalty = max(regime.penalty * (1 - regime.penalty_rate * (1 - _COMPLETE_SHARE)), regime.least_penalty)
    surcharges[below(dice, len(surcharges))] *= regime.surcharge_decay
