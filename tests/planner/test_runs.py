"""Runs, carried out by the real solver in the test's own process. test_serve.py does it through a real worker."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

import solver
from planner.runs import queue
from planner.runs.attempt import Attempt
from planner.runs.execution import execute
from planner.runs.models import Phase, Run, Snapshot, Worker
from solver.formats import plan_from_dict, read_files
from solver.plan import Plan, Unserved
from solver.progress import Progress
from tests.planner.conftest import refusing_broker
from tests.planner.samples import FILES, encoded, many_stops, uploads

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]

LONG_AGO = timezone.now() - timedelta(hours=1)


@pytest.fixture
def run(owner, scenario):
    """The id of a queued run."""
    return owner.post(scenario + "runs/", {"time_limit_s": 0.5}, format="json").json()["id"]


def get(client, run, path=""):
    return client.get(f"/api/v1/runs/{run}/{path}")


def state(run):
    return Run.objects.get(pk=run)


def claim(run, phase=Phase.SEARCHING):
    return Attempt.claim(run, "worker", phase)


def deliver(run):
    """Carry out a run on a thread other than the test's."""
    try:
        execute(run, "worker")
    finally:
        connection.close()


def go_quiet(run):
    Run.objects.filter(pk=run).update(heartbeat_at=LONG_AGO)
    queue.sweep()


def test_solve_queues_a_run_whose_message_is_only_its_id(owner, scenario, run, messages):
    body = get(owner, run).json()
    assert (body["status"], body["phase"], body["plan_version"], body["figures"]) == ("queued", "waiting", 0, None)
    assert body["options"] == {"time_limit_s": 0.5, "charging": "partial", "seed": 1, "threads": 1}
    assert owner.get(scenario).json()["latest_run"] == body
    assert messages() == [[run]]
    assert get(owner, run, "plan/").json() == {"detail": "This run has no plan yet."}


@pytest.mark.parametrize(
    "options",
    [{"time_limit_s": 0}, {"time_limit_s": "nan"}, {"threads": 0, "seed": -1}, {"charging": "some"}, {"time_limit": 5}],
)
def test_bad_options_are_named_and_no_run_is_made(owner, scenario, options):
    faults = owner.post(scenario + "runs/", options, format="json").json()["faults"]
    assert {fault["column"] for fault in faults} == set(options)
    assert not Run.objects.exists()


def test_a_run_ends_with_a_plan_file_that_the_checker_accepts(owner, run):
    execute(run, "worker")
    body = get(owner, run).json()
    assert (body["status"], body["phase"], body["progress"]) == ("finished", "done", 1)
    assert body["figures"] == pytest.approx({"cost": 160, "km": 60, "vehicles": 1, "served": 2, "unserved": 1})
    response = get(owner, run, "plan/")
    assert response["Content-Disposition"] == f'attachment; filename="monday-plan-{run}.json"'
    assert solver.check(read_files(encoded(FILES)), plan_from_dict(response.json())).ok


def test_the_details_join_the_plan_with_the_tables(owner, run):
    execute(run, "worker")
    details = get(owner, run, "plan/details/").json()
    (route,) = details["routes"]
    assert (route["label"], route["battery_kwh"], route["reserve_kwh"]) == ("Small van", 25, 2.5)
    assert route["loads"] == [{"thing": "kg", "amount": 30, "capacity": 100}]
    worked_out = {"cost": 160, "km": 60, "drive_min": 60, "service_min": 10, "used_kwh": 30, "served": 2}
    for figures in (route, details["totals"]):
        assert {name: figures[name] for name in worked_out} == pytest.approx(worked_out)
        assert figures["charged_kwh"] >= 7.5 - 1e-6
        assert figures["charge_min"] == pytest.approx(2 * figures["charged_kwh"])
    near = route["stops"][1]
    assert (near["name"], near["x"], near["latest_min"], near["arrive_kwh"]) == ("Bäckerei", 10, 495, 20)
    assert [(left["name"], left["x"], left["cause"]) for left in details["unserved"]] == [("Island", 500, "range")]
    assert details["warnings"] == [{"kind": "unserved", "message": "1 of 3 requests is not served."}]
    assert details["sites"][0]["charged_kwh"] == pytest.approx(route["charged_kwh"])


def test_the_charging_option_overrides_the_scenario(owner, scenario):
    run = owner.post(scenario + "runs/", {"time_limit_s": 0.5, "charging": "full"}, format="json").json()["id"]
    execute(run, "worker")
    stops = get(owner, run, "plan/details/").json()["routes"][0]["stops"]
    assert {stop["depart_kwh"] for stop in stops if stop["kind"] == "charge"} == {25}


def test_a_plan_stays_as_it_was_when_its_scenario_changes(owner, scenario, run):
    owner.post(scenario + "uploads/", {"files": uploads({"requests.csv": "id,x,y\nother,1,1\n"})})
    execute(run, "worker")
    details = get(owner, run, "plan/details/").json()
    owner.patch(scenario + "tables/settings/speed_kmh/", {"cells": {"value": "5"}}, format="json")
    assert get(owner, run, "plan/details/").json() == details
    assert (details["totals"]["served"], details["totals"]["km"]) == (2, pytest.approx(60))
    assert get(owner, run).json()["scenario_changed"]


