"""A plan as GeoJSON (RFC 7946): a line for each route, and a point for each stop and unserved request."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import groupby

from solver.exports.records import Record, route_record, stop_record, unserved_record
from solver.exports.schedule import Duty, Schedule
from solver.exports.spreadsheets import Clock, shown
from solver.problem import Place

Position = tuple[float | None, float | None]


def plan_geojson(schedule: Schedule) -> bytes:
    """On a plane, positions are x and y in km, which `on_globe` tells."""
    collection = {
        "type": "FeatureCollection",
        "title": schedule.title,
        "distances": schedule.distances,
        "on_globe": schedule.problem.on_globe,
        "features": list(_features(schedule)),
    }
    # The same JSON, but harmless even where it is pasted into a page.
    return (json.dumps(collection, allow_nan=False).replace("<", "\\u003c") + "\n").encode()


def _features(schedule: Schedule) -> Iterator[dict[str, object]]:
    for duty in schedule.duties:
        yield _feature("LineString", _line(duty), {"kind": "route", **route_record(duty)})
    for duty in schedule.duties:
        yield from (_feature("Point", _position(visit.place), stop_record(duty, visit)) for visit in duty.visits)
    for request, left in schedule.unserved:
        yield _feature("Point", _position(request.place), unserved_record(request, left))


def _feature(shape: str, coordinates: object, record: Record) -> dict[str, object]:
    properties = {name: shown(value) if isinstance(value, Clock) else value for name, value in record.items()}
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}


def _line(duty: Duty) -> list[Position]:
    corners: list[Position] = []
    for visit in duty.visits:
        corners += [*((east, north) for north, east in visit.line), _position(visit.place)]
    line = [corner for corner, _ in groupby(corners)]
    return line if len(line) > 1 else line * 2  # a route that never moves is still a line


def _position(place: Place) -> Position:
    return (place.x, place.y) if place.lat is None else (place.lon, place.lat)
