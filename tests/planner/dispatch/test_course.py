"""Starting, timing, ending and deleting a day, and who may."""

from datetime import UTC, datetime, timedelta

import pytest
from django.contrib.auth.models import AnonymousUser
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from planner.dispatch import routes, store, urls
from planner.dispatch.models import LiveDay, Origin, Receipt
from planner.runs.models import Run
from solver.formats import plan_from_dict
from tests.planner import samples
from tests.planner.dispatch.line import FILES, PAUSED, RIDE


@pytest.fixture
def let_pass(monkeypatch):
    """Holds the machine's clock at 06:30 UTC on a summer's day, and moves it on."""
    now = [datetime(2026, 7, 1, 6, 30, tzinfo=UTC)]
    monkeypatch.setattr(timezone, "now", lambda: now[0])
    return lambda **time: now.insert(0, now[0] + timedelta(**time))


def test_a_day_starts_with_the_chosen_policy_and_recall(start):
    board = start(fields=PAUSED | {"charging": "conservative", "recall_min": 900})
    details = board.get("details/")
    assert (board.get()["charging"], details["recall_min"], details["things"]) == ("conservative", 900, ["seat"])
    assert details["vehicles"][0]["stops"][-1]["arrive_min"] == pytest.approx(900)


def test_a_real_day_goes_by_its_time_zone_and_cannot_be_set(let_pass, start):
    board = start(fields={"clock": "real", "time_zone": "Europe/Berlin"})
    assert (board.get()["clock"]["now_min"], board.statuses()) == (510, {"ann": "planned"})
    let_pass(minutes=35)
    assert board.statuses() == {"ann": "on_board"}
    assert board.set_clock(paused=True).status_code == 409


def test_a_replay_is_sped_up_and_paused_and_only_moves_forward(let_pass, start):
    board = start()
    board.set_clock(paused=False, speed=60)
    let_pass(seconds=30)
    assert board.set_clock(paused=True).json()["clock"]["now_min"] == 510
    let_pass(hours=1)
    assert board.set_clock(now_min=509).status_code == 400
    assert (board.get()["clock"]["now_min"], board.get()["clock"]["running"]) == (510, False)


@pytest.mark.parametrize(
    ("fields", "column"),
    [
        ({}, "clock"),
        ({"clock": "real"}, "time_zone"),
        ({"clock": "real", "time_zone": "Mars/Olympus"}, "time_zone"),
        ({"clock": "real", "time_zone": "UTC", "speed": 2}, "speed"),
        ({"clock": "real", "time_zone": "UTC", "date": "1999-01-01"}, "date"),
        (PAUSED | {"speed": "nan"}, "speed"),
        (PAUSED | {"recal_min": 3}, "recal_min"),
    ],
)
def test_a_bad_start_names_its_field(owner, solved, fields, column):
    response = owner.post(solved(), fields, format="json")
    assert (response.status_code, [fault["column"] for fault in response.json()["faults"]]) == (400, [column])
    assert not LiveDay.objects.exists()


def test_only_a_plan_of_rides_starts_a_day(owner, solved):
    url = solved(samples.FILES)
    assert "only for rides" in owner.post(url, PAUSED, format="json").json()["faults"][0]["message"]
    assert not owner.get(f"/scenarios/{Run.objects.get().scenario_id}/days/").content.strip()
    Run.objects.update(plan="")
    assert "no plan" in owner.post(url, PAUSED, format="json").json()["faults"][0]["message"]


def test_a_day_outlives_its_run_and_changes_to_the_scenario(owner, board):
    board.post("bookings/", RIDE)
    before, row = board.get("details/"), board.get()
    other = {"requests.csv": FILES["requests.csv"].replace("ann,Ann,10", "eve,Eve,15")}
    changed = owner.post(f"/api/v1/scenarios/{row['scenario']}/uploads/", {"files": samples.uploads(other)})
    assert (changed.status_code, owner.delete(f"/api/v1/runs/{row['run']}/").status_code) == (200, 204)
    store._open.clear()
    assert board.get("details/") == before
    assert owner.get(f"/days/{board.id}/").status_code == 200


def test_an_ended_day_keeps_its_record_and_takes_nothing_more(owner, board):
    booked = board.post("bookings/", RIDE, "first")
    board.set_clock(paused=False)
    ended = board.post("end/").json()
    refused = board.post("offers/", RIDE), board.post("bookings/", RIDE), board.report("recall", at_min=900)
    assert [response.status_code for response in (*refused, board.set_clock(speed=2))] == [409] * 4
    assert board.post("bookings/", RIDE, "first").json() == booked.json()
    assert board.post("end/").json() == ended
    assert not ended["clock"]["running"]

    download = owner.get(board.url + "plan/")
    assert f"monday-day-{board.id}.json" in download["Content-Disposition"]
    (route,) = plan_from_dict(download.json()).routes
    assert [stop.id for stop in route.stops] == ["D", "ann", "ann", "B1", "B1", "D"]


def test_deleting_a_day_leaves_nothing_of_it(owner, board):
    board.post("bookings/", RIDE)
    assert (owner.delete(board.url).status_code, owner.get(board.url + "details/").status_code) == (204, 404)
    assert [model.objects.count() for model in (LiveDay, Origin, Receipt)] == [0, 0, 0]


def test_an_outsider_finds_nothing_of_a_day(owner, outsider, board):
    row, before = board.get(), list(LiveDay.objects.values())
    ids = {"days": row["id"], "runs": row["run"], "scenarios": row["scenario"]}
    for prefix, module in (("/api/v1/", routes), ("/", urls)):
        for route in (str(entry.pattern) for entry in module.urlpatterns if "<" in str(entry.pattern)):
            url = prefix + route.replace("<int:pk>", str(ids[route.partition("/")[0]]))
            answers = {getattr(outsider, method)(url).status_code for method in ("get", "post", "patch", "delete")}
            assert answers == {404, 405}, url
    assert list(LiveDay.objects.values()) == before
    listed = f"/api/v1/days/?scenario={row['scenario']}"
    assert (owner.get(listed).json()["count"], outsider.get(listed).json()["count"]) == (1, 0)
    assert not LiveDay.objects.visible_to(AnonymousUser()).exists()


def test_lists_take_as_many_queries_for_three_days_as_for_one_and_polling_reads_no_state(owner, board):
    row = board.get()

    def queries():
        with CaptureQueriesContext(connection) as captured:
            for url in ("/api/v1/days/", f"/scenarios/{row['scenario']}/days/", board.url):
                assert owner.get(url).status_code == 200
        return [query["sql"] for query in captured]

    few = queries()
    for _ in range(2):
        assert owner.post(f"/api/v1/runs/{row['run']}/days/", PAUSED, format="json").status_code == 201
    assert len(queries()) == len(few)
    assert not [sql for sql in few if '"state"' in sql]
