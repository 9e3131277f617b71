"""Comparisons, carried out by the real solver. The browser test uses a real worker."""

import csv
import io
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

import solver
from planner.runs import queue
from planner.runs.models import MOST_CRASHES, Phase, Run
from planner.simulations import execution
from planner.simulations.execution import Turn, execute
from planner.simulations.models import DAY_COLUMNS, Comparison, SimulatedDay
from tests import town
from tests.planner.samples import uploads
from tests.planner.simulations.samples import DAYS, RIDES, SMALL

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]


def imported(owner, files):
    made = owner.post("/api/v1/scenarios/", {"name": 'Tal "Süd"; 1', "files": uploads(files)})
    return f"/api/v1/scenarios/{made.json()['id']}/"


@pytest.fixture
def rides(owner):
    return imported(owner, RIDES)


@pytest.fixture
def start(owner, rides):
    """Starts a comparison, and gives its URL."""

    def started(scenario=rides, **options):
        response = owner.post(scenario + "comparisons/", SMALL | options, format="json")
        assert response.status_code == 201, response.json()
        return f"/api/v1/comparisons/{response.json()['id']}/"

    return started


@pytest.fixture
def before_day(monkeypatch):
    """Takes what is to happen just before the worker's nth simulation; gives the list of all that it begins."""

    def arrange(number=0, happen=None):
        begun = []

        def simulate(problem, options, *arguments, **keywords):
            begun.append(options)
            if len(begun) == number:
                happen()
            return solver.simulate(problem, options, *arguments, **keywords)

        monkeypatch.setattr(execution, "simulate", simulate)
        return begun

    return arrange


def work():
    execute(Comparison.objects.last().pk, "worker")


def standing(owner, url):
    found = owner.get(url).json()
    return found["status"], found["days_done"]


def means(row, measure):
    return [cell[measure] and cell[measure]["mean"] for cell in row["policies"].values()]


def test_by_default_the_papers_seven_settings_are_queued_for_a_few_minutes(owner, rides, messages):
    made = owner.post(rides + "comparisons/").json()
    assert (made["status"], made["days_planned"], made["options"]["time_limit_s"]) == ("queued", 7 * 3 * 5, 2)
    assert messages() == [[made["id"]]]
    results = owner.get(f"/api/v1/comparisons/{made['id']}/results/").json()
    assert [[(row["dynamism"], row["lead_time_min"]) for row in table["rows"]] for table in results["tables"]] == [
        [(0.2, 60), (0.5, 60), (0.8, 60), (1, 60)],
        [(0.5, 10), (0.5, 45), (0.5, 60), (0.5, 90)],
    ]
    assert (results["policies"], results["verdict"]) == (["full", "minimal", "conservative"], None)


def test_the_tables_show_that_rides_need_notice(owner, start):
    url = start()
    work()
    assert (standing(owner, url), owner.get(url).json()["progress"]) == (("finished", DAYS), 1)
    results = owner.get(url + "results/").json()
    (by_dynamism,), (at_once, in_an_hour) = (table["rows"] for table in results["tables"])
    assert by_dynamism == in_an_hour
    assert (means(at_once, "acceptance"), means(at_once, "served_share")) == ([0, 0], [0, 0])
    assert (means(in_an_hour, "acceptance"), in_an_hour["seeds"]) == ([1, 1], 2)
    # Trips of their own take 30 and 50 km, where one trip for both takes 50.
    assert means(at_once, "value_of_information") == pytest.approx([1.6, 1.6])
    assert results["verdict"]["sentence"].startswith("No policy does best")
    assert 0 < results["answer_times"]["full"]["answer_median_ms"] <= results["answer_times"]["full"]["answer_max_ms"]


@pytest.mark.parametrize(("visits", "limit"), [(None, None), (2, 2), ("unlimited", float("inf"))])
def test_days_go_seed_by_seed_under_the_options_given(start, before_day, visits, limit):
    start(seed=7, lead_times_min=[], site_visits=visits)
    begun = before_day()
    work()
    assert begun == [
        solver.Options(iterations=20, seed=seed, charging=policy, site_visits=limit)
        for seed in (7, 8)
        for policy in ("full", "conservative")
    ]


def test_a_fixed_portion_is_compared_after_the_other_policies(owner, start, before_day):
    url = start(policies=["fixed:12.5", "full"], lead_times_min=[], seeds=1)
    begun = before_day()
    work()
    assert [options.charging for options in begun] == ["full", "fixed:12.5"]
    results = owner.get(url + "results/").json()
    assert results["policies"] == ["full", "fixed:12.5"]
    assert means(results["tables"][0]["rows"][0], "acceptance") == [1, 1]


