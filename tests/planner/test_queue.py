"""Fair shares, resuming, fanning out and the limits on runs, in the test's own process.

tests/operations does the same with real workers and real faults.
"""

import json
import logging
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

import solver
from planner.runs import fairness, queue
from planner.runs.attempt import Attempt, PartAttempt
from planner.runs.execution import execute, execute_part
from planner.runs.models import Part, Phase, Run, Worker
from planner.runs.taking import take_jobs
from planner.siting import execution as steps
from planner.siting.models import Step
from solver.formats import read_files
from solver.progress import Progress
from tests.planner.caller import eventually
from tests.planner.samples import encoded, many_stops, uploads
from tests.solver.siting.valley import csv_files, valley

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]

STOPS = many_stops(60)
VENTURE = csv_files(valley({"Ash": 40, "Birch": 45}))
HOUR = 3600


class Team:
    def __init__(self, client, files=STOPS):
        self.client = client
        self.scenario = client.post("/api/v1/scenarios/", {"files": uploads(files)}).json()["id"]

    def post(self, what, **options):
        return self.client.post(f"/api/v1/scenarios/{self.scenario}/{what}/", options, format="json")

    def solve(self, **options):
        return self.post("runs", **options).json()["id"]

    def run(self, run):
        return self.client.get(f"/api/v1/runs/{run}/").json()


@pytest.fixture
def ours(owner):
    return Team(owner)


@pytest.fixture
def theirs(outsider):
    return Team(outsider)


def claim_next(worker="worker"):
    job = fairness.next_for(worker)
    return {Run: Attempt, Part: PartAttempt, Step: steps.StepClaim}[job.kind].claim(job.job_id, worker, Phase.SEARCHING)


def searched(claim, seconds, of=HOUR):
    """Whether it may go on, once it has searched for so long and the queue has been swept."""
    claim.beat(Progress(phase="searching", elapsed_s=seconds, fraction=seconds / of))
    queue.sweep()
    return claim.beat(None)


def with_places(count):
    Worker.objects.announce("worker", count, compiled=True)


def apart(function, *arguments):
    """For a thread other than the test's."""
    try:
        function(*arguments)
    finally:
        connection.close()


def plan_of(iterations, **options):
    return solver.solve(read_files(encoded(STOPS)), solver.Options(iterations=iterations, **options))


def test_teams_take_turns_at_one_place_whoever_queued_first(ours, theirs):
    pile, late = [ours.solve() for _ in range(4)], [theirs.solve() for _ in range(2)]
    order = []
    for _ in range(6):
        claim = claim_next()
        claim.finish(stopped=False)
        order.append(claim.job_id)
    assert order == [pile[0], late[0], pile[1], late[1], pile[2], pile[3]]


def test_a_free_place_goes_to_the_team_that_holds_fewest_of_any_kind(owner, theirs):
    Team(owner, VENTURE).post("studies")
    assert [claim_next().model, claim_next().model] == [Step, Step]
    late = [theirs.solve() for _ in range(2)]
    assert [str(claim_next()), str(claim_next())] == [f"Run {run}" for run in late]


def test_a_solve_does_not_wait_for_the_round_of_the_teams_own_study(owner):
    team = Team(owner, VENTURE)
    team.post("studies")
    claim_next().fail("Any end frees the place.")
    run = team.solve()
    assert Step.objects.filter(status="queued").exists()
    assert str(claim_next()) == f"Run {run}"


def test_one_of_a_teams_two_searches_gives_way_to_another_team_after_a_turn(ours, theirs):
    with_places(2)
    for _ in range(3):
        ours.solve()
    first, second = claim_next(), claim_next()
    assert searched(first, 100), "its own team's next run has no claim on the place"
    waiting = theirs.solve()
    assert [searched(first, 29), searched(second, 29)] == [True, True]
    assert [searched(second, 31), searched(first, 31)] == [False, True]
    second.break_off()
    assert claim_next().job_id == waiting
    assert searched(first, 1000), "one place each is fair"
    assert (ours.run(second.job_id)["status"], Run.objects.get(pk=second.job_id).crashes) == ("queued", 0)


def test_nobody_gives_way_while_a_place_is_idle_or_just_before_the_end(ours, theirs):
    with_places(2)
    ours.solve()
    held = claim_next()
    theirs.solve()
    assert searched(held, 100)
    with_places(1)
    assert [searched(held, 100, of=120), searched(held, 100)] == [True, False]


def test_long_runs_that_share_one_place_swap_ever_more_seldom(ours, theirs):
    with_places(1)
    runs = [ours.solve(), theirs.solve()]
    first = claim_next()
    assert not searched(first, 100)
    first.break_off()
    second = claim_next()
    assert [second.job_id, searched(second, 99), searched(second, 101)] == [runs[1], True, False]
    second.break_off()
    again = claim_next()
    assert [again.job_id, searched(again, 200), searched(again, 202)] == [runs[0], True, False]