def test_a_message_delivered_twice_at_once_is_carried_out_once(run):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(deliver, [run, run]))
    done = Run.objects.values().get()
    assert (done["status"], done["attempt"]) == ("finished", 1)
    execute(run, "late")
    assert Run.objects.values().get() == done


def test_stop_ends_a_queued_run_before_it_begins(owner, run):
    assert owner.post(f"/api/v1/runs/{run}/stop/").json()["status"] == "stopped"
    execute(run, "worker")
    assert (state(run).status, state(run).attempt) == ("stopped", 0)


def test_stop_does_not_wait_for_the_kernels_to_compile(owner, run):
    attempt = claim(run, Phase.COMPILING)
    assert owner.post(f"/api/v1/runs/{run}/stop/").json()["status"] == "stopped"
    assert not attempt.beat(Progress(phase="searching"))
    assert state(run).phase == "done"


def test_stop_leaves_a_finished_run_as_it_is(owner, run):
    claim(run).finish(stopped=False)
    before = get(owner, run).json()
    assert owner.post(f"/api/v1/runs/{run}/stop/").json() == before


def test_deleting_a_run_ends_its_search(owner, scenario):
    owner.post(scenario + "uploads/", {"files": uploads(many_stops(60))})
    run = owner.post(scenario + "runs/", {"time_limit_s": 600}, format="json").json()["id"]
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(deliver, run)
        while not state(run).plan and not search.done():
            time.sleep(0.05)
        assert owner.delete(f"/api/v1/runs/{run}/").status_code == 204
        search.result(timeout=300)
    assert not Run.objects.exists()
    assert not Snapshot.objects.exists()


def test_a_run_that_cannot_be_read_fails_with_the_reason(owner, run):
    snapshot = Snapshot.objects.get()
    snapshot.tables["vehicles"][0]["depot"] = "nowhere"
    snapshot.save()
    execute(run, "worker")
    body = get(owner, run).json()
    assert body["status"] == "failed"
    assert "nowhere" in body["error"]


def test_an_unforeseen_error_fails_the_run_without_a_traceback(run):
    Run.objects.update(options={"from_a_later_version": 1})
    execute(run, "worker")
    assert state(run).status == "failed"
    assert "from_a_later_version" in state(run).error
    assert "Traceback" not in state(run).error


def test_a_quiet_run_is_sent_again_and_its_first_worker_can_write_no_more(run, messages):
    first = claim(run)
    messages()
    queue.sweep()
    assert (state(run).status, messages()) == ("running", [])
    go_quiet(run)
    assert (state(run).status, messages()) == ("queued", [[run]])

    second = claim(run)
    assert not first.beat(Progress(phase="searching", fraction=0.9))
    first.offer(read_files(encoded(FILES)), serving_nobody())
    first.fail("Too late.")
    assert (state(run).status, state(run).progress, state(run).plan) == ("running", 0, "")
    assert second.beat(None)


def serving_nobody():
    return Plan(objective=0, routes=[], unserved=[Unserved(id=id, reason="None.") for id in ("near", "far", "lost")])


def test_the_version_rises_only_with_a_better_plan_even_across_attempts(run):
    problem = read_files(encoded(FILES))
    good = solver.solve(problem, solver.Options(iterations=200))
    first = claim(run)
    for plan in (serving_nobody(), good, good):
        first.offer(problem, plan)
    go_quiet(run)
    claim(run).offer(problem, serving_nobody())
    assert (state(run).plan_version, json.loads(state(run).plan)["objective"]) == (2, pytest.approx(160))


def test_a_run_that_loses_three_workers_fails_with_a_reason(run):
    statuses = []
    for _ in range(3):
        claim(run)
        go_quiet(run)
        statuses.append(state(run).status)
    assert statuses == ["queued", "queued", "failed"]
    assert "lost 3 times" in state(run).error


def test_orderly_shutdowns_do_not_count_against_a_run(run):
    for _ in range(4):
        claim(run)
        queue.requeue(Run.objects.all(), crashed=False)
    assert (state(run).status, state(run).crashes) == ("queued", 0)


def test_a_quiet_run_that_was_told_to_stop_is_not_started_again(run):
    claim(run)
    queue.stop(run)
    go_quiet(run)
    assert state(run).status == "stopped"


def test_a_dropped_message_is_sent_again_once_a_worker_has_room(owner, scenario, run, messages):
    Worker.objects.announce("worker", 1, compiled=True)
    busy = claim(owner.post(scenario + "runs/").json()["id"])
    messages()
    Run.objects.update(sent_at=LONG_AGO)
    queue.sweep()
    assert messages() == []
    busy.finish(stopped=False)
    queue.sweep()
    queue.sweep()
    assert messages() == [[run]]


def test_a_run_is_kept_when_the_broker_refuses_its_message(owner, scenario, messages):
    with refusing_broker():
        response = owner.post(scenario + "runs/")
    assert (response.status_code, messages()) == (201, [])
    Worker.objects.announce("worker", 1, compiled=True)
    Run.objects.update(sent_at=LONG_AGO)
    queue.sweep()
    assert messages() == [[response.json()["id"]]]


def test_the_status_says_whether_a_worker_was_seen_lately(owner):
    Worker.objects.announce("worker", 1, compiled=True)
    assert owner.get("/api/v1/status/").json() == {"kernels": "ready", "worker_alive": True}
    Worker.objects.update(seen_at=LONG_AGO)
    assert not owner.get("/api/v1/status/").json()["worker_alive"]
