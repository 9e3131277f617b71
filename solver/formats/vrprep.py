"""Reads the E-VRP-NL files of Montoya, Guéret, Mendoza and Villegas (2017), in VRP-REP's XML, as scenario tables.

The files are in km, hours and Wh.
"""

from __future__ import annotations

import math
import re
from itertools import pairwise

from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.formats.cells import NUMBER, WRITERS, write_number
from solver.formats.findings import Findings, Row, Source, fail, source_row
from solver.formats.markup import Element, parse_xml
from solver.formats.vrprep_shape import USE_TABLES, shape_faults

_ROOT = re.compile(r"<instance[\s/>]")
_DEPOT, _CUSTOMER, _STATION = "0", "1", "2"
_HEADINGS = {
    "x": "cx",
    "y": "cy",
    "charger": "cs_type",
    "service_min": "service_time",
    "count": "number",
    "max_duration_min": "max_travel_time",
    "battery_kwh": "battery_capacity",
    "consumption_kwh_per_km": "consumption_rate",
    "value": "speed_factor",
}
_LEAST_DECIMALS = 6  # rounding distances to so many changes nothing that a plan file shows
_WH_PER_KWH = 1000


def is_vrprep(text: str) -> bool:
    """Whether the text is XML with an `instance` near its top."""
    top = text[:20_000]
    return top.lstrip().startswith("<") and bool(_ROOT.search(top))


def take_vrprep(findings: Findings, file: str, text: str) -> None:
    """Add all the tables to the findings: a fleet of `ev`, planned for the fewest hours of driving and charging."""
    root = parse_xml(file, text)
    if root.tag != "instance":
        raise fail(
            file, f"The outermost element is {quoted(root.tag)}.", "A VRP-REP file is one <instance>.", root.line
        )
    if faults := shape_faults(file, root):
        raise InputError(faults)
    reader = _Reader(findings, Source(file, headings=_HEADINGS))
    reader.read(root)
    findings.raise_faults()


def _descendants(element: Element, *path: str) -> list[Element]:
    found = [element]
    for tag in path:
        found = [child for parent in found for child in parent.all(tag)]
    return found


