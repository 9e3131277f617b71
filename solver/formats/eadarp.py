"""Reads the e-ADARP benchmark files of Bongiovanni, Kaspi and Geroliminis (2019) as scenario tables.

The files have no distances, only minutes, so a km here is a minute of driving.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver._wording import counted
from solver.formats.allowance import limit_rows
from solver.formats.findings import Findings
from solver.formats.ride_nodes import Cells, Line, Node, NodeFile, opens_with_numbers
from solver.problem import DROPOFF_SUFFIX

# The published results of the `u` set are for twice the times that its files hold.
_MATRIX_FACTOR = 2
_WHOLE_FILE = "See that the file is whole, and that its header is right."


class _Footer(NamedTuple):
    """The lines between the nodes and the matrix."""

    unused_origin: Line
    unused_destination: Line
    origins: Line
    destinations: Line
    stations: Line
    ride_limits: Line
    seats: Line
    start_charges: Line
    batteries: Line
    end_ratios: Line
    charging_rates: Line
    consumption: Line
    weights: Line


def is_eadarp(text: str) -> bool:
    """Whether the text begins with the seven numbers of such a file."""
    return opens_with_numbers(text, 7)


def take_eadarp(findings: Findings, file: str, text: str) -> None:
    """Add all the tables to the findings: vehicles 1 to K, each of which must reach a destination of its own."""
    reader = NodeFile(findings, file, text)
    header, *rest = reader.lines
    fleet, rides = reader.whole(header, 0, "vehicles"), reader.whole(header, 1, "requests")
    length = next((at for at, line in enumerate(rest) if len(line.values) == 1), len(rest))
    nodes = reader.nodes(rest[:length], first_id=1)
    footer = _footer(reader, rest[length:], fleet, rides)
    matrix = rest[length + len(footer) :]
    others = {float(node.id): node for node in nodes[2 * rides :]}
    origins, destinations, stations = (
        _listed(reader, line, others) for line in (footer.origins, footer.destinations, footer.stations)
    )
    limit_rows("sites", len(stations), file)
    limit_rows("vehicles", fleet, file)
    depots = list(dict.fromkeys([*origins, *destinations]))

    if matrix:
        reader.axes = ("lat", "lon")
        _add_travel(reader, matrix, len(nodes), _leg_ends(rides, depots, stations))
    elif _look_like_degrees(nodes):
        raise reader.error(None, "The places look like degrees, but no travel times follow.", _WHOLE_FILE)
    for depot in depots:
        reader.add_depot(depot)
    for station, kwh_per_min in zip(stations, footer.charging_rates.values, strict=True):
        reader.add_site(station, _scaled(kwh_per_min, 60))
    reader.add_rides(nodes[: 2 * rides], footer.ride_limits.values)
    _add_vehicles(reader, footer, origins, destinations)
    rules: Cells = {"exclusive_ends": "yes", "price_service": "no", "price_charging": "no"}
    excess_price = _scaled(footer.weights.values[1], 60)
    reader.add_settings(
        header.number, {**rules, "site_visits": header.values[5], "excess_ride_cost_per_hour": excess_price}
    )


def _footer(reader: NodeFile, lines: Sequence[Line], fleet: int, rides: int) -> _Footer:
    wanted = len(_Footer._fields)
    if len(lines) < wanted:
        message = f"An e-ADARP file has {wanted} lines after its nodes, but this one has {len(lines)}."
        raise reader.error(None, message, _WHOLE_FILE)
    footer = _Footer(*lines[:wanted])
    widths = dict.fromkeys(("origins", "seats", "start_charges", "batteries", "end_ratios"), fleet)
    widths |= {"unused_destination": 1, "ride_limits": rides, "charging_rates": len(footer.stations.values)}
    widths |= {"consumption": 1, "weights": 2}
    for name, line in footer._asdict().items():
        if len(line.values) != widths.get(name, len(line.values)):
            message = f"The line of the {name.replace('_', ' ')} has {counted(len(line.values), 'number')}"
            raise reader.error(line.number, f"{message}, not {widths[name]}.", _WHOLE_FILE)
    return footer


def _listed(reader: NodeFile, line: Line, others: Mapping[float, Node]) -> list[Node]:
    for value in line.values:
        if value not in others or others[value].load:
            raise reader.error(line.number, f"There is no depot or station {value:g} among the nodes.", _WHOLE_FILE)
    return [others[value] for value in line.values]


def _look_like_degrees(nodes: Sequence[Node]) -> bool:
    """Whether all lie in one town, far from the origin. Read as a plane, no trip there would take a minute."""
    firsts, seconds = [node.first for node in nodes], [node.second for node in nodes]
    spread = max(max(firsts) - min(firsts), max(seconds) - min(seconds))
    return 0 < spread < 0.5 and abs(firsts[0]) + abs(seconds[0]) > 10


def _scaled(value: float, factor: float) -> float:
    """The product without the noise of binary fractions, which people would see in the tables."""
    return float(f"{value * factor:.14g}")


def _add_vehicles(reader: NodeFile, footer: _Footer, origins: Sequence[Node], destinations: Sequence[Node]) -> None:
    reader.findings.allowance.cells.spend(reader.source.file, len(origins) * len(destinations))
    shared: Cells = {
        "end_depot": "|".join(node.id for node in destinations),
        "consumption_kwh_per_km": footer.consumption.values[0],
        "cost_per_hour": _scaled(footer.weights.values[0], 60),
    }
    for at, origin in enumerate(origins):
        if (battery_kwh := footer.batteries.values[at]) <= 0:
            raise reader.error(footer.batteries.number, f"{battery_kwh:g} cannot be a battery.", "Give kWh above 0.")
        own: Cells = {
            "id": str(at + 1),
            "depot": origin.id,
            "capacity": footer.seats.values[at],
            "battery_kwh": battery_kwh,
            "start_soc_pct": _scaled(footer.start_charges.values[at] / battery_kwh, 100),
            "end_soc_pct": _scaled(footer.end_ratios.values[at], 100),
        }
        reader.add("vehicles", None, {**own, **shared})


def _leg_ends(rides: int, depots: Sequence[Node], stations: Sequence[Node]) -> list[tuple[int, str]]:
    """The position in the matrix of each node that is used, and its name in the travel table."""
    return [
        *((at, f"request:{at + 1}") for at in range(rides)),
        *((rides + at, f"request:{at + 1}{DROPOFF_SUFFIX}") for at in range(rides)),
        *((int(node.id) - 1, f"depot:{node.id}") for node in depots),
        *((int(node.id) - 1, f"site:{node.id}") for node in stations),
    ]


def _add_travel(reader: NodeFile, matrix: Sequence[Line], size: int, ends: Sequence[tuple[int, str]]) -> None:
    odd = next((line for line in matrix if len(line.values) != size), matrix[-1] if len(matrix) != size else None)
    if odd:
        raise reader.error(odd.number, f"The travel times must be {size} lines of {size} numbers.", _WHOLE_FILE)
    limit_rows("travel", len(ends) ** 2, reader.source.file)
    for row, origin in ends:
        line = matrix[row]
        for column, destination in ends:
            minutes = line.values[column] * _MATRIX_FACTOR
            if minutes or origin != destination:
                reader.add(
                    "travel", line.number, {"from": origin, "to": destination, "km": minutes, "minutes": minutes}
                )
