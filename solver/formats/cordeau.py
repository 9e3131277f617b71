"""Reads the dial-a-ride benchmark files of Cordeau (2006) and of Cordeau and Laporte (2003) as scenario tables."""

from __future__ import annotations

from solver._wording import counted
from solver.formats.findings import Findings
from solver.formats.ride_nodes import NodeFile, opens_with_numbers


def is_cordeau(text: str) -> bool:
    """Whether the text begins with the five numbers of such a file."""
    return opens_with_numbers(text, 5)


def take_cordeau(findings: Findings, file: str, text: str) -> None:
    """Add all the tables to the findings: one kind of `vehicle` without a battery, planned for distance."""
    reader = NodeFile(findings, file, text)
    header, *rest = reader.lines
    count, size = reader.whole(header, 0, "vehicles"), reader.whole(header, 1, "requests")
    duration_min, seats, ride_min = header.values[2:]
    nodes = reader.nodes(rest, first_id=0)
    rides = (len(nodes) - 1) // 2
    if size not in (rides, 2 * rides):  # some sets count the requests, and others their ends
        message = f"The header gives a size of {size}, which does not fit the {counted(len(nodes), 'node')} below it."
        raise reader.error(header.number, message, "See that the file is whole, and give the number of requests.")

    depots = [nodes[0], *nodes[2 * rides + 1 :]]
    for depot in depots:
        if depot.load:
            raise reader.error(
                depot.line, "This node should be a depot, but has a load.", "See that the file is whole."
            )
        reader.add_depot(depot)
    reader.add_rides(nodes[1 : 2 * rides + 1], [ride_min] * rides)
    ends = {"depot": depots[0].id, "end_depot": depots[-1].id}
    reader.add(
        "vehicles",
        header.number,
        {"id": "vehicle", **ends, "count": count, "capacity": seats, "max_duration_min": duration_min},
    )
    reader.add_settings(header.number, {})
