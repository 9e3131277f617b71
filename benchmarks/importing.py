"""How long an import takes, from the upload to the stored rows: python -m benchmarks.importing [--requests N]."""

from __future__ import annotations

import argparse
import io
import os
import random
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import time as clock_time
from typing import TYPE_CHECKING

import django
from openpyxl import Workbook

from benchmarks.figures import show

if TYPE_CHECKING:
    from django.test import Client

FLEET = {
    "depots.csv": b"id,lat,lon\nhub,51.96,7.63\n",
    "vehicles.csv": b"id,depot,count,capacity_kg,battery_kwh,consumption_kwh_per_km\nvan,hub,unlimited,800,60,0.2\n",
}
HEADER = ["id", "name", "lat", "lon", "earliest", "latest", "service_min", "load_kg"]
GERMAN_HEADER = ["Kunden-Nr", "Name", "Breitengrad", "Längengrad", "von", "bis", "Standzeit (Min)", "Gewicht (kg)"]


def stops(count: int) -> list[list[object]]:
    """Rows under `HEADER`."""
    chance = random.Random(1)
    rows: list[list[object]] = []
    for number in range(count):
        place = round(chance.uniform(51.7, 52.2), 5), round(chance.uniform(7.2, 8.0), 5)
        hour = chance.randint(7, 14)
        window = clock_time(hour, 30), clock_time(hour + 3)
        rows.append([f"{number:06}", f"Bäckerei {number}", *place, *window, 5, chance.randint(10, 900) / 10])
    return rows


def as_csv(rows: list[list[object]], delimiter: str) -> str:
    """No cell needs quoting."""
    return "".join(delimiter.join(map(str, row)) + "\r\n" for row in rows)


def saved_forms(rows: list[list[object]]) -> dict[str, tuple[str, bytes]]:
    """The name and the content of a file, by the way in which it was saved."""
    book, workbook = Workbook(), io.BytesIO()
    for row in [HEADER, *rows]:
        book.active.append(row)
    book.save(workbook)
    german = as_csv([[*GERMAN_HEADER], *rows], ";").replace(".", ",")
    return {
        "CSV": ("requests.csv", as_csv([[*HEADER], *rows], ",").encode()),
        "German CSV": ("Kunden.csv", german.encode("cp1252")),
        "xlsx": ("requests.xlsx", workbook.getvalue()),
    }


@contextmanager
def new_database() -> Iterator[None]:
    """Django, set up on SQLite in a folder that is thrown away."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "OSRM_URL"):
            os.environ.pop(name, None)
        os.environ.update(DJANGO_SETTINGS_MODULE="planner.settings", VOLTPLAN_DATA_DIR=folder)
        os.environ["VOLTPLAN_LOG_LEVEL"] = "WARNING"
        django.setup()
        yield


def signed_in() -> Client:
    """Makes the tables and an account."""
    from django.core.management import call_command
    from django.test import Client

    from planner.accounts.models import User

    call_command("migrate", verbosity=0)
    client = Client(SERVER_NAME="127.0.0.1")
    client.force_login(User.objects.create_user("benchmark"))
    return client


def measure(count: int, repeats: int) -> None:
    """Call the API as a signed-in user."""
    from django.core.files.uploadedfile import SimpleUploadedFile

    client = signed_in()
    for form, (name, content) in saved_forms(stops(count)).items():
        for step, route in (("preview", "previews"), ("import", "scenarios")):
            wall, cpu = [], []
            for _ in range(repeats):
                files = [SimpleUploadedFile(*file) for file in (FLEET | {name: content}).items()]
                began, began_cpu = time.perf_counter(), time.process_time()
                answer = client.post(f"/api/v1/{route}/", {"files": files}).json()
                wall.append(time.perf_counter() - began)
                cpu.append(time.process_time() - began_cpu)
                if not (answer.get("ready") or answer.get("counts", {}).get("requests") == count):
                    raise SystemExit(f"The {form} was not read in full: {answer.get('faults')}")
            show(f"{count:,} requests, {form}: {step}, s", wall, 2)
            show(f"{count:,} requests, {form}: {step}, CPU s", cpu, 2)


def main() -> None:
    """Measure on SQLite, in a folder that is thrown away."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with new_database():
        measure(arguments.requests, arguments.repeats)


if __name__ == "__main__":
    main()