class _Reader:
    """Turns the elements of a file whose shape is sound into rows."""

    def __init__(self, findings: Findings, source: Source) -> None:
        self.findings = findings
        self.source = source

    def fault(self, element: Element, message: str, remedy: str) -> None:
        self.findings.add(Fault(file=self.source.file, row=element.line, message=message, remedy=remedy))

    def add(self, table: str, element: Element, row: Row) -> None:
        self.findings.tables[table].append(source_row(row, self.source, element.line))

    def number(self, owner: Element, tag: str, *, signed: bool = False, blank: float = math.nan) -> float:
        """The number in a child, or `blank` if there is none. A faulty one is reported, and is NaN."""
        if not (found := owner.all(tag)):
            return blank
        text = found[0].text
        if NUMBER.fullmatch(text) and math.isfinite(number := float(text)) and (signed or number >= 0):
            return number
        remedy = f"Give a number such as 12.5{'' if signed else ', not below 0'}."
        self.fault(found[0], f"<{tag}> is {quoted(text) if text else 'empty'}.", remedy)
        return math.nan

    def read(self, root: Element) -> None:
        (network,), (profile,) = root.all("network"), _descendants(root, "fleet", "vehicle_profile")
        if self.number(network, "decimals") < _LEAST_DECIMALS:
            self.fault(network.all("decimals")[0], "This version cannot plan with rounded distances.", USE_TABLES)
        nodes = self.nodes_by_type(_descendants(network, "nodes", "node"))
        self.requests(nodes[_CUSTOMER], _descendants(root, "requests", "request"))
        for station in nodes[_STATION]:
            self.site(station)
        if not nodes[_DEPOT]:
            self.fault(network, "No node is a depot.", f'Give one the type "{_DEPOT}".')
            return
        depot, *others = nodes[_DEPOT]
        if others:
            self.fault(others[0], "This version cannot plan with a second depot in such a file.", USE_TABLES)
        self.add("depots", depot, self.place(depot))
        self.fleet(profile, depot.attributes["id"])

    def nodes_by_type(self, nodes: list[Element]) -> dict[str, list[Element]]:
        by_type: dict[str, list[Element]] = {_DEPOT: [], _CUSTOMER: [], _STATION: []}
        seen: set[str] = set()
        for node in nodes:
            name, kind = node.attributes["id"], node.attributes["type"]
            if name in seen:
                self.fault(node, f"An earlier node has the id {quoted(name)} too.", "Give every node its own.")
            elif kind not in by_type:
                remedy = "Use 0 for the depot, 1 for a customer or 2 for a charging station."
                self.fault(node, f"{quoted(kind)} is not a type of node.", remedy)
            elif kind != _STATION and _descendants(node, "custom", "cs_type"):
                remedy = "To charge there, add a node of type 2 at the same place."
                self.fault(node, f"Node {quoted(name)} has a <cs_type>, but is not a charging station.", remedy)
            seen.add(name)
            by_type.get(kind, []).append(node)
        return by_type

    def place(self, node: Element) -> Row:
        x, y = (write_number(self.number(node, tag, signed=True)) for tag in ("cx", "cy"))
        return {"id": node.attributes["id"], "x": x, "y": y}

    def site(self, node: Element) -> None:
        if (kinds := _descendants(node, "custom", "cs_type")) and kinds[0].text:
            self.add("sites", node, self.place(node) | {"charger": kinds[0].text})
        else:
            self.fault(node, "This charging station has no <cs_type>.", "Add it, inside <custom>.")

    def requests(self, customers: list[Element], requests: list[Element]) -> None:
        known = {node.attributes["id"] for node in customers}
        hours: dict[str, float] = {}
        for request in requests:
            name = request.attributes["node"]
            if name not in known:
                self.fault(request, f"There is no customer {quoted(name)}.", "Name a node of type 1.")
            elif name in hours:
                self.fault(request, f"This version cannot plan with a second request at {quoted(name)}.", USE_TABLES)
            hours[name] = self.number(request, "service_time", blank=0.0)
        for node in customers:
            if (name := node.attributes["id"]) in hours:
                self.add("requests", node, self.place(node) | {"service_min": write_number(hours[name] * 60)})
            else:
                self.fault(node, f"The customer {quoted(name)} has no <request>.", "Add one, or take the node out.")

    def fleet(self, profile: Element, depot: str) -> None:
        for end in (*profile.all("departure_node"), *profile.all("arrival_node")):
            if end.text != depot:
                self.fault(end, f"<{end.tag}> is {quoted(end.text)}, not the depot.", f"Write {quoted(depot)}.")
        (custom,) = profile.all("custom")
        battery_wh = self.number(custom, "battery_capacity")
        vehicle = {
            "id": "ev",
            "depot": depot,
            "count": profile.attributes.get("number", "unlimited"),
            "max_duration_min": write_number(self.number(profile, "max_travel_time", blank=math.inf) * 60),
            "battery_kwh": write_number(battery_wh / _WH_PER_KWH),
            "consumption_kwh_per_km": write_number(self.number(custom, "consumption_rate") / _WH_PER_KWH),
            "cost_per_hour": "1",
        }
        self.add("vehicles", profile, vehicle)
        self.add("settings", profile, {"key": "speed_kmh", "value": write_number(self.number(profile, "speed_factor"))})
        self.add("settings", profile, {"key": "price_service", "value": "no"})
        for function in _descendants(custom, "charging_functions", "function"):
            curve = WRITERS["curve"](self.curve(function, battery_wh))
            self.add("chargers", function, {"id": function.attributes["cs_type"], "curve": curve})

    def curve(self, function: Element, battery_wh: float) -> list[tuple[float, float]]:
        """Steps of percent and kW, from the hours that it takes to reach each level from empty."""
        points = [
            (self.number(point, "battery_level"), self.number(point, "charging_time")) for point in function.children
        ]
        if any(map(math.isnan, (battery_wh, *(number for point in points for number in point)))):
            return []
        if trouble := _breakpoint_trouble(points, battery_wh):
            self.fault(function, trouble, "Give levels and times that rise from 0 to the battery's capacity.")
            return []
        return [
            (wh / battery_wh * 100, (wh - wh_before) / _WH_PER_KWH / (hours - hours_before))
            for (wh_before, hours_before), (wh, hours) in pairwise(points)
        ]


def _breakpoint_trouble(points: list[tuple[float, float]], battery_wh: float) -> str | None:
    if points[0] != (0, 0):
        return "The first breakpoint is not at level 0 and time 0."
    for (wh_before, hours_before), (wh, hours) in pairwise(points):
        if wh <= wh_before or hours <= hours_before:
            return f"The breakpoint of {wh:g} Wh after {hours:g} h does not rise above the one before."
    if points[-1][0] != battery_wh:
        return f"The last breakpoint is at {points[-1][0]:g} Wh, but the battery holds {battery_wh:g}."
    return None
