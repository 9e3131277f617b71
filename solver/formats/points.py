"""The places in tables that may still have faults, and the doubt whether lat and lon are swapped in them."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from solver._inspection import PLACED_TABLES
from solver._wording import counted, quoted
from solver.formats.findings import Findings, SourceRow, Tables

KM_A_DEGREE = 111.2

_FAR_KM = 150.0
# South, north, west and east of where nobody drives, but where much of the Americas, India and Europe land if swapped.
_POLAR_ICE = ((-180, -57, -90, 90), (72, 180, -90, 90))
_INDIAN_OCEAN = ((-3.5, 8, 50.3, 65), (8, 11.5, 51.5, 65), (-9, 2, 46.5, 50.3))

Position = tuple[float, float]


class Point(NamedTuple):
    """A row's place, or with the prefix "dropoff_" the end of its ride."""

    table: str
    row: int
    prefix: str
    position: Position


def points(tables: Tables, axes: tuple[str, str] = ("lat", "lon")) -> Iterator[Point]:
    """The places whose two coordinates can be read."""
    for table in PLACED_TABLES:
        for prefix in ("", "dropoff_"):
            one, other = (prefix + axis for axis in axes)
            for index, row in enumerate(tables.get(table, ())):
                if one in row and other in row:
                    try:
                        position = float(row[one].rstrip("°")), float(row[other].rstrip("°"))
                    except ValueError:
                        continue
                    if math.isfinite(sum(position)):
                        yield Point(table, index, prefix, position)


def is_on_globe(position: Position) -> bool:
    """Whether the numbers can be a latitude and a longitude."""
    return abs(position[0]) <= 90 and abs(position[1]) <= 180


def settle_swaps(findings: Findings) -> None:
    """Ask about the places in files that would lie near the others, or on land, with lat and lon swapped."""
    everything = list(points(findings.tables))
    in_files = [point for point in everything if isinstance(findings.tables[point.table][point.row], SourceRow)]
    if not in_files:
        return
    home = _home(everything)
    odd = [point for point in in_files if _is_nearer_swapped(point.position, home)]
    if not odd:
        return
    first = odd[0]
    cells = findings.tables[first.table][first.row]
    name = quoted(cells.get("name") or cells.get("id", ""))
    options = {"swap": "Swap them there", "keep": "They are right as they are"}
    others = [point for point in in_files if _is_nearer_swapped(point.position, home[::-1])]
    if others:
        options["swap_others"] = f"Swap them in the other {counted(len(others), 'place')} instead"
    message = "Latitude and longitude look swapped in {}, such as {} at {:g}, {:g}."
    message = message.format(counted(len(odd), "place"), name, *first.position)
    answer = findings.ask("swapped", message, options)
    if answer is None:
        remedy = "Latitude is north or south, and longitude east or west. Check them on a map."
        findings.notice(findings.locate(first.table, first.row, first.prefix + "lat", message, remedy))
    for point in {"swap": odd, "swap_others": others}.get(answer or "", []):
        row, lat, lon = findings.tables[point.table][point.row], point.prefix + "lat", point.prefix + "lon"
        row[lat], row[lon] = row[lon], row[lat]


def _home(everything: list[Point]) -> Position:
    """Roughly where the scenario lies."""
    depots = [point for point in everything if point.table == "depots"]
    positions = sorted(point.position for point in depots or everything)
    middle = positions[len(positions) // 2]
    return middle[::-1] if _is_desolate(middle) and not _is_desolate(middle[::-1]) else middle


def _is_desolate(position: Position) -> bool:
    lat, lon = position
    boxes = (*_POLAR_ICE, *_INDIAN_OCEAN)
    return not is_on_globe(position) or any(s <= lat <= n and w <= lon <= e for s, n, w, e in boxes)


def _is_nearer_swapped(position: Position, home: Position) -> bool:
    away_km = math.dist(position, home) * KM_A_DEGREE
    return away_km > _FAR_KM and math.dist(position[::-1], home) * KM_A_DEGREE < away_km / 5
