"""How long the Plan screen takes to draw a large plan: python -m benchmarks.drawing. Keep the machine otherwise idle.

It needs the development requirements and Chromium. The time is from opening the page until the map is painted.
"""

from __future__ import annotations

import argparse
import math
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from urllib.parse import urljoin

import django
import polyline
from playwright.sync_api import Browser, sync_playwright

from benchmarks.figures import show
from planner.data_folder import DataFolder
from planner.runs.rides_compiler import ONE_RIDE
from solver import Depot, Options, Place, Plan, Problem, Request, Vehicle, solve
from solver.formats import problem_to_tables
from solver.solving import compile_kernels

CORNERS_A_LEG = 100
_WORKER_START_S = 8
PAINTED = """() => {
  const canvas = document.querySelector("canvas.plan-layer");
  return document.querySelector(".lane") && canvas?.style.width && performance.now();
}"""
SHOWN = "() => new Promise(done => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))"


def city(stops: int) -> Problem:
    """Stops all over a square of 40 km, for vans that take 25 each."""
    chance = random.Random(1)
    places = [Place(lat=chance.uniform(52.32, 52.68), lon=chance.uniform(13.1, 13.7)) for _ in range(stops)]
    return Problem(
        depots=[Depot(id="D", place=Place(lat=52.5, lon=13.4), opens=360)],
        vehicles=[
            Vehicle(id="van", depot="D", count=math.inf, capacity={"": 25}, battery_kwh=60, consumption_kwh_per_km=0.2)
        ],
        requests=[Request(id=f"R{n}", place=place, service_min=5, load={"": 1}) for n, place in enumerate(places)],
    )


def winding(origin: Place, destination: Place) -> str:
    """A made-up road, with as many corners as a real one."""
    (lat, lon), (to_lat, to_lon) = ((place.lat or 0.0, place.lon or 0.0) for place in (origin, destination))
    shares = [corner / CORNERS_A_LEG for corner in range(CORNERS_A_LEG + 1)]
    bends = [(lat + (to_lat - lat) * s + math.sin(12 * math.pi * s) / 2000, lon + (to_lon - lon) * s) for s in shares]
    return polyline.encode(bends)


def store_runs(problem: Problem, plan: Plan) -> tuple[str, dict[str, list[int]]]:
    """The key of a session, and finished runs of the plan by how their legs are drawn. Each is for one measurement."""
    django.setup()
    from django.core.management import call_command
    from django.test import Client

    from planner.accounts.models import User
    from planner.roads.points import tours_of
    from planner.runs.attempt import Attempt
    from planner.runs.models import Phase, Run, Snapshot
    from planner.scenarios.models import Scenario

    call_command("migrate", verbosity=0)
    user, client = User.objects.create_user("benchmark"), Client()
    client.force_login(user)
    scenario = Scenario.objects.create(owner=user, name="City")
    lines = [[winding(*leg) for leg in pairwise(tour)] for tour in tours_of(problem, plan)]

    def store(*, by_road: bool) -> int:
        run = Run.objects.create(
            scenario=scenario, scenario_revision=scenario.revision, options={"charging": "partial"}
        )
        Snapshot.objects.create(run=run, tables=problem_to_tables(problem))
        if attempt := Attempt.claim(run.pk, "benchmark", Phase.SEARCHING):
            attempt.offer(problem, plan)
            attempt.held.update(lines=lines if by_road else None)
            attempt.finish(stopped=False)
        return run.pk

    kinds = {"straight legs": False, f"legs of {CORNERS_A_LEG} corners": True}
    return client.session.session_key or "", {name: [store(by_road=by) for _ in range(5)] for name, by in kinds.items()}


@contextmanager
def serving(log: Path) -> Iterator[str]:
    """Gives the URL of a server on the data folder of the environment."""
    command = [sys.executable, str(Path(__file__).parent.parent / "manage.py"), "serve", "--port", "0"]
    with log.open("wb") as output, subprocess.Popen(command, stdout=output, stderr=output) as server:
        try:
            while not (address := re.search(r"Voltplan is at (http://[\d.:]+)/", log.read_text())):
                if server.poll() is not None:
                    sys.exit(log.read_text())
                time.sleep(0.1)
            yield address[1]
        finally:
            server.terminate()


def seconds_to_draw(browser: Browser, url: str, session: str) -> float:
    """In a new window, with nothing in the browser's cache."""
    # Playwright waits by calling `eval` in the page, which the policy forbids.
    with browser.new_context(viewport={"width": 1440, "height": 900}, bypass_csp=True) as context:
        context.add_cookies([{"name": "voltplan_session", "value": session, "url": urljoin(url, "/")}])
        page = context.new_page()
        page.goto(url, wait_until="commit")
        page.wait_for_function(PAINTED)
        return float(page.evaluate(SHOWN)) / 1000


def main() -> None:
    """Open each stored plan once, so that the server has nothing of it in memory."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stops", type=int, default=3000)
    problem = city(parser.parse_args().stops)
    plan = solve(problem, Options(iterations=1000))
    compile_kernels(ONE_RIDE)  # or the server's worker would, while the pages are timed
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="planner.settings", VOLTPLAN_DATA_DIR=folder, VOLTPLAN_TILE_URL="")
        os.environ["VOLTPLAN_LOG_LEVEL"] = "WARNING"

        DataFolder.from_environment().create_secret_key()
        session, runs = store_runs(problem, plan)
        with serving(Path(folder) / "log") as url, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu"])
            time.sleep(_WORKER_START_S)
            for name, ids in runs.items():
                times = [seconds_to_draw(browser, f"{url}/runs/{run}/", session) for run in ids]
                show(f"{len(problem.requests):,} stops, {name}, s", times, 2)


if __name__ == "__main__":
    main()
