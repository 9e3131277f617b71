"""Real faults on real processes. tests/planner/test_serve.py has those of `serve`."""

import json
import signal
import time
from contextlib import contextmanager

import pytest

from tests.deployment import commands
from tests.operations.conftest import QUIET_S
from tests.planner.caller import PASSWORD, Caller, eventually
from tests.planner.samples import FILES, many_stops

STOPS = many_stops(60)
HOUR = 3600


def is_searching(row):
    return row.status == "running" and row.plan_version and row.elapsed_s > row.resumed_at_s


def ended(site, path):
    return site.row_once(path, lambda _: False)


def kill(worker):
    worker.process.kill()
    worker.process.wait()


@contextmanager
def frozen(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


def test_a_killed_workers_run_resumes_elsewhere_from_its_saved_plan_for_the_time_that_is_left(site):
    workers = [site.start_worker(), site.start_worker()]
    site.wait_for_workers(2)
    path = site.caller.solve(STOPS, time_limit_s=HOUR)
    row = site.row_once(path, is_searching)
    victim, heir = workers if workers[0].has(row) else reversed(workers)
    kill(victim)
    # As if it had run for all of its hour. With its figures gone, only a search that starts from the plan can keep it.
    (saved,) = site.query(
        "UPDATE runs_run SET elapsed_s = %s, figures = NULL WHERE id = %s RETURNING plan, iterations", HOUR, row.id
    )
    done = ended(site, path)
    assert (done.status, done.attempt, done.crashes, heir.has(done)) == ("finished", 2, 1, True)
    assert done.figures["cost"] <= json.loads(saved.plan)["objective"] + 1e-6
    assert (done.elapsed_s > HOUR, done.iterations >= saved.iterations) == (True, True)
    assert f"Run {row.id} lost its worker {row.worker}, and is queued again." in heir.log.read_text()


def test_a_worker_that_is_told_to_end_hands_its_run_back_and_is_healthy_no_more(site):
    worker = site.start_worker()
    path = site.caller.solve(STOPS, time_limit_s=HOUR)
    name = site.row_once(path, is_searching).worker
    assert name in commands.succeed("worker", "--check", **site.variables)
    worker.process.terminate()
    assert worker.process.wait(120) == 0
    row = site.row(path)
    assert (row.status, row.crashes, row.figures["served"]) == ("queued", 0, 60)
    assert "No worker of this machine" in commands.refusal("worker", "--check", **site.variables)


def test_runs_outlast_a_redis_that_is_emptied_restarted_down_or_frozen(site):
    paths = [site.caller.solve(FILES, iterations=10)]
    with site.redis.client() as client:
        client.flushall()
    worker = site.start_worker()
    assert ended(site, paths[0]).status == "finished"

    site.redis.stop()
    paths += [site.caller.solve(FILES, iterations=10) for _ in range(2)]
    assert [site.caller.get(path)["status"] for path in paths[1:]] == ["queued", "queued"]
    site.redis.start()
    assert [ended(site, path).status for path in paths] == ["finished"] * 3

    with frozen(site.redis.process):
        paths.append(site.caller.solve(FILES, iterations=10, searches=20))
    assert ended(site, paths[-1]).status == "finished"
    assert site.web.log.read_text().count("could not be handed to a worker yet") == 3, "one try for each press"
    assert ([site.row(path).attempt for path in paths[:3]], worker.process.poll()) == ([1, 1, 1], None)


def test_a_message_delivered_twice_is_carried_out_once(site):
    workers = [site.start_worker(), site.start_worker()]
    site.wait_for_workers(2)
    with site.redis.client() as client:
        with frozen(workers[0].process), frozen(workers[1].process):
            client.client_kill_filter(_type="normal", skipme=True)  # or Redis would hand it to one that was listening
            path = site.caller.solve(STOPS, time_limit_s=2)
            client.lpush("celery", client.lindex("celery", 0))
        done = ended(site, path)
        eventually(lambda: not client.llen("celery"))
    site.workers.close()
    logs = "".join(worker.log.read_text() for worker in workers)
    assert (done.status, site.row(path), logs.count(f"Run {done.id} is claimed")) == ("finished", done, 1)


def test_a_run_that_kills_its_worker_every_time_fails_and_the_one_beside_it_goes_on(site):
    culprit, innocent = (site.caller.solve(STOPS, time_limit_s=HOUR) for _ in range(2))
    worker = site.start_worker(2)
    for attempt in (1, 2, 3):
        for path in (culprit, innocent) if attempt < 3 else (culprit,):
            assert worker.has(site.row_once(path, lambda row, now=attempt: row.attempt == now and is_searching(row)))
        kill(worker)
        worker = site.start_worker(2)
    assert (ended(site, culprit).status, site.row(culprit).figures["served"]) == ("failed", 60)
    assert "The worker was lost 3 times" in site.caller.get(culprit)["error"]
    spared = site.row_once(innocent, lambda row: worker.has(row) and is_searching(row))
    assert (spared.status, spared.crashes) == ("running", 2)


def test_a_search_goes_on_through_a_restart_of_postgresql(site):
    worker = site.start_worker()
    path = site.caller.solve(STOPS, time_limit_s=HOUR)
    before = site.row_once(path, is_searching)
    site.postgres.stop()
    time.sleep(QUIET_S + 1)
    site.postgres.start()
    after = site.row_once(path, lambda row: row.elapsed_s > before.elapsed_s + 2 * QUIET_S or row.attempt > 1)
    assert (after.status, after.attempt, after.crashes) == ("running", 1, 0)
    site.caller.post(path + "stop/")
    assert (ended(site, path).status, site.row(path).attempt) == ("stopped", 1)
    assert ended(site, site.caller.solve(FILES, iterations=10)).status == "finished"
    assert "Traceback" not in worker.log.read_text()


def test_a_run_fans_out_over_two_workers_and_makes_room_for_another_team(site):
    commands.succeed("account", "rival", typed=PASSWORD + "\n", **site.variables)
    rival = Caller(site.web).sign_in("rival", PASSWORD)
    for _ in range(2):
        site.start_worker(VOLTPLAN_TURN_S="1")
    path = site.caller.solve(STOPS, time_limit_s=HOUR, searches=2)

    def searching_parts():
        parts = site.query("SELECT * FROM runs_part WHERE run_id = %s", site.row(path).id)
        return all(part.status == "running" and part.elapsed_s > part.resumed_at_s for part in parts) and parts

    assert len({part.worker for part in eventually(searching_parts)}) == 2
    assert rival.wait_for(rival.solve(FILES, iterations=200), "finished_at")["figures"]["cost"] == pytest.approx(160)
    assert sorted((part.attempt, part.crashes) for part in eventually(searching_parts)) == [(1, 0), (2, 0)]
    site.caller.post(path + "stop/")
    run = site.caller.wait_for(path, "finished_at")
    assert (run["status"], run["figures"]["served"]) == ("stopped", 60)
