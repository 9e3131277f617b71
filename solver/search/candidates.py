"""The sites that a plan may build. A site has a node for each charger that it allows; a layout holds at most one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from solver.search.solution import Layout, Solution, Tour


class Candidates:
    """The nodes that exist only where a plan pays for them."""

    def __init__(self, choices: Sequence[Sequence[int]] = (), rents: Mapping[int, float] | None = None) -> None:
        self.choices = choices
        """For each site its nodes, the most powerful first."""
        self.rents = rents or {}
        """By node, what building it adds to the daily cost."""
        self.site_of = {node: site for site, nodes in enumerate(choices) for node in nodes}
        self.strongest: Layout = frozenset(nodes[0] for nodes in choices)
        """Every site with its most powerful charger."""
        self._free = [node for nodes in choices for node in nodes if self.rents[node] == 0]

    def __bool__(self) -> bool:
        return bool(self.choices)

    def solution(self, tours: Sequence[Tour], absent: int) -> Solution:
        """The tours, with the sites that they use."""
        used = frozenset(node for tour in tours for node in tour.stops if node in self.rents) if self else frozenset()
        return Solution(tours, absent, used, self.rent(used))

    def rent(self, layout: Layout) -> float:
        """The daily cost of the nodes."""
        return sum(self.rents[node] for node in sorted(layout))

    def with_free_sites(self, layout: Layout) -> Layout:
        """The layout, and wherever it has nothing, the best charger that costs nothing."""
        return self.first_of_each([*layout, *self._free])

    def first_of_each(self, nodes: Iterable[int]) -> Layout:
        """The layout that takes, for each site, the first of its nodes that is listed."""
        return frozenset({self.site_of[node]: node for node in reversed(list(nodes))}.values())

    def stand_ins(self, layout: Layout) -> dict[int, int]:
        """For each node whose site is in the layout, the node that it has there."""
        return {node: built for built in layout for node in self.choices[self.site_of[built]]}
