"""Reads two public lists of chargers, as their publishers lay them out, and adds those near a scenario to its sites."""

from __future__ import annotations

import math
import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from solver._wording import counted
from solver.errors import Fault
from solver.formats.cells import NUMBER, write_number
from solver.formats.choices import Sheet
from solver.formats.findings import Findings, Row, Source, source_row
from solver.formats.grid import MOST_TITLE_ROWS, Grid, clean
from solver.formats.headings import tidy
from solver.formats.points import KM_A_DEGREE, is_on_globe, points

_MARGINS_KM = ("1", "2", "5", "10", "25", "50")
_USUAL_MARGIN_KM = "10"
_ASSUMED_KW = {
    "dc": ("DC fast chargers", "50", ("25", "50", "100", "150")),
    "level2": ("Level 2 chargers", "7.2", ("3.6", "7.2", "11", "19.2")),
    "level1": ("Level 1 chargers", "1.4", ("1.4", "1.9")),
    "ac": ("AC chargers", "11", ("3.7", "11", "22")),
}
"""For each kind of charger: its name, the power that most of the kind reach, and the powers to offer."""
_PLUG_POWER = re.compile(r"p_?\d_k_?w|nennleistung_stecker_?\d")


@dataclass(frozen=True)
class _Station:
    id: str
    name: str
    lat: float
    lon: float
    plugs: int
    power_kw: float
    """0 if the list gives none."""
    kind: str


def _number(text: str) -> float:
    """No figure in these lists reaches a thousand, so a comma marks decimals."""
    text = unicodedata.normalize("NFKC", text).strip().replace(",", ".").replace("\u2212", "-")
    return float(text) if NUMBER.fullmatch(text) and abs(float(text)) < 1e6 else 0.0


def _afdc_station(row: Row) -> _Station | str:
    """A station counts with its fastest kind of plug."""
    if tidy(row["fuel_type_code"]) != "elec":
        return "for other fuels"
    if tidy(row.get("status_code", "")) not in ("", "e"):
        return "not in service"
    if tidy(row.get("access_code", "")) == "private":
        return "private"
    counts = {"dc": "ev_dc_fast_count", "level2": "ev_level2_evse_num", "level1": "ev_level1_evse_num"}
    plugs = {kind: int(_number(row.get(heading, ""))) for kind, heading in counts.items()}
    kind = next((kind for kind in plugs if plugs[kind] > 0), "level2")
    lat, lon = _number(row["latitude"]), _number(row["longitude"])
    number = row["id"].removesuffix(".0")  # as a data frame saves a column of whole numbers
    return _Station(f"afdc-{number}", row["station_name"], lat, lon, plugs[kind], 0.0, kind)


def _bnetza_station(row: Row) -> _Station | str:
    """A row is one column of plugs and has no id, so those of one power at one place are given the same."""
    if tidy(row.get("status", "")) not in ("", "in_betrieb"):
        return "not in service"
    powers = [_number(part) for key, text in row.items() if _PLUG_POWER.fullmatch(key) for part in text.split(";")]
    supply = _number(row.get("anschlussleistung") or row.get("nennleistung_ladeeinrichtung_kw", ""))
    power = min(filter(None, (max(powers, default=0.0), supply)), default=0.0)
    kind = "dc" if "Schnellladeeinrichtung" in row.values() else "ac"
    lat, lon = _number(row["breitengrad"]), _number(row["längengrad"])
    address = f"{row.get('strasse', '')} {row.get('hausnummer', '')}".strip()
    name = ", ".join(filter(None, (row["betreiber"], address)))
    digest = zlib.crc32(f"{lat} {lon} {power or kind}".encode())
    return _Station(f"bnetza-{digest:08x}", name, lat, lon, int(_number(row["anzahl_ladepunkte"])), power, kind)


_Reader = Callable[[Row], _Station | str]
_PUBLISHERS: dict[str, tuple[set[str], _Reader]] = {
    "Alternative Fuels Data Center": ({"fuel_type_code", "station_name", "latitude", "longitude", "id"}, _afdc_station),
    "Bundesnetzagentur": ({"betreiber", "breitengrad", "längengrad", "anzahl_ladepunkte"}, _bnetza_station),
}
"""The headings by which a list is known, and what gives a row's station or the reason to leave it out."""


