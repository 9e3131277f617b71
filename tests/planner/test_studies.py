"""Studies, carried out by the real solver from the real broker's messages. The browser tests use a real worker."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

import solver
from planner.runs import queue
from planner.runs.models import Phase, Run, Worker
from planner.siting.execution import StepClaim, execute
from planner.siting.models import Snapshot, Step, Study
from solver.formats import plan_from_dict
from solver.siting.document import study_to_dict
from tests.planner.caller import eventually
from tests.planner.samples import uploads
from tests.solver.siting.valley import csv_files, valley

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]

PROBLEM = valley({"Ash": 40, "Birch": 45})
CASES = 3 + 4
LONG_AGO = timezone.now() - timedelta(hours=1)


@pytest.fixture
def joint_venture(owner):
    """The URL of the scenario."""
    made = owner.post("/api/v1/scenarios/", {"name": 'Tal "Süd"; 1', "files": uploads(csv_files(PROBLEM))})
    return f"/api/v1/scenarios/{made.json()['id']}/"


@pytest.fixture
def start(owner, joint_venture):
    """Starts a study, and gives its URL."""

    def started(**options):
        response = owner.post(joint_venture + "studies/", {"iterations": 20} | options, format="json")
        assert response.status_code == 201, response.json()
        return f"/api/v1/studies/{response.json()['id']}/"

    return started


def deliver(step):
    """Carry out a step on a thread other than the test's."""
    try:
        execute(step, "worker")
    finally:
        connection.close()


def work(messages, copies=1):
    """Be two workers, until no message is left."""
    with ThreadPoolExecutor(2) as pool:
        while waiting := messages():
            list(pool.map(deliver, [step for (step,) in waiting for _ in range(copies)]))


def test_each_search_of_a_round_is_a_task_whose_message_is_only_its_id(owner, start, messages):
    url = start()
    steps = list(Step.objects.values_list("pk", flat=True))
    assert (len(steps), messages()) == (CASES, [[step] for step in steps])
    assert (owner.get(url).json()["status"], owner.get(url).json()["steps_planned"]) == ("queued", 2 * CASES + 1)
    assert owner.get(url + "report/").json() == {"detail": "This study has no report yet."}

    for step in steps[1:]:
        execute(step, "worker")
    body = owner.get(url).json()
    assert (body["status"], body["steps_done"], messages()) == ("running", CASES - 1, [])
    assert body["progress"] == pytest.approx((CASES - 1) / (2 * CASES + 1))
    execute(steps[0], "worker")
    assert len(messages()) == CASES


def test_workers_make_the_librarys_study_of_the_tables_as_they_were_though_messages_come_twice(
    owner, joint_venture, start, messages
):
    url = start(seed=3, forced_shut=["west"])
    owner.patch(joint_venture + "tables/settings/speed_kmh/", {"cells": {"value": "5"}}, format="json")
    work(messages, copies=2)
    body = owner.get(url).json()
    assert (body["status"], body["progress"], body["scenario_changed"]) == ("finished", 1, True)
    assert list(Step.objects.values_list("attempt", "plan")) == [(1, "")] * (2 * CASES + 1)
    expected = solver.study(PROBLEM, solver.StudyOptions(iterations=20, seed=3, forced_shut=["west"]))
    rounded = {"parse_float": lambda text: round(float(text), 3)}
    assert json.loads(owner.get(url + "report/").content, **rounded) == json.loads(
        json.dumps(study_to_dict(PROBLEM, expected)), **rounded
    )


def test_a_finished_study_has_a_spreadsheet_and_its_joint_plan_as_a_run(owner, start, messages):
    url = start(forced_open={"hill": "slow"})
    work(messages)
    body = owner.get(url).json()
    sheet = owner.get(url + "report/csv/")
    assert sheet["Content-Disposition"] == f'attachment; filename="tal-sud-1-study-{body["id"]}.csv"'
    assert sheet.content.decode("utf-8-sig").startswith("Summary")

    run = f"/api/v1/runs/{body['run']}/"
    assert solver.check(PROBLEM, plan_from_dict(owner.get(run + "plan/").json())).ok
    assert owner.get(run + "plan/details/").json()["totals"]["cost"] == pytest.approx(207.5 + 10)
    assert owner.delete(run).status_code == 204
    assert (owner.get(url).json()["run"], owner.get(url + "report/").json()["cost"]) == (None, body["figures"]["cost"])


