"""Days on a real server with its worker."""

import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

from filelock import FileLock

from planner.runs.rides_compiler import ONE_RIDE
from solver.jit import cache
from solver.solving import compile_kernels
from tests.planner.caller import PASSWORD, Caller, eventually
from tests.planner.dispatch.line import FILES, RIDE, send, start, statuses, until_ready
from tests.planner.samples import many_stops


def test_two_dispatchers_cannot_both_get_the_last_seat_also_while_every_worker_is_busy(start_server):
    server = start_server()
    callers = [Caller(server).create_account(server.setup_link), Caller(server).sign_in("first", PASSWORD)]
    day = start(callers[0])
    solves = [callers[0].solve(many_stops(30), time_limit_s=3600) for _ in range(2)]
    assert [callers[0].wait_for(run, "started_at")["status"] for run in solves] == ["running"] * 2
    both = threading.Barrier(2)

    def confirm(caller, key):
        _, offer = send(caller, day + "offers/", RIDE)
        assert offer["ok"]
        both.wait(120)
        return send(caller, day + "bookings/", offer["request"], key)[0]

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(confirm, callers, "ab")) == [201, 409]
    assert statuses(callers[1].get(day + "details/")) == {"ann": "planned", "B1": "planned", "B2": "refused"}


def test_a_worker_improves_the_day_between_bookings(start_server):
    """Ann's bus also takes Bob, to save a second one. Once she cancels, the bus at his door is the cheaper one."""
    files = FILES | {
        "depots.csv": FILES["depots.csv"] + "E,Mill,29,0,08:00,18:00\n",
        "vehicles.csv": "id,depot,capacity_seat,fixed_cost\nnear,D,1,100\nfar,E,1,100\n",
        "requests.csv": "id,x,y,dropoff_x,dropoff_y,earliest,latest,load_seat\n"
        "ann,1,0,2,0,08:05,08:10,1\nbob,30,0,31,0,11:00,11:05,1\n",
    }
    server = start_server()
    caller = Caller(server).create_account(server.setup_link)
    day = start(caller, files)
    assert [ride["vehicle"] for ride in caller.get(day + "details/")["rides"]] == ["near", "near"]
    assert send(caller, day + "events/", {"kind": "cancellation", "ride": "ann"}, "key")[0] == 201
    eventually(lambda: caller.get(day)["version"] > 2)
    details = caller.get(day + "details/")
    assert (details["rides"][1]["vehicle"], details["log"][-1]["kind"]) == ("far", "improvement")


def test_a_day_survives_a_crash_and_says_try_again_while_its_kernels_compile(start_server, tmp_path):
    """The second server's cache is a full one without its mark, so it compiles for as long as the lock is held."""
    compile_kernels()
    compile_kernels(ONE_RIDE)
    first = start_server()
    caller = Caller(first).create_account(first.setup_link)
    day = start(caller)
    booked = send(caller, day + "bookings/", RIDE, "key")
    send(caller, day + "clock/", {"now_min": 545, "speed": 5}, method="PATCH")
    before = caller.get(day)["clock"], caller.get(day + "details/")
    first.process.kill()
    first.process.wait()

    cold = shutil.copytree(cache.folder(), tmp_path / cache.folder().name)
    (cold / "rides-complete").unlink()
    later = RIDE | {"earliest_min": 800}
    with FileLock(cold / "lock"):
        caller = Caller(start_server(first.data_dir, VOLTPLAN_CACHE_DIR=str(tmp_path))).sign_in("first", PASSWORD)
        assert (caller.get(day)["clock"], caller.get(day + "details/")) == before
        assert send(caller, day + "bookings/", RIDE, "key") == booked
        status, answer = send(caller, day + "bookings/", later, "later")
        assert (status, "compiling" in answer["detail"], caller.get(day)["ready"]) == (503, True, False)
    assert until_ready(lambda: send(caller, day + "bookings/", later, "later"))[0] == 201
