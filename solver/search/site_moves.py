"""The moves between layouts: opening, closing, moving and changing a site."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import islice, zip_longest

from solver.search.core import Core
from solver.search.solution import Layout

_NEAR = 4
"""How many of the nearest empty sites a charger may move to."""


class SiteMoves:
    """The layouts next to one layout."""

    def __init__(self, core: Core, dice: random.Random) -> None:
        self._core, self._candidates, self._dice = core, core.limits.candidates, dice

    def around(self, layout: Layout) -> Iterator[Layout]:
        """Every single move, the kinds taking turns and each kind in random order."""
        kinds = [self._closings(layout), self._changes(layout), self._shifts(layout), self._openings(layout)]
        for moves in kinds:
            self._dice.shuffle(moves)
        return (move for turn in zip_longest(*kinds) for move in turn if move is not None)

    def leap(self, layout: Layout) -> Layout:
        """Two or three moves in one neighbourhood, such as one site in place of two."""
        choices, dice = self._candidates.choices, self._dice
        centre = dice.choice(sorted(layout or self._candidates.strongest))
        region = self._core.sites_near(centre)[: _NEAR + 2]
        for site in dice.sample(region, min(len(region), dice.randint(2, 3))):
            others = [node for node in choices[site] if node not in layout]
            stays_empty = len(others) < len(choices[site]) and (not others or dice.random() < 0.6)
            layout = layout.difference(choices[site]).union([] if stays_empty else [dice.choice(others)])
        return layout

    def _closings(self, layout: Layout) -> list[Layout]:
        return [layout - {node} for node in sorted(layout) if self._candidates.rents[node] > 0]

    def _changes(self, layout: Layout) -> list[Layout]:
        choices, site_of = self._candidates.choices, self._candidates.site_of
        return [layout ^ {node, new} for node in sorted(layout) for new in choices[site_of[node]] if new != node]

    def _shifts(self, layout: Layout) -> list[Layout]:
        """A charger goes to an empty site nearby, as the one there that is closest in price."""
        candidates, moves = self._candidates, []
        taken = {candidates.site_of[node] for node in layout}
        for node in sorted(layout):
            for site in islice((site for site in self._core.sites_near(node) if site not in taken), _NEAR):
                gaps = [(abs(candidates.rents[new] - candidates.rents[node]), new) for new in candidates.choices[site]]
                moves.append(layout ^ {node, min(gaps)[1]})
        return moves

    def _openings(self, layout: Layout) -> list[Layout]:
        return [layout | {new} for nodes in self._candidates.choices if layout.isdisjoint(nodes) for new in nodes]
