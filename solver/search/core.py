"""What the shared search needs of a compiled core."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

from solver.search.pool import Limits
from solver.search.regime import Regime
from solver.search.solution import Solution, Tour


class Searcher(Protocol):
    """One thread's draft. See `DeliverySearcher` for the meaning of each member."""

    regime: Regime

    @property
    def improvements(self) -> int: ...
    @property
    def least_absent(self) -> int: ...
    def load(self, solution: Solution) -> None: ...
    def insert(self, requests: Sequence[int]) -> None: ...
    def run(self, iterations: int) -> int: ...
    def best(self) -> Solution: ...
    def harvest(self) -> Iterator[tuple[int, float, Tour]]: ...


class Core(Protocol):
    """One packed problem. See `DeliveryCore` for the meaning of each member."""

    requests: int
    counts_routes: bool
    gains_by_fewer_routes: bool
    price_classes: int
    limits: Limits

    def searcher(self, seed: int) -> Searcher: ...
    def first_order(self) -> list[int]: ...
    def is_impossible(self, request: int) -> bool: ...
    def fewest_routes(self, solution: Solution) -> int: ...
    def typical_cost(self, solution: Solution) -> float: ...
