"""A tiny map whose distances can be worked out by hand, and a real osrm-routed on it.

It lies on the equator, in steps of 0.01 degrees, about 1.11 km. All roads are alike. `=` is one way, to the east.

    2   b---c                     i---j    an island
        |   |
    1   |   e===f
        |   |   |
    0   a   d---g===h    a dead end that cannot be left
        0   1   2   3             8   9
"""

import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

INSTALLED = Path(sys.prefix) / "osrm" / "osrm"
STEP_KM = 1.11

CORNERS = {"a": (0, 0), "b": (0, 2), "c": (1, 2), "d": (1, 0), "e": (1, 1), "f": (2, 1), "g": (2, 0), "h": (3, 0)}
CORNERS |= {"i": (8, 2), "j": (9, 2)}
TWO_WAY, ONE_WAY = ["ab", "bc", "ce", "ed", "dg", "gf", "ij"], ["ef", "gh"]
NOWHERE = "0.2,0"
"""18 steps, or 20 km, north of b."""


def position(corner):
    """Latitude and longitude."""
    east, north = CORNERS[corner]
    return north / 100, east / 100


def at(corner):
    """The cells lat and lon."""
    return "{},{}".format(*position(corner))


def _osm():
    ids = {corner: number for number, corner in enumerate(CORNERS, 1)}
    nodes = ['<node id="{}" version="1" lat="{}" lon="{}"/>'.format(ids[c], *position(c)) for c in CORNERS]
    ways = [
        f'<way id="{number}" version="1"><nd ref="{ids[way[0]]}"/><nd ref="{ids[way[1]]}"/>'
        f'<tag k="highway" v="primary"/><tag k="oneway" v="{"yes" if way in ONE_WAY else "no"}"/></way>'
        for number, way in enumerate(TWO_WAY + ONE_WAY, 1)
    ]
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


@contextmanager
def served(folder, *options):
    """Gives the server's URL."""
    programs, data = INSTALLED / "bin", folder / "town.osrm"
    if not programs.is_dir():
        pytest.skip("OSRM is not installed: run `make install-osrm`.")
    (folder / "town.osm").write_text(_osm())
    profile = INSTALLED / "share" / "profiles" / "car.lua"
    subprocess.run([programs / "osrm-extract", "-t", "1", "-p", profile, folder / "town.osm"], check=True)
    subprocess.run([programs / "osrm-contract", "-t", "1", data], check=True)
    port, log = free_port(), folder / "log"
    command = [programs / "osrm-routed", "--ip", "127.0.0.1", "--port", str(port), "-t", "1", *options, data]
    with log.open("wb") as output, subprocess.Popen(command, stdout=output, stderr=output) as process:
        try:
            deadline = time.monotonic() + 120
            while "waiting for requests" not in log.read_text():
                if process.poll() is not None or time.monotonic() > deadline:
                    pytest.fail(f"osrm-routed did not start:\n{log.read_text()}")
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def files(*requests, sites="", depot=None, **others):
    """A scenario with its depot at a. Each request is "ID,lat,lon", and each line of `sites` too."""
    return {
        "depots.csv": f"id,lat,lon\nD,{depot or at('a')}\n",
        "vehicles.csv": "id,depot\nvan,D\n",
        "requests.csv": "id,lat,lon\n" + "\n".join(requests),
        "sites.csv": "id,lat,lon,power_kw\n" + "".join(f"{site},50\n" for site in sites.splitlines()),
    } | {f"{table}.csv": text for table, text in others.items()}
