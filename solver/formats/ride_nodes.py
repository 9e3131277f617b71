"""What the dial-a-ride benchmark formats share: lines of numbers, nodes, and rides made of two nodes each."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver._wording import counted, quoted
from solver.errors import InputError
from solver.formats.cells import NUMBER, write_number
from solver.formats.findings import Findings, Source, fail, source_row

Cells = Mapping[str, float | str]

_NODE_WIDTH = 7


class Line(NamedTuple):
    """A line that is not blank."""

    number: int
    values: list[float]


class Node(NamedTuple):
    """A row of the list of nodes, with the number of its line."""

    line: int
    id: str
    first: float
    second: float
    service_min: float
    load: float
    opens: float
    closes: float


def opens_with_numbers(text: str, count: int) -> bool:
    """Whether the first line that is not blank or a comment has this many numbers, and nothing else."""
    lines = (cells for line in text[:2000].split("\n") if (cells := _cells(line)))
    header = next(lines, [])
    return len(header) == count and all(re.fullmatch(r"\d+([.,]\d*)?", cell) for cell in header)


def _cells(line: str) -> list[str]:
    return line.partition("#")[0].split()


class NodeFile:
    """One benchmark file, on its way into tables. A line that cannot be read ends it, as the rest goes by position."""

    def __init__(self, findings: Findings, file: str, text: str) -> None:
        self.findings, self.source = findings, Source(file)
        self.axes = ("x", "y")
        self.lines = [
            Line(number, [self._number(number, cell) for cell in cells])
            for number, line in enumerate(text.split("\n"), 1)
            if (cells := _cells(line))
        ]

    def error(self, line: int | None, message: str, remedy: str) -> InputError:
        """The error for a line of the file."""
        return fail(self.source.file, message, remedy, line)

    def _number(self, line: int, cell: str) -> float:
        text = cell.replace(",", ".").replace("\u2212", "-")
        if not NUMBER.fullmatch(text) or math.isinf(value := float(text)):
            raise self.error(line, f"{quoted(cell)} is not a number.", "Give numbers only, with spaces between them.")
        return value

    def whole(self, line: Line, position: int, what: str) -> int:
        """A count that a line states."""
        if not (value := line.values[position]).is_integer():
            raise self.error(line.number, f"{value:g} cannot be the number of {what}.", "Give a whole number.")
        return int(value)

    def nodes(self, lines: Sequence[Line], first_id: int) -> list[Node]:
        """The nodes on these lines, which must be numbered in order."""
        nodes = []
        for wanted, (number, values) in enumerate(lines, first_id):
            if len(values) != _NODE_WIDTH:
                remedy = "A node has its number, two coordinates, service, load, earliest and latest."
                raise self.error(number, f"This line has {counted(len(values), 'number')}, not {_NODE_WIDTH}.", remedy)
            if values[0] != wanted:
                raise self.error(number, f"This is node {values[0]:g}, not {wanted}.", "List every node, in order.")
            node = Node(number, str(wanted), *values[1:])
            if not 0 <= node.opens <= node.closes:
                message = f"{node.opens:g} to {node.closes:g} is not a time window."
                raise self.error(number, message, "Give the earliest and then the latest minute, from 0 on.")
            nodes.append(node)
        return nodes

    def add(self, table: str, line: int | None, cells: Cells) -> None:
        """Add a row, whose faults will name this line."""
        texts = {column: cell if isinstance(cell, str) else write_number(cell) for column, cell in cells.items()}
        self.findings.tables[table].append(source_row(texts, self.source, line))

    def add_settings(self, line: int, settings: Cells) -> None:
        """Add these settings, and those that make one unit of distance one minute."""
        for key, value in {"speed_kmh": 60.0, "time_unit": "minutes", **settings}.items():
            self.add("settings", line, {"key": key, "value": value})

    def add_depot(self, node: Node) -> None:
        """Add a node as a depot."""
        if node.service_min:
            raise self.error(node.line, "A depot cannot have a service time.", "Set it to 0.")
        self.add("depots", node.line, {"id": node.id, **self._place(node), "opens": node.opens, "closes": node.closes})

    def add_site(self, node: Node, power_kw: float) -> None:
        """Add a node as a site."""
        hours = {"opens": node.opens, "closes": node.closes, "stop_min": node.service_min}
        self.add("sites", node.line, {"id": node.id, **self._place(node), **hours, "power_kw": power_kw})

    def add_rides(self, nodes: Sequence[Node], limits_min: Sequence[float]) -> None:
        """Add a ride for each limit. The nodes are all the pickups, and then their drop-offs in the same order."""
        count = len(limits_min)
        for pickup, dropoff, limit_min in zip(nodes[:count], nodes[count:], limits_min, strict=True):
            if (dropoff.load, dropoff.service_min) != (-pickup.load, pickup.service_min):
                message = f"Node {dropoff.id} is the drop-off of node {pickup.id}, but does not match it."
                raise self.error(dropoff.line, message, "Give both the same service time, and opposite loads.")
            ride: Cells = {
                "id": pickup.id,
                **self._place(pickup),
                "earliest": pickup.opens,
                "latest": pickup.closes,
                "service_min": pickup.service_min,
                "load": pickup.load,
                **self._place(dropoff, "dropoff_"),
                "dropoff_earliest": dropoff.opens,
                "dropoff_latest": dropoff.closes,
                "max_ride_min": limit_min,
            }
            self.add("requests", pickup.line, ride)

    def _place(self, node: Node, prefix: str = "") -> dict[str, float]:
        return {prefix + self.axes[0]: node.first, prefix + self.axes[1]: node.second}
