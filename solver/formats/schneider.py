"""Reads the E-VRPTW benchmark files of Schneider, Stenger and Goeke (2014) as scenario tables."""

from __future__ import annotations

import math
import re

from solver._wording import quoted
from solver.errors import Fault
from solver.formats.cells import NUMBER, write_number
from solver.formats.findings import Findings, Row, Source, source_row

_HEADER = re.compile(r"^[ \t]*StringID[ \t]+Type[ \t]", re.IGNORECASE | re.MULTILINE)
_PARAMETER = re.compile(r"\s*(\w)\s[^/]*/(.*)/\s*")
_PARAMETERS = {
    "Q": "Vehicle fuel tank capacity",
    "C": "Vehicle load capacity",
    "r": "fuel consumption rate",
    "g": "inverse refueling rate",
    "v": "average Velocity",
}
_HEADINGS = ("StringID", "Type", "x", "y", "demand", "ReadyTime", "DueDate", "ServiceTime")
# For each type of node: its table, and the column that each heading fills.
_NODES = {
    "d": ("depots", ("id", "", "x", "y", "", "opens", "closes", "")),
    "f": ("sites", ("id", "", "x", "y", "", "opens", "closes", "stop_min")),
    "c": ("requests", ("id", "", "x", "y", "load", "earliest", "latest", "service_min")),
}


def is_schneider(text: str) -> bool:
    """Whether the text has the header of such a file near its top."""
    return bool(_HEADER.search(text[:2000]))


def take_schneider(findings: Findings, file: str, text: str) -> None:
    """Add all the tables to the findings: an unlimited fleet of `ev`, planned for fewest vehicles, then distance."""
    for table, columns in _NODES.values():
        findings.sources[table] = Source(file, headings={c: h for c, h in zip(columns, _HEADINGS, strict=True) if c})
    stated: dict[str, tuple[int, str]] = {}
    lines = text.split("\n")
    header = next(at for at, line in enumerate(lines) if _HEADER.match(line))
    for number, line in enumerate(lines[header + 1 :], header + 2):
        line = line.replace(",", ".")
        if match := _PARAMETER.fullmatch(line):
            letter = next((letter for letter in _PARAMETERS if letter.lower() == match[1].lower()), "")
            if letter and letter not in stated:
                stated[letter] = (number, match[2].strip())
            else:
                message = f"The parameter {match[1]} is {'given twice' if letter else 'unknown'}."
                findings.add(Fault(file=file, row=number, message=message, remedy="Take the line out."))
        elif line.strip():
            _take_node(findings, file, number, line.split())
    _take_fleet(findings, file, {letter: _parameter(findings, file, letter, stated) for letter in _PARAMETERS})


def _take_node(findings: Findings, file: str, number: int, cells: list[str]) -> None:
    if len(cells) != len(_HEADINGS) or cells[1].lower() not in _NODES:
        remedy = f"A node has {', '.join(_HEADINGS)}, and its Type is d, f or c."
        findings.add(Fault(file=file, row=number, message="This line cannot be read.", remedy=remedy))
        if not findings.tables["depots"]:  # it may have been the depot's
            findings.spoil("depots")
        return
    table, columns = _NODES[cells[1].lower()]
    row = {column: cell for column, cell in zip(columns, cells, strict=True) if column}
    findings.tables[table].append(source_row(row, findings.sources[table], number))


def _parameter(findings: Findings, file: str, letter: str, stated: dict[str, tuple[int, str]]) -> float:
    """The parameter's value, or 1 in place of a faulty one, so that the rest can still be checked."""
    number, text = stated.get(letter, (None, ""))
    if number is None:
        message, remedy = f"The parameter {letter} is missing.", f'Add a line "{letter} {_PARAMETERS[letter]} /1.0/".'
    elif NUMBER.fullmatch(text) and (0 < float(text) < math.inf or (float(text) == 0 and letter in "Cr")):
        return float(text)
    else:
        message, remedy = f"{quoted(text)} cannot be the {_PARAMETERS[letter].lower()}.", "Give a number above 0."
    findings.add(Fault(file=file, row=number, message=message, remedy=remedy))
    return 1.0


def _take_fleet(findings: Findings, file: str, parameters: dict[str, float]) -> None:
    tables, source = findings.tables, Source(file)
    if len(tables["depots"]) > 1:
        findings.fault("depots", 1, "", "This is a second depot.", "Keep one, or use the scenario tables.")
    elif not tables["depots"]:
        findings.spoil("vehicles")
    for site in tables["sites"]:
        site["power_kw"] = write_number(60 / parameters["g"])
    vehicle: Row = {
        "id": "ev",
        "depot": tables["depots"][0]["id"] if tables["depots"] else "",
        "count": "unlimited",
        "capacity": write_number(parameters["C"]),
        "battery_kwh": write_number(parameters["Q"]),
        "consumption_kwh_per_km": write_number(parameters["r"]),
    }
    settings = {"speed_kmh": write_number(parameters["v"] * 60), "fewest_vehicles": "yes", "time_unit": "minutes"}
    tables["vehicles"].append(source_row(vehicle, source, None))
    tables["settings"] += [source_row({"key": key, "value": value}, source, None) for key, value in settings.items()]
