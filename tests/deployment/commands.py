"""Voltplan's commands as real processes, under an operator's environment."""

import os
import re
import secrets
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace

from tests.conftest import ROOT
from tests.planner.caller import eventually

VOLTPLAN = [sys.executable, str(ROOT / "manage.py")]


def environment(variables):
    return os.environ | {"DJANGO_SETTINGS_MODULE": "planner.settings"} | variables


def production(database_url, redis_url):
    return {"DATABASE_URL": database_url, "REDIS_URL": redis_url, "VOLTPLAN_SECRET_KEY": secrets.token_urlsafe(50)}


def run(*arguments, typed="", **variables):
    command = [*VOLTPLAN, *map(str, arguments)]
    return subprocess.run(command, env=environment(variables), input=typed, capture_output=True, text=True, timeout=600)


def succeed(*arguments, **variables):
    result = run(*arguments, **variables)
    assert result.returncode == 0, result.stderr
    return result.stdout


def refusal(*arguments, **variables):
    result = run(*arguments, **variables)
    assert result.returncode != 0
    assert "Traceback" not in result.stderr
    return result.stderr


@contextmanager
def running(command, log, **options):
    with log.open("wb") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(120)
        finally:
            process.kill()
            print(log.read_text())  # pytest shows this with a failure


def greeted(process, log):
    """The server, once it has said where it is. A `Caller` takes it."""
    eventually(lambda: "Voltplan is at" in log.read_text() or process.poll() is not None)
    assert process.poll() is None, log.read_text()
    link = re.search(r"\S+/accounts/setup/[\w-]+/", log.read_text())
    url = re.search(r"Voltplan is at (\S+)/", log.read_text())[1]
    return SimpleNamespace(url=url, setup_link=link and link[0], process=process, log=log)


@contextmanager
def web(log, *arguments, **variables):
    with running([*VOLTPLAN, "web", "--port", "0", *arguments], log, env=environment(variables)) as process:
        yield greeted(process, log)