def test_a_job_on_its_last_chance_shares_no_worker_with_another_suspect(ours):
    culprit, innocent, fresh = (ours.solve() for _ in range(3))
    Run.objects.exclude(pk=fresh).update(crashes=2)
    assert [claim_next().job_id, claim_next().job_id] == [culprit, fresh]
    assert (fairness.next_for("worker"), Attempt.claim(innocent, "worker", Phase.SEARCHING)) == (None, None)
    assert claim_next("another").job_id == innocent


def test_a_worker_whose_clock_is_an_hour_fast_takes_nobody_for_lost(ours, monkeypatch):
    with_places(1)
    ours.solve()
    held, later = claim_next(), timezone.now() + timedelta(hours=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert (searched(held, 1), Worker.objects.places()) == (True, 1)


def test_sweeps_at_once_count_one_crash(ours):
    ours.solve()
    claim_next().held.update(heartbeat_at=timezone.now() - timedelta(hours=1))
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(apart, [queue.sweep] * 4))
    assert Run.objects.values_list("status", "crashes").get() == ("queued", 1)


@pytest.fixture
def searches(monkeypatch):
    """The options and starts of each search that a job begins."""
    begun, solve = [], solver.solve

    def watched(problem, options, *arguments, starts=(), **keywords):
        begun.append((options, starts))
        return solve(problem, options, *arguments, starts=starts, **keywords)

    for module in (solver, steps):
        monkeypatch.setattr(module, "solve", watched)
    return begun


@pytest.mark.parametrize(
    ("asked", "left"),
    [
        ({"time_limit_s": 6}, (0.25, None)),
        ({}, (0.25, None)),  # 60 requests get 6 s
        ({"iterations": 600, "threads": 2}, (None, 100)),
    ],
)
def test_a_run_resumes_from_its_saved_plan_with_what_it_has_left(ours, searches, asked, left):
    run, saved = ours.solve(**asked), plan_of(50)
    lost = claim_next()
    lost.offer(read_files(encoded(STOPS)), saved)
    lost.beat(Progress(phase="searching", fraction=0.9, elapsed_s=5.75, iterations=1000))
    queue.requeue(lost.held, crashed=True)
    assert ours.run(run)["progress"] == 0.9
    execute(run, "worker")
    options, (start,) = searches[-1]
    assert ((options.time_limit_s, options.iterations), start.routes) == (left, saved.routes)
    body = ours.run(run)
    assert (body["status"], body["elapsed_s"] > 5.75, body["iterations"] >= 1000) == ("finished", True, True)
    assert body["figures"]["cost"] <= saved.objective + 1e-6


def interrupt(carry_out, job, row):
    """Carry a job out until it has saved a plan, and have it give way."""
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(apart, carry_out, job, "worker")
        eventually(lambda: row.exclude(plan="").filter(elapsed_s__gt=0).update(give_way=True) or search.done())
        search.result()
    assert row.get().status == "queued"
    return json.loads(row.get().plan)


def test_a_free_replan_resumes_with_its_locked_route(ours):
    execute(earlier := ours.solve(iterations=0), "worker")
    locked = json.loads(Run.objects.get().plan)["routes"][3]["stops"]
    asked = {"locked": [3], "freely": True, "time_limit_s": HOUR}
    run = ours.client.post(f"/api/v1/runs/{earlier}/replan/", asked, format="json").json()["id"]
    row = Run.objects.filter(pk=run)
    saved = interrupt(execute, run, row)
    row.update(elapsed_s=HOUR)
    execute(run, "worker")
    plan, origin = json.loads(row.get().plan), row.get().origin
    assert (row.get().status, origin["run"], plan["options"]["time_limit_s"]) == ("finished", earlier, HOUR)
    assert [plan["routes"][index]["stops"] for index in origin["locked"]] == [locked]
    assert plan["objective"] <= saved["objective"] + 1e-6


def test_a_studys_search_gives_way_and_resumes(owner, searches):
    Team(owner, VENTURE).post("studies", time_limit_s=2 * HOUR)
    step = Step.objects.first().pk
    row = Step.objects.filter(pk=step)
    saved = interrupt(steps.execute, step, row)
    row.update(elapsed_s=HOUR - 0.25)
    steps.execute(step, "worker")
    options, (start,) = searches[-1]
    assert (row.get().status, options.time_limit_s, start.objective) == ("finished", 0.25, saved["objective"])


