"""Many dispatchers and two workers, on PostgreSQL and Redis over loopback: python -m benchmarks.load.

It starts all its servers itself, on free ports and in temporary folders. Keep the machine otherwise idle.
"""

from __future__ import annotations

import argparse
import os
import re
import secrets
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import psycopg
from django.conf import settings

from benchmarks.live_board import Dispatcher, Json
from planner.runs.rides_compiler import ONE_RIDE
from solver.solving import compile_kernels
from tests.services import Postgres, Redis

_ROOT = Path(__file__).resolve().parent.parent
_PATIENCE_S = 600

# As frontend/js/lib/runs.js and the banner have them.
_POLL_S, _SLOWEST_POLL_S, _BANNER_S = 0.5, 2.0, 15.0


class Installation:
    """Voltplan's processes, each with a folder of its own."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack, self._folder = stack, Path(stack.enter_context(tempfile.TemporaryDirectory()))
        postgres: Any = stack.enter_context(Postgres())
        self._database_url = postgres.new_database()
        self._environment = os.environ | {
            "DATABASE_URL": self._database_url,
            "REDIS_URL": stack.enter_context(Redis()).url,
            "VOLTPLAN_SECRET_KEY": secrets.token_urlsafe(50),
            "VOLTPLAN_LOG_LEVEL": "INFO",
            "VOLTPLAN_URL": "",
            "OSRM_URL": "",
        }
        self._database = stack.enter_context(psycopg.connect(self._database_url, autocommit=True))
        self._processes: dict[str, subprocess.Popen[bytes]] = {}

    def start_web(self) -> str:
        """Gives the link that creates the first account."""
        with self._running("migrate", "migrate") as migrating:
            migrating.wait()
        self._start("web", "web", "--port", "0")
        return str(self.wait(lambda: re.search(r"\S+/setup/[\w-]+/", self.log("web")))[0])

    def add_worker(self) -> None:
        name = f"worker-{len(self._processes)}"
        self._start(name, "worker", "--concurrency", "1")
        workers = len(self._processes) - 1
        self.wait(lambda: len(self.rows("SELECT name FROM runs_worker WHERE kernels_ready")) == workers)

    def rows(self, query: str, *values: object) -> list[tuple[Any, ...]]:
        return self._database.execute(query, values).fetchall()

    def wait(self, condition: Callable[[], Any]) -> Any:  # noqa: ANN401
        deadline = time.monotonic() + _PATIENCE_S
        while not (value := condition()):
            if time.monotonic() > deadline or any(process.poll() is not None for process in self._processes.values()):
                raise SystemExit(f"A process has ended or hangs:\n{self.log('*')[-4000:]}")
            time.sleep(0.5)
        return value

    def log(self, pattern: str) -> str:
        return "".join(path.read_text() for path in self._folder.glob(f"{pattern}.log"))

    def _start(self, name: str, *arguments: str) -> None:
        self._processes[name] = self._stack.enter_context(self._running(name, *arguments))

    @contextmanager
    def _running(self, name: str, *arguments: str) -> Iterator[subprocess.Popen[bytes]]:
        command = [sys.executable, str(_ROOT / "manage.py"), *arguments]
        environment = self._environment | {"VOLTPLAN_DATA_DIR": str(self._folder / name)}
        with (
            (self._folder / f"{name}.log").open("wb") as log,
            subprocess.Popen(command, env=environment, stdout=log, stderr=log) as process,
        ):
            try:
                yield process
            finally:
                process.terminate()


class Office:
    """Dispatchers who each press Solve, watch the Plan screen until the run ends, and press again."""

    def __init__(self, dispatcher: Dispatcher, scenario: int, runs: int, iterations: int) -> None:
        self._dispatcher, self._scenario = dispatcher, scenario
        self._to_start = deque({"iterations": iterations, "seed": seed} for seed in range(runs))
        self._deadline = time.monotonic() + _PATIENCE_S
        self.started: list[int] = []
        self.errors: list[str] = []
        self.milliseconds: dict[str, list[float]] = defaultdict(list)

    def work(self, delay_s: float) -> None:
        time.sleep(delay_s)
        while options := self._next_options():
            if run := self._call("Solve", f"scenarios/{self._scenario}/runs/", options):
                self.started.append(run["id"])
                self._watch(run["id"])
        if self.started:  # so that all go on polling to the end
            self._watch(max(self.started))

    def _next_options(self) -> Json | None:
        try:
            return self._to_start.popleft()
        except IndexError:
            return None

    def _watch(self, run_id: int) -> None:
        version, banner_at = None, 0.0
        while (began := time.monotonic()) < self._deadline:
            if began >= banner_at:
                self._call("the banner", None)
                banner_at = began + _BANNER_S
            if run := self._call("a poll", f"runs/{run_id}/"):
                if run["plan_version"] > (version or 0):
                    version = self._call("a plan", f"runs/{run_id}/plan/details/").get("plan_version")
                elif version is None:
                    self._call("the places", f"scenarios/{self._scenario}/places/")
                    version = 0
                if run["finished_at"]:
                    return
            time.sleep(min(_SLOWEST_POLL_S, max(_POLL_S, 3 * (time.monotonic() - began))))

    def _call(self, name: str, path: str | None, fields: Json | None = None) -> Json:
        """Empty after an error, and for the banner, which is no part of the API."""
        try:
            if path:
                return self._dispatcher.timed(path, fields, self.milliseconds[name])
            self._dispatcher.page("banner/?shown=ready")
        except (SystemExit, OSError, ValueError) as error:
            self.errors.append(f"{name}: {error}")
        return {}


def batch_s(site: Installation, dispatcher: Dispatcher, scenario: int, runs: int, iterations: int) -> float:
    """From the first Solve to the end of the last run."""
    path = f"scenarios/{scenario}/runs/"
    ids = [dispatcher.call(path, {"iterations": iterations, "seed": seed})["id"] for seed in range(runs)]
    query = "SELECT count(finished_at), max(finished_at) - min(created_at) FROM runs_run WHERE id = ANY(%s)"
    site.wait(lambda: site.rows(query, ids)[0][0] == runs)
    if any(faults := lost_and_doubled(site, ids)):
        raise SystemExit(f"Of the batch, {faults[0]} runs were lost and {faults[1]} carried out twice.")
    return float(site.rows(query, ids)[0][1].total_seconds())


def lost_and_doubled(site: Installation, ids: list[int]) -> tuple[int, int]:
    """By the runs' rows, and by the workers' own logs."""
    query = "SELECT id, attempt FROM runs_run WHERE id = ANY(%s) AND status = 'finished' AND plan <> ''"
    attempts = dict(site.rows(query, ids))
    endings = Counter(map(int, re.findall(r"Run (\d+) is finished", site.log("worker-*"))))
    return len(ids) - len(attempts), sum(attempts.get(run, 0) > 1 or endings[run] > 1 for run in ids)


def report(site: Installation, office: Office, seconds: float) -> bool:
    """Print the figures, and say whether nothing went wrong."""
    lost, doubled = lost_and_doubled(site, office.started)
    errors = [*office.errors, *re.findall(r"^.* (?:ERROR|CRITICAL) .*$", site.log("*"), re.MULTILINE)]
    print(f"{len(office.started)} runs in {seconds:.0f} s: {len(errors)} errors, {lost} lost, {doubled} finished twice")
    for error in errors[:5]:
        print(f"  {error}")
    answers = [one for times in office.milliseconds.values() for one in times]
    for name, times in {**office.milliseconds, "all API answers": answers}.items():
        if len(times) > 1:
            slow = statistics.quantiles(times, n=20, method="inclusive")[-1]
            print(f"{name}: {len(times)} calls, median {statistics.median(times):.0f} ms, 95% within {slow:.0f} ms")
    return not (errors or lost or doubled)


def main() -> None:
    """Time a batch on one worker and on two, and then let the dispatchers in."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problem", type=Path, default=_ROOT / "examples" / "muensterland")
    parser.add_argument("--iterations", type=int, default=20_000, help="of each run")
    parser.add_argument("--batch", type=int, default=30, help="how many runs are timed on one worker and on two")
    parser.add_argument("--runs", type=int, default=50, help="how many the dispatchers start")
    parser.add_argument("--dispatchers", type=int, default=20)
    asked = parser.parse_args()
    settings.configure()  # for the encoding of the upload
    for problem in (None, ONE_RIDE):  # or the servers would compile while they are timed
        compile_kernels(problem)

    with ExitStack() as stack:
        site = Installation(stack)
        dispatcher = Dispatcher(site.start_web())
        scenario, seconds = dispatcher.upload(asked.problem), []
        for workers in (1, 2):
            site.add_worker()
            batch_s(site, dispatcher, scenario, 2 * workers, asked.iterations)  # so that each has loaded all it needs
            seconds.append(batch_s(site, dispatcher, scenario, asked.batch, asked.iterations))
        one, two = seconds
        print(f"{asked.batch} runs: {one:.1f} s on one worker, {two:.1f} s on two, {one / two:.2f} times as fast")

        office, began = Office(dispatcher, scenario, asked.runs, asked.iterations), time.monotonic()
        with ThreadPoolExecutor(asked.dispatchers) as pool:
            list(pool.map(office.work, [number / 4 for number in range(asked.dispatchers)]))
        if not report(site, office, time.monotonic() - began):
            raise SystemExit(1)


if __name__ == "__main__":
    main()