@pytest.mark.parametrize("second", [["fixed:30", "fixed:40"], ["fixed:0"], ["fixed"], [None], [""], [30]])
def test_two_portions_or_one_that_is_none_start_no_comparison(owner, rides, second):
    response = owner.post(rides + "comparisons/", {"policies": ["full", *second]}, format="json")
    assert (response.status_code, response.json()["faults"][0]["column"]) == (400, "policies")
    assert not Comparison.objects.exists()


def test_the_scenarios_own_bookings_are_replayed_from_the_tables_as_they_were(owner, rides, start):
    url = start(use_booked_at=True, seeds=1)
    owner.post(rides + "uploads/", {"files": uploads({"requests.csv": "id,x,y\nparcel,1,0\n"})})
    work()
    days = owner.get(url + "days/").json()["results"]
    assert [(day["dynamism"], day["bookings"], day["accepted"], day["served"]) for day in days] == [(None, 1, 1, 2)] * 2
    assert owner.get(url).json()["scenario_changed"]


def test_both_spreadsheets_hold_the_figures_under_a_safe_name(owner, start):
    url = start()
    work()
    tables, days = (owner.get(f"{url}{part}/csv/") for part in ("results", "days"))
    assert tables["Content-Disposition"] == f'attachment; filename="tal-sud-1-comparison-{url.split("/")[-2]}.csv"'
    rows = list(csv.DictReader(io.StringIO(tables.text)))
    assert [(row["varies"], row["lead_time_min"], row["acceptance_mean"]) for row in rows[::2]] == [
        ("dynamism", "60.0", "1.0"),
        ("lead_time_min", "0.0", "0.0"),
        ("lead_time_min", "60.0", "1.0"),
    ]
    assert [row["accepted"] for row in csv.DictReader(io.StringIO(days.text))] == ["2", "2", "0", "0"] * 2
    assert set(owner.get(url + "days/").json()["results"][0]) == set(DAY_COLUMNS)


def test_after_each_of_many_crashes_it_resumes_with_the_day_that_was_lost(owner, start, before_day):
    def die():
        raise SystemExit

    url = start()
    for crash in range(1, MOST_CRASHES + 2):
        before_day(2, die)
        with pytest.raises(SystemExit):
            work()
        Comparison.objects.update(heartbeat_at=timezone.now() - timedelta(hours=1))
        queue.sweep()
        assert (standing(owner, url), owner.get(url).json()["progress"]) == (("queued", crash), crash / DAYS)
    begun = before_day()
    work()
    work()  # a message that comes twice
    assert (standing(owner, url), len(begun)) == (("finished", DAYS), DAYS - crash)
    assert list(SimulatedDay.objects.values_list("number", flat=True)) == list(range(DAYS))


def test_a_worker_that_was_taken_for_lost_stores_nothing_and_leaves_its_successor_alone(owner, start, before_day):
    def take_over():
        queue.requeue(Comparison.objects.all(), crashed=True)
        Turn.claim(Comparison.objects.get().pk, "other", Phase.SEARCHING)

    url = start()
    before_day(2, take_over)
    work()
    assert (standing(owner, url), SimulatedDay.objects.count()) == (("running", 1), 1)


def test_a_waiting_run_gets_the_worker_when_the_day_ends(owner, rides, start, before_day, messages):
    url = start()
    messages()
    before_day(3, lambda: owner.post(rides + "runs/"))
    work()
    assert standing(owner, url) == ("queued", 3)
    assert messages() == [[Run.objects.get().pk], [Comparison.objects.get().pk]]
    queue.stop(Run.objects.get().pk)
    work()
    assert standing(owner, url) == ("finished", DAYS)


@pytest.mark.parametrize(("turn_s", "expected"), [(0, ("queued", 1)), (float("inf"), ("finished", DAYS))])
def test_another_comparison_waits_for_the_end_of_the_turn(owner, start, monkeypatch, turn_s, expected):
    monkeypatch.setattr(execution, "TURN_S", turn_s)
    first, _ = start(), start()
    work()
    assert standing(owner, first) == expected


def test_a_stop_keeps_the_finished_days_and_counts_those_that_every_policy_had(owner, start, before_day):
    url = start()
    before_day(4, lambda: owner.post(url + "stop/"))
    work()
    results = owner.get(url + "results/").json()
    assert (standing(owner, url), results["verdict"]) == (("stopped", 3), None)
    assert [means(row, "acceptance") for row in results["tables"][1]["rows"]] == [[None, None], [1, 1]]


