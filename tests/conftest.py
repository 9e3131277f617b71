"""Real servers for the tests, and the rule that nothing skips in CI.

`live_server_process` is one `manage.py serve` for the whole session. `start_server()` starts another, which is stopped
when its test ends; `start_server(data_dir)` starts it on the folder of an earlier one. Both give a `Server`, on a free
loopback port, with map tiles off and no account yet. Keywords of `start_server` are added to its environment.

`osrm` is the URL of a real osrm-routed on the map of tests/town.py, for the whole session. `postgres` (for the
session) and `redis_server` (for one test) are those of tests/services.py.
"""

import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
import pytest

from tests import services, town

ROOT = Path(__file__).resolve().parent.parent

# A shell starts background jobs with Ctrl-C ignored, and the tests that send it would then wait for an hour.
signal.signal(signal.SIGINT, signal.default_int_handler)


@dataclass
class Server:
    url: str
    """Such as "http://127.0.0.1:41234", with no slash at the end."""
    setup_link: str | None
    """The whole URL that creates the first account; None if the data folder had one already."""
    process: subprocess.Popen
    data_dir: Path
    log: Path
    """All that the server and its worker have printed."""
    variables: dict
    """What was added to its environment, such as DATABASE_URL."""

    def query(self, sql):
        """The rows that a SELECT finds in its database."""
        url = self.variables.get("DATABASE_URL")
        with closing(psycopg.connect(url) if url else sqlite3.connect(self.data_dir / "voltplan.sqlite3")) as database:
            return database.execute(sql).fetchall()


@contextmanager
def serving(data_dir, log, **variables):
    command = [sys.executable, str(ROOT / "manage.py"), "serve", "--port", "0", "--data-dir", str(data_dir)]
    if not (data_dir / "voltplan.sqlite3").exists():
        variables = services.urls_for(data_dir) | variables
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "planner.settings", "VOLTPLAN_TILE_URL": ""} | variables
    with log.open("wb") as output:
        process = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 180
        while not (address := re.search(r"Voltplan is at (http://[\d.:]+)/", log.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                pytest.fail(f"The server did not start:\n{log.read_text()}")
            time.sleep(0.05)
        link = re.search(r"http://\S+/accounts/setup/\S+", log.read_text())
        yield Server(address[1], link and link[0], process, data_dir, log, variables)
    finally:
        process.terminate()
        try:
            process.wait(30)
        finally:
            process.kill()
            print(log.read_text())  # pytest shows this with a failure


@pytest.fixture(scope="session")
def live_server_process(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with serving(folder / "data", folder / "log") as server:
        yield server


@pytest.fixture
def start_server(tmp_path_factory):
    with ExitStack() as servers:

        def start(data_dir=None, **variables):
            folder = tmp_path_factory.mktemp("server")
            return servers.enter_context(serving(data_dir or folder / "data", folder / "log", **variables))

        yield start


@pytest.fixture(scope="session")
def osrm(tmp_path_factory):
    with town.served(tmp_path_factory.mktemp("town")) as url:
        yield url


@pytest.fixture(scope="session")
def postgres():
    with services.Postgres() as service:
        yield service


@pytest.fixture
def redis_server():
    with services.Redis() as service:
        yield service


def _fail_if_skipped_in_ci(report):
    if os.environ.get("CI", "").lower() == "true" and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI. {report.longrepr[-1]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _fail_if_skipped_in_ci((yield))
