"""The ids of the travel table, which name their table only where two tables share them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from solver.problem import DROPOFF_SUFFIX


def ends_by_id(ids: Mapping[str, Iterable[str]], rides: Iterable[str]) -> dict[str, list[str]]:
    """For each text that a travel cell may hold, the ends of a `Leg` that it could mean.

    `ids` are by table, and `rides` are those of the requests that have a drop-off too.
    """
    ends = {f"{table.removesuffix('s')}:{name}": name for table, names in ids.items() for name in names}
    ends |= {f"request:{name}{DROPOFF_SUFFIX}": name + DROPOFF_SUFFIX for name in rides}
    meanings: dict[str, list[str]] = {}
    for end, name in ends.items():
        meanings.setdefault(name, []).append(end)
    return meanings | {end: [end] for end in ends}
