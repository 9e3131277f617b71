"""What the shared search needs of a compiled core."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

from solver.search.partitioning import Limits
from solver.search.regime import Regime
from solver.search.solution import Solution, Tour
from solver.search.temper import Temper


class Searcher(Protocol):
    """One thread's draft. See `RoutingSearcher` for the meaning of each member."""

    regime: Regime

    @property
    def improvements(self) -> int: ...
    @property
    def least_absent(self) -> int: ...
    def load(self, solution: Solution, *, polishes: bool = False) -> None: ...
    def focus_on(self, requests: Sequence[int]) -> None: ...
    def count_stranded(self) -> int: ...
    def insert(self, requests: Sequence[int]) -> None: ...
    def run(self, iterations: int) -> int: ...
    def best(self) -> Solution: ...
    def harvest(self) -> Iterator[tuple[int, float, Tour]]: ...


class StrandCore(Protocol):
    """What one strand searches on. See `PackedCore` for the meaning of each member."""

    requests: int
    counts_routes: bool
    temper: Temper

    def searcher(self, seed: int) -> Searcher: ...
    def first_order(self) -> list[int]: ...


class Core(StrandCore, Protocol):
    """One packed problem. See `RoutingCore` for the meaning of each member."""

    gains_by_fewer_routes: bool
    price_classes: int
    company_of_kind: Sequence[int]
    limits: Limits

    def is_impossible(self, request: int) -> bool: ...
    def sites_near(self, node: int) -> Sequence[int]: ...
    def requests_near(self, node: int) -> Sequence[int]: ...
    def fewest_routes(self, solution: Solution) -> int: ...
    def typical_cost(self, solution: Solution) -> float: ...