@dataclass
class ChargerList:
    """The stations of one file by id, with the numbers of their rows."""

    file: str
    publisher: str
    stations: dict[str, tuple[int, _Station]] = field(default_factory=dict)
    left_out: Counter[str] = field(default_factory=Counter)

    def add(self, number: int, station: _Station | str) -> None:
        if isinstance(station, str):
            self.left_out[station] += 1
        elif not (station.lat and station.lon and is_on_globe((station.lat, station.lon))):
            self.left_out["without a place"] += 1
        elif station.id in self.stations:
            number, known = self.stations[station.id]
            self.stations[station.id] = number, replace(known, plugs=known.plugs + station.plugs)
        else:
            self.stations[station.id] = number, station


def read_charger_list(grid: Grid) -> ChargerList | None:
    """The grid as a public list, if it is one."""
    for position, (_, header) in enumerate(islice(grid.lines, MOST_TITLE_ROWS)):
        headings = [tidy(cell) for cell in header]
        for publisher, (marks, read) in _PUBLISHERS.items():
            # With a power or a charger in Voltplan's own words, someone has made a sites table of it.
            if marks.issubset(headings) and {"power_kw", "charger", "candidates"}.isdisjoint(headings):
                found = ChargerList(grid.file, publisher)
                blank = dict.fromkeys(marks, "")
                for number, cells in grid.lines[position + 1 :]:
                    if cells != header:
                        found.add(number, read(blank | dict(zip(headings, map(clean, cells), strict=False))))
                return found
    return None


def take_charger_list(findings: Findings, listed: ChargerList) -> None:
    """Add the stations in the scenario's area to its sites, in place of any that came from this list before."""
    near = list(_in_area(findings, listed))
    powers = _assumed_powers(findings, listed.file, (station for _, station in near))
    source = Source(listed.file)
    sites = findings.tables.setdefault("sites", [])
    if "sites" not in findings.sources:
        sites[:] = [site for site in sites if site.get("id") not in listed.stations]
    known = {site.get("id") for site in sites}
    sites += [
        source_row(_cells(station, powers), source, number) for number, station in near if station.id not in known
    ]
    findings.sheets.append(Sheet(file=listed.file, table="sites", rows=len(near), publisher=listed.publisher))

    message = f"{counted(len(near), 'site')} taken from the list of the {listed.publisher}."
    if reasons := ", ".join(f"{count:,} {reason}" for reason, count in listed.left_out.items()):
        message += f" Left out: {reasons}."
    remedy = "They count as always open, and as fitting every vehicle." if near else ""
    findings.notice(Fault(file=listed.file, table="sites", message=message, remedy=remedy))


def _in_area(findings: Findings, listed: ChargerList) -> Iterator[tuple[int, _Station]]:
    """The area is the box around the depots and requests, with a margin."""
    own = [point.position for point in points(findings.tables) if point.table != "sites"]
    if not own:
        message = "This list is cut to the area of the depots and requests, but none has a lat and a lon."
        findings.faults.append(Fault(file=listed.file, message=message, remedy="Give them, or leave the list out."))
        return
    text = "How far beyond your depots and requests should public chargers be taken?"
    margin_km = findings.assume("area_km", text, {km: f"{km} km" for km in _MARGINS_KM}, _USUAL_MARGIN_KM)
    lats, lons = zip(*own, strict=True)
    south, north, west, east = min(lats), max(lats), min(lons), max(lons)
    for number, station in listed.stations.values():
        north_south = max(south - station.lat, station.lat - north, 0)
        east_west = max(west - station.lon, station.lon - east, 0) * math.cos(math.radians(station.lat))
        if math.hypot(north_south, east_west) * KM_A_DEGREE <= float(margin_km):
            yield number, station
        else:
            listed.left_out[f"more than {margin_km} km outside the area"] += 1


def _assumed_powers(findings: Findings, file: str, stations: Iterable[_Station]) -> dict[str, str]:
    powers = {}
    for kind, count in Counter(station.kind for station in stations if not station.power_kw).items():
        name, usual, offered = _ASSUMED_KW[kind]
        text = f"The list gives no power for {name}. What should be assumed?"
        powers[kind] = findings.assume(f"{kind}_kw", text, {kw: f"{kw} kW" for kw in offered}, usual)
        message = f"The list gives no power for {counted(count, 'site')} with {name}: {powers[kind]} kW is assumed."
        findings.notice(Fault(file=file, table="sites", message=message, remedy="Change power_kw where you know it."))
    return powers


def _cells(station: _Station, assumed: dict[str, str]) -> Row:
    cells = {
        "id": station.id,
        "name": station.name,
        "lat": write_number(station.lat),
        "lon": write_number(station.lon),
        "power_kw": write_number(station.power_kw) if station.power_kw else assumed[station.kind],
        "plugs": str(station.plugs) if station.plugs > 0 else "",
    }
    return {column: text for column, text in cells.items() if text}
