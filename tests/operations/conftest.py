"""Voltplan as an operator runs it: PostgreSQL, Redis, `voltplan web` and workers that share no folder but the cache."""

from contextlib import ExitStack
from itertools import count
from types import SimpleNamespace

import psycopg
import pytest
from psycopg.rows import namedtuple_row

from tests import services
from tests.deployment import commands
from tests.planner.caller import Caller, eventually

QUIET_S = 8


class Installation:
    def __init__(self, postgres, redis, folder):
        self.postgres, self.redis, self.folder = postgres, redis, folder
        self.variables = commands.production(postgres.new_database(), redis.url) | {"VOLTPLAN_QUIET_S": str(QUIET_S)}
        self.workers = ExitStack()
        self._numbers = count()

    def start_worker(self, concurrency=1, **variables):
        own = self.folder / f"worker-{next(self._numbers)}"
        own.mkdir()
        environment = commands.environment(self.variables | {"VOLTPLAN_DATA_DIR": str(own / "data")} | variables)
        command = [*commands.VOLTPLAN, "worker", "--concurrency", str(concurrency)]
        process = self.workers.enter_context(commands.running(command, own / "log", env=environment, cwd=own))
        return SimpleNamespace(
            process=process, log=own / "log", has=lambda row: row.worker.startswith(f"{process.pid}-")
        )

    def query(self, text, *values):
        with psycopg.connect(self.variables["DATABASE_URL"], row_factory=namedtuple_row) as database:
            return database.execute(text, values).fetchall()

    def wait_for_workers(self, number):
        eventually(lambda: len(self.query("SELECT name FROM runs_worker WHERE kernels_ready")) == number)

    def row(self, path):
        (row,) = self.query("SELECT * FROM runs_run WHERE id = %s", int(path.split("/")[1]))
        return row

    def row_once(self, path, condition):
        """The run's row, once the condition holds or the run has ended."""
        return eventually(lambda: (row := self.row(path)) and (condition(row) or row.finished_at) and row)


@pytest.fixture(scope="module")
def _installation(tmp_path_factory):
    """With services of its own, since the tests stop them."""
    with services.Postgres() as postgres, services.Redis() as redis:
        made = Installation(postgres, redis, tmp_path_factory.mktemp("installation"))
        commands.succeed("migrate", **made.variables)
        with commands.web(made.folder / "web.log", "--processes", "1", **made.variables) as made.web:
            made.caller = Caller(made.web).create_account(made.web.setup_link)
            yield made


@pytest.fixture
def site(_installation):
    """Each test begins with no worker and no job under way."""
    with _installation.workers:
        yield _installation
    for service in (_installation.postgres, _installation.redis):
        if service.process.poll() is not None:
            service.start()
    for run in _installation.query("SELECT id FROM runs_run WHERE finished_at IS NULL"):
        _installation.caller.post(f"runs/{run.id}/stop/")
    _installation.query("DELETE FROM runs_worker RETURNING name")
