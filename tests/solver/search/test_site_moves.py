"""Three sites in a row. Each has a fast node that costs 20, and then a slow one that costs 5."""

import random
from types import SimpleNamespace

from solver.search.candidates import Candidates
from solver.search.site_moves import SiteMoves

CANDIDATES = Candidates([[0, 1], [2, 3], [4, 5]], {node: 5 if node % 2 else 20 for node in range(6)})


def moves():
    def sites_near(node):
        return sorted(range(3), key=lambda site: abs(site - node // 2))

    core = SimpleNamespace(limits=SimpleNamespace(candidates=CANDIDATES), sites_near=sites_near)
    return SiteMoves(core, random.Random(1))


def test_a_site_can_close_change_or_move_and_another_can_open():
    closed, changed, moved, opened = [[]], [[1]], [[2], [4]], [[0, 2], [0, 3], [0, 4], [0, 5]]
    assert sorted(map(sorted, moves().around(frozenset([0])))) == sorted(closed + changed + moved + opened)


def test_leaps_reach_every_layout_and_never_put_two_chargers_on_a_site():
    mover, layout, seen = moves(), frozenset(), set()
    for _ in range(2000):
        layout = mover.leap(layout)
        seen.add(layout)
    assert len(seen) == 3**3
    assert all(len({node // 2 for node in layout}) == len(layout) for layout in seen)
