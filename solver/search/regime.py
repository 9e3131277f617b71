"""The settings under which a core runs a slice of iterations."""

from __future__ import annotations

from solver.jit.records import Record


class Regime(Record):
    """How bold the search is, and what it aims at."""

    temperature: float
    cooling: float
    """The factor on the temperature after each iteration."""
    unit: float
    """The cost of a typical leg."""
    most_routes: int
    counts_routes: bool
    """Whether fewer routes beat a lower cost."""
    shuns_new_routes: bool
    absent_goal: int
    stops_at_goal: bool
    looks_far: bool
    penalty_floor: float
    penalty_growth: float
    penalty_decay: float
    pool_margin: float
    thorough_chance: float
    absent_focus: float
    longest_string: float
    mean_removed: float
    split_chance: float
    split_end: float
    move_after_ruin: bool
    move_after_recreate: bool
    anew_gaps: int
    tails_chance: float
    tails_noise: float
    polish_slack: float
    abort_slack: float
    accepted: int
    complete: int
