"""The real `serve` and `account` commands, with a real worker."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from urllib.error import HTTPError
from urllib.parse import urlsplit

import psutil
import pytest
from django.conf import settings

from tests.planner.caller import Caller, eventually
from tests.planner.samples import FILES, many_stops


def manage(*arguments, typed="", **environment):
    return subprocess.run(
        [sys.executable, settings.BASE_DIR / "manage.py", *map(str, arguments)],
        env=os.environ | {"DJANGO_SETTINGS_MODULE": "planner.settings"} | environment,
        input=typed,
        capture_output=True,
        text=True,
        timeout=300,
    )


def refusal(*arguments, **keywords):
    result = manage(*arguments, **keywords)
    assert result.returncode != 0
    assert "Traceback" not in result.stderr
    return result.stderr


def worker_of(server):
    (worker,) = eventually(psutil.Process(server.process.pid).children)
    return worker


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def attempts_and_crashes(server):
    return server.query("SELECT attempt, crashes FROM runs_run")[0]


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def caller(server):
    return Caller(server).create_account(server.setup_link)


def test_an_upload_becomes_a_plan_whatever_the_data_folder_is_called(start_server, tmp_path):
    server = start_server(tmp_path / "my dätä; 100%41 #1?")
    caller = Caller(server).create_account(server.setup_link)
    path = caller.solve(FILES)
    run = caller.wait_for(path, "finished_at")
    assert (run["status"], run["error"]) == ("finished", "")
    assert caller.get(path + "plan/")["objective"] == pytest.approx(160)
    assert caller.get("status/") == {"kernels": "ready", "worker_alive": True}
    assert list(tmp_path.iterdir()) == [server.data_dir]
    assert "Traceback" not in server.log.read_text()


def test_a_plan_shows_during_the_search_and_stop_keeps_it(caller):
    path = caller.solve(many_stops(60), time_limit_s=3600)
    live = caller.wait_for(path, "plan_version")
    assert (live["status"], live["phase"]) == ("running", "searching")
    caller.post(path + "stop/")
    run = caller.wait_for(path, "finished_at")
    assert (run["status"], run["figures"]["served"]) == ("stopped", 60)
    assert caller.get(path + "plan/")["objective"] <= live["figures"]["cost"] + 1e-6


def test_a_short_run_does_not_wait_for_a_long_one(caller):
    long = caller.solve(many_stops(60), time_limit_s=3600)
    short = caller.solve(FILES)
    assert caller.wait_for(short, "finished_at")["figures"]["cost"] == pytest.approx(160)
    assert caller.wait_for(long, "plan_version")["status"] == "running"


def test_a_dead_worker_is_replaced_and_its_run_goes_on(server, caller):
    path = caller.solve(many_stops(60), time_limit_s=3600)
    caller.wait_for(path, "plan_version")
    worker_of(server).kill()
    eventually(lambda: attempts_and_crashes(server) == (2, 1))
    run = caller.get(path)
    assert (run["status"], run["figures"]["served"]) == ("running", 60)


@pytest.mark.parametrize(
    ("ending", "exit_code", "crashes"), [(signal.SIGINT, 0, 0), (signal.SIGTERM, 0, 0), (signal.SIGKILL, -9, 1)]
)
def test_the_worker_ends_with_the_server_and_the_next_start_takes_up_the_run(
    start_server, server, caller, ending, exit_code, crashes
):
    path = caller.solve(many_stops(60), time_limit_s=3600)
    before = caller.wait_for(path, "plan_version")
    worker = worker_of(server)
    server.process.send_signal(ending)
    assert server.process.wait(120) == exit_code
    eventually(lambda: has_ended(worker))
    assert "Traceback" not in server.log.read_text()

    again = start_server(server.data_dir)
    assert again.setup_link is None
    eventually(lambda: attempts_and_crashes(again) == (2, crashes))
    caller.url = again.url
    after = caller.get(path)
    assert (after["status"], after["elapsed_s"] >= before["elapsed_s"]) == ("running", True)
    assert after["figures"]["cost"] <= before["figures"]["cost"]


def test_each_data_folder_gets_a_private_key_of_its_own(server, start_server):
    keys = [started.data_dir / "secret-key" for started in (server, start_server())]
    assert keys[0].read_text() != keys[1].read_text()
    assert (keys[0].stat().st_mode & 0o777, server.data_dir.stat().st_mode & 0o777) == (0o600, 0o700)


def test_static_files_are_served_and_no_debug_page_is(server):
    caller = Caller(server)
    assert b"Leaflet" in caller.open(server.url + "/static/leaflet/leaflet.js")
    assert b"<svg" in caller.open(server.url + "/static/icon.svg")
    with pytest.raises(HTTPError) as missing:
        caller.open(server.url + "/no-such-page/")
    assert b"URLconf" not in missing.value.read()


def test_a_taken_port_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is taken" in refusal("serve", "--port", port, "--data-dir", tmp_path)


def test_a_data_folder_in_use_is_explained(server):
    assert "Another Voltplan server" in refusal("serve", "--port", 0, "--data-dir", server.data_dir)


def test_an_unusable_data_folder_is_explained(tmp_path):
    database = tmp_path / "voltplan.sqlite3"
    database.write_text("This is no database, and must not be overwritten.")
    assert "file is not a database" in refusal("serve", "--port", 0, "--data-dir", tmp_path)
    assert "it is a file" in refusal("serve", "--port", 0, "--data-dir", database)
    assert database.read_text().startswith("This is no database")


def test_an_account_is_added_and_its_password_reset_from_the_command_line(server, monkeypatch):
    for name, value in (server.variables | {"VOLTPLAN_DATA_DIR": str(server.data_dir)}).items():
        monkeypatch.setenv(name, value)
    account = ("account", "second")
    assert "no account" in refusal(*account, "--reset")
    assert "too short" in refusal(*account, typed="abc\n")
    assert manage(*account, typed="over the hills\n").returncode == 0
    assert "--reset" in refusal(*account, typed="and far away\n")
    assert manage(*account, "--reset", typed="and far away\n").returncode == 0
    assert Caller(server).sign_in("second", "and far away").get("scenarios/")["count"] == 0


def test_only_serve_makes_the_data_folder(tmp_path):
    assert "Run `serve` once" in refusal("account", "first", VOLTPLAN_DATA_DIR=str(tmp_path / "data"))
    assert not list(tmp_path.iterdir())


def test_a_chunked_body_is_held_to_its_limit_and_a_huge_one_is_not_awaited(live_server_process):
    for body, headers in ((iter([b" " * 2**20] * 3), {}), (b"x", {"Content-Length": str(500 * 2**20)})):
        with closing(HTTPConnection(urlsplit(live_server_process.url).netloc, timeout=120)) as connection:
            connection.request("POST", "/api/v1/scenarios/", body, headers)
            assert connection.getresponse().status == 413
