"""A real worker whose rides kernels are not ready.

Its cache is a full one without the mark that says so. Compiling then lasts for as long as the test holds the lock.
"""

import shutil

import pytest
from filelock import FileLock

from planner.runs.rides_compiler import ONE_RIDE
from solver.jit import cache
from solver.solving import compile_kernels
from tests.planner.caller import Caller, eventually
from tests.planner.samples import FILES
from tests.solver import shuttle


@pytest.fixture
def cold(tmp_path, monkeypatch):
    compile_kernels()
    compile_kernels(ONE_RIDE)
    folder = shutil.copytree(cache.folder(), tmp_path / cache.folder().name)
    (folder / "rides-complete").unlink()
    monkeypatch.setenv("VOLTPLAN_CACHE_DIR", str(tmp_path))
    return folder


def test_a_run_of_rides_waits_for_its_kernels_and_holds_up_no_deliveries(cold, start_server):
    server = start_server()
    caller = Caller(server).create_account(server.setup_link)
    with FileLock(cold / "lock"):
        kept, stopped = (caller.solve(shuttle.FILES, time_limit_s=0.2) for _ in range(2))
        assert [caller.wait_for(run, "started_at")["phase"] for run in (kept, stopped)] == ["compiling"] * 2
        # Both of the worker's places are taken, so the deliveries can start only if a stop frees one.
        caller.post(stopped + "stop/")
        assert caller.wait_for(caller.solve(FILES, time_limit_s=0.2), "finished_at")["status"] == "finished"
        assert (caller.get(kept)["phase"], caller.get(kept)["elapsed_s"]) == ("compiling", 0)
    assert caller.wait_for(kept, "finished_at")["figures"]["served"] == 2
    assert server.log.read_text().count("Compiling the solver for rides") == 1


def test_a_run_of_a_method_is_compiling_from_the_start_and_stops_at_once(cold, start_server):
    (cold / "deliveries-alns-complete").unlink(missing_ok=True)
    server = start_server()
    caller = Caller(server).create_account(server.setup_link)
    with FileLock(cold / "lock"):
        run = caller.solve(FILES, time_limit_s=0.2, method="alns")
        assert caller.wait_for(run, "started_at")["phase"] == "compiling"
        assert caller.post(run + "stop/")["status"] == "stopped"


def test_an_idle_worker_compiles_for_rides_unasked(cold, start_server):
    start_server()
    assert eventually((cold / "rides-complete").exists)