@pytest.mark.parametrize(
    "options",
    [{"time_limit_s": "nan"}, {"threads": 2}, {"forced_open": {"north": None}}, {"forced_shut": "east"}],
)
def test_bad_options_are_named_and_no_study_is_made(owner, joint_venture, options):
    faults = owner.post(joint_venture + "studies/", options, format="json").json()["faults"]
    assert ([fault["column"] for fault in faults], Study.objects.exists()) == (list(options), False)


def test_a_scenario_without_companies_or_candidates_is_refused_and_offers_no_study(owner, scenario, joint_venture):
    faults = owner.post(scenario + "studies/").json()["faults"]
    assert [(fault["table"], fault["column"]) for fault in faults] == [("requests", "company"), ("sites", "candidates")]
    offered = [b"New study" in owner.get(f"{url[7:]}studies/").content for url in (scenario, joint_venture)]
    assert offered == [False, True]


@pytest.mark.parametrize("ending", ["stop", "delete"])
def test_stopping_or_deleting_a_study_ends_its_searches_and_starts_no_more(owner, start, messages, ending):
    url = start(iterations=10**9)
    (first,), *rest = messages()
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(deliver, first)
        eventually(lambda: Step.objects.get(pk=first).iterations or search.done())
        if ending == "stop":
            assert owner.post(url + "stop/").json()["status"] == "stopped"
        else:
            assert owner.delete(url).status_code == 204
        search.result(timeout=300)
    for (step,) in rest:
        execute(step, "worker")
    assert (messages(), Step.objects.filter(attempt__gt=0).exclude(pk=first).count()) == ([], 0)
    assert owner.get(url + "report/").status_code == 404


def test_a_step_whose_worker_is_lost_is_sent_again_and_the_study_finishes(owner, start, messages):
    url = start()
    lost = StepClaim.claim(Step.objects.first().pk, "lost", Phase.SEARCHING)
    work(messages)
    assert owner.get(url).json()["status"] == "running"
    Step.objects.update(heartbeat_at=LONG_AGO)
    queue.sweep()
    work(messages)
    lost.fail("Too late.")
    assert (owner.get(url).json()["status"], owner.get(url).json()["error"], Run.objects.count()) == ("finished", "", 1)


def test_lost_messages_are_sent_again_only_as_fast_as_workers_have_room(start, messages):
    start()
    sent = messages()
    Worker.objects.announce("worker", 2, compiled=True)
    Step.objects.update(sent_at=LONG_AGO)
    queue.sweep()
    assert messages() == sent[:2]
    queue.sweep()
    assert messages() == sent[2:4]


def test_a_step_that_keeps_losing_its_worker_fails_the_study_and_the_others_are_spared(owner, start, messages):
    url = start()
    for _ in range(3):
        StepClaim.claim(Step.objects.first().pk, "lost", Phase.SEARCHING)
        queue.requeue(Step.objects.all(), crashed=True)
    work(messages)
    body = owner.get(url).json()
    assert (body["status"], body["phase"], body["steps_done"]) == ("failed", "done", 0)
    assert "lost 3 times" in body["error"]
    assert set(Step.objects.values_list("status", flat=True)) == {"failed", "stopped"}


def test_a_study_that_cannot_be_read_fails_with_the_reason(owner, start, messages):
    url = start()
    snapshot = Snapshot.objects.get()
    snapshot.tables["vehicles"][0]["depot"] = "nowhere"
    snapshot.save()
    work(messages)
    assert owner.get(url).json()["status"] == "failed"
    assert "nowhere" in owner.get(url).json()["error"]


def test_listing_studies_takes_no_more_queries_for_more_of_them(owner, start, django_assert_max_num_queries):
    for _ in range(6):
        start()
    with django_assert_max_num_queries(5):
        assert owner.get("/api/v1/studies/").json()["count"] == 6


def test_studies_go_with_their_scenario(owner, joint_venture, start, messages):
    start(iterations=0)
    work(messages)
    assert owner.delete(joint_venture).status_code == 204
    assert not any(model.objects.exists() for model in (Study, Step, Snapshot, Run))
