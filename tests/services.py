"""A real PostgreSQL and a real Redis, from Debian's packages, each on a free loopback port."""

import atexit
import os
import shutil
import signal
import subprocess
import tempfile
import time
import uuid
from contextlib import ExitStack
from functools import cache
from pathlib import Path

import psycopg
import pytest
import redis

from tests.town import free_port


class _Service:
    """Runs while it is entered. `stop` and `start` take it away and bring it back, on the same port."""

    ending = signal.SIGTERM

    def __enter__(self):
        self.port = free_port()
        # Not under pytest's own folder, which the account that PostgreSQL runs as may not enter.
        self.folder = Path(tempfile.mkdtemp(prefix="voltplan-service-"))
        self.process = None
        try:
            self._prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self):
        log = self.folder / "log"
        with log.open("ab") as output:
            self.process = subprocess.Popen(
                self._command(), cwd=self.folder, stdout=output, stderr=output, **self._account()
            )
        deadline = time.monotonic() + 120
        while not self._answers():
            if self.process.poll() is not None or time.monotonic() > deadline:
                pytest.fail(f"{type(self).__name__} did not start:\n{log.read_text()}")
            time.sleep(0.05)

    def stop(self):
        if self.process is not None:
            self.process.send_signal(self.ending)
            self.process.wait(60)

    def _prepare(self):
        pass

    def _account(self):
        return {}


def postgres_programs():
    """The folder of initdb, postgres and pg_dump, which Debian keeps off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if found is None:
        pytest.skip("PostgreSQL is not installed.")
    return Path(found).resolve().parent


class Postgres(_Service):
    ending = signal.SIGINT  # does not wait for clients to leave

    def url(self, database="postgres"):
        return f"postgres://voltplan@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        """The URL of an empty database."""
        name = f"voltplan_{uuid.uuid4().hex}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def _account(self):
        """PostgreSQL refuses to run as root."""
        return {"user": "nobody"} if os.geteuid() == 0 else {}

    def _prepare(self):
        if account := self._account():
            shutil.chown(self.folder, account["user"])
        options = ["--username=voltplan", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"]
        command = [postgres_programs() / "initdb", *options, "data"]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True, **account)

    def _command(self):
        return [postgres_programs() / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]

    def _answers(self):
        try:
            psycopg.connect(self.url()).close()
        except psycopg.OperationalError:
            return False
        return True


class Redis(_Service):
    """Saves nothing, so it comes back empty."""

    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def client(self):
        return redis.Redis.from_url(self.url)

    def _command(self):
        if not shutil.which("redis-server"):
            pytest.skip("Redis is not installed.")
        return ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def _answers(self):
        try:
            with self.client() as client:
                return client.ping()
        except redis.ConnectionError:
            return False


def urls_for(user):
    """With VOLTPLAN_TEST_DATABASE=postgresql, the variables that name this user's own database and queue."""
    chosen = os.environ.get("VOLTPLAN_TEST_DATABASE") or "sqlite"
    if chosen not in ("sqlite", "postgresql"):
        raise pytest.UsageError(f'VOLTPLAN_TEST_DATABASE is "{chosen}", but must be sqlite or postgresql.')
    return _urls_for(user) if chosen == "postgresql" else {}


@cache
def _urls_for(user):
    return {"DATABASE_URL": _lasting(Postgres).new_database(), "REDIS_URL": _lasting(Redis, user).url}


@cache
def _lasting(kind, user=None):
    stack = ExitStack()
    atexit.register(stack.close)
    return stack.enter_context(kind())