def test_a_run_that_fans_out_keeps_the_best_plan_of_its_seeds(ours, messages):
    run = ours.solve(searches=3, seed=5, iterations=20)
    assert (len(messages()), Attempt.claim(run, "worker", Phase.SEARCHING)) == (3, None)
    take_jobs("worker")
    costs = {seed: plan_of(20, seed=seed).objective for seed in (5, 6, 7)}
    body, plan = ours.run(run), json.loads(Run.objects.get().plan)
    assert len(set(costs.values())) > 1
    assert (body["status"], body["searches"], body["progress"], body["error"]) == ("finished", 3, 1, "")
    assert plan["objective"] == pytest.approx(min(costs.values())) == costs[plan["options"]["seed"]]


def test_a_run_shows_the_progress_of_its_parts_and_stop_ends_them_all(ours):
    run = ours.solve(searches=4)
    first, second = claim_next(), claim_next()
    first.beat(Progress(phase="searching", fraction=0.5, elapsed_s=5, iterations=50))
    second.beat(Progress(phase="searching", fraction=0.25, elapsed_s=2, iterations=20))
    shown = [ours.run(run)[name] for name in ("status", "phase", "progress", "elapsed_s", "iterations")]
    assert shown == ["running", "searching", 0.75 / 4, 5, 70]
    assert ours.client.post(f"/api/v1/runs/{run}/stop/").json()["status"] == "running"
    assert (first.beat(None), second.beat(None), fairness.next_for("worker")) == (False, False, None)
    first.finish(stopped=True)
    queue.requeue(second.held, crashed=True)
    queue.sweep()
    assert ours.run(run)["status"] == "stopped"


def test_a_worse_plan_never_overwrites_the_one_that_another_part_stored_meanwhile(ours):
    run, problem = ours.solve(searches=2), read_files(encoded(STOPS))
    slow, quick, worse, better = claim_next(), claim_next(), plan_of(0), plan_of(2000)
    slow.offer(problem, worse, draw=lambda _: quick.offer(problem, better))
    assert ours.run(run)["figures"]["cost"] == pytest.approx(better.objective) != worse.objective


@pytest.mark.parametrize(
    ("failing", "ending"), [(1, ("finished", "1 of 2 searches failed. No memory.")), (2, ("failed", "No memory."))]
)
def test_a_run_fails_only_if_all_its_parts_do(ours, failing, ending):
    run = ours.solve(searches=2, iterations=10)
    for _ in range(failing):
        claim_next().fail("No memory.")
    take_jobs("worker")
    queue.sweep()
    assert (ours.run(run)["status"], ours.run(run)["error"]) == ending


def test_deleting_a_run_ends_its_parts(ours):
    run = ours.solve(searches=2, time_limit_s=HOUR)
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(apart, execute_part, Part.all().first().pk, "worker")
        eventually(lambda: ours.run(run)["plan_version"] or search.done())
        assert ours.client.delete(f"/api/v1/runs/{run}/").status_code == 204
        search.result()
    assert not Part.all().exists()


@pytest.mark.parametrize(
    ("option", "variable"),
    [
        ("time_limit_s", "VOLTPLAN_MAX_TIME_LIMIT_S"),
        ("iterations", "VOLTPLAN_MAX_ITERATIONS"),
        ("threads", "VOLTPLAN_MAX_THREADS"),
        ("searches", "VOLTPLAN_MAX_SEARCHES"),
    ],
)
def test_an_option_past_its_limit_is_refused_with_the_limit(ours, monkeypatch, option, variable):
    monkeypatch.setenv(variable, "3")
    (fault,) = ours.post("runs", **{option: 4}).json()["faults"]
    assert (fault["column"], "at most 3" in fault["text"], variable in fault["text"]) == (option, True, True)
    monkeypatch.setenv(variable, "4")
    assert ours.post("runs", **{option: 4}).status_code == 201


def test_a_full_queue_refuses_every_kind_of_job_but_only_of_that_team(owner, theirs, monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_QUEUED", "3")
    team = Team(owner, VENTURE)
    assert [team.post("studies").status_code, team.post("runs", searches=5).status_code] == [201, 201]
    last = team.solve()
    refusals = [team.post(what) for what in ("runs", "studies", "comparisons")]
    assert [refusal.status_code for refusal in refusals] == [429] * 3
    assert "has 3 runs, studies and comparisons under way" in refusals[0].json()["detail"]
    assert theirs.post("runs").status_code == 201
    queue.stop(last)
    assert team.post("runs").status_code == 201


def test_the_log_tells_what_becomes_of_a_job(ours, caplog):
    with caplog.at_level(logging.INFO, "planner"):
        run = ours.solve(iterations=1)
        queue.requeue(claim_next("lost").held, crashed=True)
        take_jobs("next")
    told = [message.removeprefix(f"Run {run} ") for message in caplog.messages if message.startswith("Run")]
    assert [message.partition(", after")[0] for message in told] == [
        "is queued.",
        "is claimed by lost, for attempt 1.",
        "lost its worker lost, and is queued again.",
        "is claimed by next, for attempt 2.",
        "is finished",
    ]
