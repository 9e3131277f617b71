"""The part of the VRP-REP format that Montoya's files use. All else is refused: dropping it would change the plan."""

from __future__ import annotations

from collections.abc import Iterator

from solver._wording import nearest, quoted
from solver.errors import Fault
from solver.formats.markup import Element

# How often each child may occur: once (1), at most once (?), at least once (+), or any number of times (*).
# A key is an element's tag, after its parent's where the tag alone does not tell. Other elements hold only text.
_CHILDREN = {
    "instance": {"info": "?", "network": "1", "fleet": "1", "requests": "1"},
    "network": {"nodes": "1", "euclidean": "1", "decimals": "?"},
    "nodes": {"node": "+"},
    "node": {"cx": "1", "cy": "1", "custom": "?"},
    "node/custom": {"cs_type": "?"},
    "fleet": {"vehicle_profile": "1"},
    "vehicle_profile": {
        "departure_node": "?",
        "arrival_node": "?",
        "max_travel_time": "?",
        "speed_factor": "1",
        "custom": "1",
    },
    "vehicle_profile/custom": {"consumption_rate": "1", "battery_capacity": "1", "charging_functions": "?"},
    "charging_functions": {"function": "*"},
    "function": {"breakpoint": "+"},
    "breakpoint": {"battery_level": "1", "charging_time": "1"},
    "requests": {"request": "*"},
    "request": {"service_time": "?"},
}
_ATTRIBUTES = {
    "node": {"id": "1", "type": "1"},
    "vehicle_profile": {"type": "?", "number": "?"},
    "function": {"cs_type": "1"},
    "request": {"id": "?", "node": "1"},
}
_LIKENESS = 0.8
USE_TABLES = "Take it out, or write the problem as scenario tables."

Trouble = tuple[int, str, str]
"""A line, a message and a remedy."""


def shape_faults(file: str, root: Element) -> list[Fault]:
    """The elements and attributes that are missing, repeated or unknown: each kind once, at its first line."""
    faults: dict[str, Fault] = {}
    for line, message, remedy in _troubles(root, ""):
        faults.setdefault(message, Fault(file=file, row=line, message=message, remedy=remedy))
    return sorted(faults.values(), key=lambda fault: fault.row or 0)


def _troubles(element: Element, parent: str) -> Iterator[Trouble]:
    allowed = _CHILDREN.get(f"{parent}/{element.tag}") or _CHILDREN.get(element.tag, {})
    yield from _attribute_troubles(element)
    yield from _count_troubles(element, allowed)
    for child in element.children:
        if child.tag not in allowed:
            meant = nearest(child.tag, allowed, _LIKENESS)
            message = f"This version cannot plan with {quoted(child.tag)} in <{element.tag}>."
            yield child.line, message, f"Did you mean <{meant}>?" if meant else USE_TABLES
        elif child.tag != "info":  # which only describes the file
            yield from _troubles(child, element.tag)


def _count_troubles(element: Element, allowed: dict[str, str]) -> Iterator[Trouble]:
    for tag, how_often in allowed.items():
        found = element.all(tag)
        if not found and how_often in "1+":
            yield element.line, f"<{element.tag}> has no <{tag}>.", "Add it."
        elif len(found) > 1 and how_often in "1?":
            yield found[1].line, f"This version cannot plan with a second <{tag}> in <{element.tag}>.", USE_TABLES


def _attribute_troubles(element: Element) -> Iterator[Trouble]:
    allowed = _ATTRIBUTES.get(element.tag, {})
    for name, how_often in allowed.items():
        if how_often == "1" and not element.attributes.get(name):
            yield element.line, f"<{element.tag}> has no attribute {quoted(name)}.", "Add it."
    for name in element.attributes:
        if name not in allowed:
            message = f"This version cannot plan with the attribute {quoted(name)} of <{element.tag}>."
            yield element.line, message, USE_TABLES
