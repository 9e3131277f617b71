"""Random numbers and hashes for kernels: SplitMix64 (Steele, Lea and Flood 2014), with explicit state."""

from __future__ import annotations

from typing import Annotated

import numpy as np

from solver.jit.declare import inline
from solver.jit.records import Record

Bits = Annotated[np.uint64, "u8"]


class Dice(Record):
    """One thread's stream of random numbers."""

    bits: Bits


@inline
def scramble(bits: Bits) -> Bits:
    """Bits that depend on every one of the given bits."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def uniform(dice: Dice) -> float:
    """A number in [0, 1)."""
    dice.bits += np.uint64(0x9E3779B97F4A7C15)
    return float(np.int64(scramble(dice.bits) >> np.uint64(11))) * 2.0**-53


@inline
def below(dice: Dice, limit: int) -> int:
    """A whole number in [0, limit)."""
    return int(uniform(dice) * limit)