def test_a_comparison_can_be_deleted_under_its_worker(owner, start, before_day):
    url = start()
    begun = before_day(2, lambda: owner.delete(url))
    work()
    assert (owner.get(url).status_code, SimulatedDay.objects.count(), len(begun)) == (404, 0, 2)


def test_a_fault_ends_it_with_a_reason_and_the_finished_days(owner, start, before_day):
    url = start()
    before_day(3, lambda: 1 / 0)
    work()
    assert standing(owner, url) == ("failed", 2)
    assert "ZeroDivisionError" in owner.get(url).json()["error"]


def test_by_road_the_days_cost_the_roads_km_and_leave_out_what_is_cut_off(owner, start, osrm, settings):
    settings.OSRM_URL = osrm
    header = "id,lat,lon,dropoff_lat,dropoff_lon,earliest\n"
    requests = f"{header}ann,{town.at('b')},{town.at('d')},02:00\nhut,{town.NOWHERE},{town.at('d')},02:00\n"
    url = start(imported(owner, town.files() | {"requests.csv": requests}), lead_times_min=[], seeds=1)
    assert owner.get(url).json()["lacks_roads"]
    work()
    found, days = owner.get(url).json(), owner.get(url + "days/").json()["results"]
    assert not found["lacks_roads"]
    assert owner.get(url + "days/?page=2&page_size=1").json()["results"] == days[1:]
    assert (found["roads"], found["warnings"]) == (True, ["The figures leave out 1 ride that no road reaches."])
    assert [day["cost"] for day in days] == pytest.approx([10 * town.STEP_KM] * 2, rel=0.01)


@pytest.mark.parametrize(
    "options",
    [
        {"policies": ["full", "full"]},
        {"policies": ["full", "eager"]},
        {"dynamisms": [50]},
        {"dynamisms": ["nan"]},
        {"dynamisms": [0.1], "lead_times_min": []},
        {"dynamisms": [], "lead_times_min": []},
        {"lead_times_min": [-1]},
        {"lead_times_min": list(range(9))},
        {"at_lead_time_min": "inf"},
        {"seeds": 0},
        {"time_limit_s": 301},
        {"site_visits": 1.5},
        {"site_visits": "lots"},
        {"roads": True},
        {"sedes": 3},
    ],
    ids=str,
)
def test_a_bad_option_is_refused_by_name(owner, rides, options):
    response = owner.post(rides + "comparisons/", options, format="json")
    assert (response.status_code, response.json()["faults"][0]["column"]) == (400, next(iter(options)))
    assert not Comparison.objects.exists()


def test_a_scenario_with_nothing_to_replay_is_refused(owner, scenario):
    assert owner.post(scenario + "comparisons/").json()["faults"][0]["message"] == "Only rides can be simulated."
    unbooked = imported(owner, RIDES | {"requests.csv": "id,x,y,dropoff_x,dropoff_y\nann,10,0,15,0\n"})
    refusal = owner.post(unbooked + "comparisons/", {"use_booked_at": True}, format="json").json()
    assert refusal["faults"][0]["message"] == "No ride has a booked_at."


def test_only_rides_have_the_button(owner, scenario, rides):
    pages = [owner.get(url.removeprefix("/api/v1") + "comparisons/button/").text for url in (scenario, rides)]
    assert ["Simulate" in page for page in pages] == [False, True]


def test_an_outsider_finds_nothing(owner, outsider, rides, start):
    url = start()
    pages = [path.removeprefix("/api/v1") for path in (url, rides + "comparisons/", rides + "comparisons/button/")]
    for path in [url, *(url + part for part in ("results/", "results/csv/", "days/", "days/csv/")), *pages]:
        assert (owner.get(path).status_code, outsider.get(path).status_code) == (200, 404)
    refused = outsider.post(rides + "comparisons/"), outsider.post(url + "stop/"), outsider.delete(url)
    assert [response.status_code for response in refused] == [404] * 3
    assert [client.get("/api/v1/comparisons/").json()["count"] for client in (owner, outsider)] == [1, 0]
    assert standing(owner, url) == ("queued", 0)


def test_lists_take_no_more_queries_for_more_comparisons(owner, rides, start):
    def queries():
        start()
        with CaptureQueriesContext(connection) as made:
            owner.get("/api/v1/comparisons/")
            owner.get(rides.removeprefix("/api/v1") + "comparisons/")
        return len(made)

    assert queries() == queries()
