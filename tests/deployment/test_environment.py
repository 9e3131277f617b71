"""Reading an operator's variables, and what the log hides."""

import logging
import subprocess
import sys
from types import SimpleNamespace

import pytest

from planner.deployment import Deployment
from planner.logs import Formatter
from planner.server.startup import greeting
from tests.conftest import ROOT
from tests.deployment.commands import environment
from tests.town import free_port


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://me:hush@db/voltplan"),
        ("DATABASE_URL", "postgres://me:hush@db"),
        ("DATABASE_URL", "postgres://me:hush#1@db/voltplan"),
        ("DATABASE_URL", "postgres://me:12/hush@db/voltplan"),
        ("DATABASE_URL", "postgres://me:hush@db:port/voltplan"),
        ("REDIS_URL", "queue:6379"),
        ("REDIS_URL", "redis://:hush@queue/first"),
        ("REDIS_URL", "redis://:hush@queue/0?timeout=3"),
        ("REDIS_URL", "redis://:hush@queue/0?ssl_cert_reqs=required"),
        ("REDIS_URL", "rediss://:hush@queue/0?ssl_cert_reqs=CERT_NONE"),
        ("VOLTPLAN_SECRET_KEY", "hush"),
        ("VOLTPLAN_SECRET_KEY", "hush" * 20),
        ("VOLTPLAN_URL", "plan.example.com"),
        ("VOLTPLAN_URL", "https://example.com/plan"),
        ("VOLTPLAN_URL", "https://*"),
        ("VOLTPLAN_URL", "https://me:hush@example.com"),
        ("VOLTPLAN_PROXIES", "-1"),
        ("VOLTPLAN_HSTS_S", "a year"),
        ("VOLTPLAN_LOG_LEVEL", "loud"),
    ],
)
def test_a_slip_is_named_and_no_secret_is_quoted(name, value):
    (fault,) = Deployment({name: value}).faults
    assert fault.startswith(name)
    assert "hush" not in fault


@pytest.mark.parametrize(
    ("url", "host", "origin", "proxies"),
    [
        ("HTTPS://Plan.Example.com:443/", "plan.example.com", "https://plan.example.com", 1),
        ("http://[::1]:8080", "[::1]", "http://[::1]:8080", 0),
    ],
)
def test_the_address_is_read_as_a_browser_writes_it(url, host, origin, proxies):
    read = Deployment({"VOLTPLAN_URL": url})
    assert (read.host, read.origin, read.proxies, read.faults) == (host, origin, proxies, [])


def test_a_database_url_keeps_its_password_and_options():
    database = Deployment({"DATABASE_URL": "postgres://me:a%2Fb@db/plans?sslmode=require&connect_timeout=9"}).database
    assert (database["PASSWORD"], database["OPTIONS"]) == ("a/b", {"sslmode": "require", "connect_timeout": 9})


def test_the_log_hides_keys_and_passwords_in_tracebacks_too():
    error = OSError("redis://:hush@queue/0 and ?next=%2Faccounts%2Fjoin%2Fhush%2F")
    record = logging.makeLogRecord({"msg": "/accounts/join/hush-1_2/", "exc_info": (OSError, error, None)})
    text = Formatter().format(record)
    assert "hush" not in text
    assert "redis://:***@queue/0" in text


def test_the_tests_ignore_an_operators_database_and_queue():
    place = f"127.0.0.1:{free_port()}"
    operators = {"DATABASE_URL": f"postgres://{place}/real", "REDIS_URL": f"redis://{place}"}
    program = "import os, tests.planner.settings as s; print(s.DATABASES, s.CELERY_BROKER_URL, os.environ)"
    shown = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, env=environment(operators), text=True)
    assert "ENGINE" in shown
    assert place not in shown


@pytest.mark.parametrize(("every", "own"), [("0.0.0.0", "127.0.0.1"), ("::", "[::1]")])
def test_a_server_on_every_address_prints_a_link_that_it_answers(settings, every, own):
    assert f"http://{own}:81/accounts/setup/key/" in greeting(SimpleNamespace(getsockname=lambda: (every, 81)), "key")
    assert own in settings.ALLOWED_HOSTS


def test_without_a_writable_cache_a_server_still_finds_what_is_compiled_for_it(tmp_path):
    (tmp_path / "file").touch()
    compiler = "from solver.jit import cache\nwith cache.filling('part'): pass"
    server = (
        "import subprocess, sys; from planner.server import kernel_folder; from solver.jit import cache;"
        f"kernel_folder.share(); subprocess.run([sys.executable, '-c', {compiler!r}]); print(cache.is_filled('part'))"
    )
    variables = environment({"VOLTPLAN_CACHE_DIR": str(tmp_path / "file" / "cache")})
    result = subprocess.run([sys.executable, "-c", server], cwd=ROOT, env=variables, text=True, capture_output=True)
    assert result.stdout == "True\n"
    assert "VOLTPLAN_CACHE_DIR" in result.stderr
