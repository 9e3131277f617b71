"""How many queries each page takes for few rows and for many: python -m benchmarks.queries [--requests N]."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from benchmarks.importing import FLEET, HEADER, as_csv, new_database, signed_in, stops

if TYPE_CHECKING:
    from django.test import Client

FEW = 10
PATHS = (
    *("/", "/scenarios/{scenario}/", "/scenarios/{scenario}/runs/", "/runs/{run}/", "/runs/{run}/sheets/"),
    *(f"/api/v1/scenarios/{part}" for part in ("", "{scenario}/places/", "{scenario}/tables/requests/")),
    *(f"/api/v1/runs/{part}" for part in ("", "{run}/plan/details/", "{run}/plan/csv/")),
)


def solved(client: Client, requests: int) -> dict[str, int]:
    """The ids of a new scenario of this size, and of its run."""
    from django.core.files.uploadedfile import SimpleUploadedFile

    from planner.runs.execution import execute

    tables = FLEET | {"requests.csv": as_csv([[*HEADER], *stops(requests)], ",").encode()}
    files = [SimpleUploadedFile(*file) for file in tables.items()]
    scenario = client.post("/api/v1/scenarios/", {"files": files}).json()["id"]
    run = client.post(f"/api/v1/scenarios/{scenario}/runs/", {"time_limit_s": 1}).json()["id"]
    execute(run, "benchmark")
    return {"scenario": scenario, "run": run}


def count_queries(client: Client, path: str) -> int:
    """Of a second call, so that it does not matter what was asked before."""
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    client.get(path)
    with CaptureQueriesContext(connection) as queries:
        if (status := client.get(path).status_code) != 200:
            raise SystemExit(f"{path} answered {status}.")
    return len(queries)


def measure(requests: int, scenarios: int) -> None:
    """First with one small scenario and its run, then with a large one among many."""
    client, counts = signed_in(), []
    for size, others in ((FEW, 0), (requests, scenarios - 2)):
        for _ in range(others):
            client.post(f"/api/v1/scenarios/{client.post('/api/v1/scenarios/1/copies/').json()['id']}/runs/")
        ids = solved(client, size)
        counts.append([count_queries(client, path.format(**ids)) for path in PATHS])
    print(f"{'Queries, by requests':52}{FEW:>7,}{requests:>7,}")
    for path, few, many in zip(PATHS, *counts, strict=True):
        print(f"{path:52}{few:>7}{many:>7}")


def main() -> None:
    """Measure on SQLite, in a folder that is thrown away."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=3000)
    parser.add_argument("--scenarios", type=int, default=50)
    arguments = parser.parse_args()
    with new_database():
        measure(arguments.requests, arguments.scenarios)


if __name__ == "__main__":
    main()
