"""The rules for places: each has one pair of coordinates, and all have the same pair."""

from __future__ import annotations

from collections import Counter

from solver import _limits as limits
from solver._flaws import RowCheck
from solver._inspection import PLACED_TABLES, Inspection
from solver._wording import counted, quoted
from solver.problem import Place

AXES = ("lat", "lon", "x", "y")
DROPOFF_AXES = tuple(f"dropoff_{axis}" for axis in AXES)
_PLACE = {
    "lat": limits.LATITUDE,
    "lon": limits.LONGITUDE,
    "x": limits.COORDINATE,
    "y": limits.COORDINATE,
    "elevation_m": limits.ELEVATION,
}


def check_place(inspection: Inspection, row: RowCheck, field: str = "place", prefix: str = "") -> None:
    place = getattr(row.item, field)
    if not isinstance(place, Place):
        row.report(field, f"{quoted(place)} is not a Place.", "Give Place(lat=..., lon=...) or Place(x=..., y=...).")
        return
    for name, allowed in _PLACE.items():
        row.number(prefix + name, getattr(place, name), allowed)
    lat, lon, x, y = axes = [prefix + axis for axis in AXES]
    given = tuple(prefix + axis for axis in AXES if getattr(place, axis) is not None)
    if given in ((lat, lon), (x, y)):
        inspection.placed.append((row, lat in given, prefix))
    elif not given:
        column = x if inspection.placed and not inspection.placed[0][1] else lat
        row.report(column, "The place is missing.", f"Give {lat} and {lon}, or {x} and {y} in km.", *axes)
    elif len(given) == 1:
        other = {lat: lon, lon: lat, x: y, y: x}[given[0]]
        row.report(other, f"{given[0]} is given without {other}.", "Give both.", *axes)
    else:
        row.report(given[-1], f"The place is given both by {lat}, {lon} and by {x}, {y}.", "Keep one pair.", *axes)


def check_one_surface(inspection: Inspection) -> None:
    """Blame the fewer kind of place, once for each table."""
    votes = Counter(on_globe for _, on_globe, _ in inspection.placed)
    if len(votes) < 2:
        return
    usual = votes.most_common(1)[0][0]
    right, wrong = ("lat and lon", "x and y") if usual else ("x and y", "lat and lon")
    for table in PLACED_TABLES:
        if odd := [(row, prefix) for row, kind, prefix in inspection.placed if kind != usual and row.table == table]:
            rows, (first, prefix) = counted(len({row.index for row, _ in odd}), "row"), odd[0]
            message = f"This table has {wrong} in {rows}, but other places have {right}."
            first.report(prefix + ("x" if usual else "lat"), message, "Use the same pair for the whole scenario.")
