import io
import zipfile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from planner.runs.models import Run, Snapshot
from planner.scenarios import editing, importing, models
from tests.planner.samples import FILES, many_stops, uploads

SCENARIOS = "/api/v1/scenarios/"


def places_of(faults):
    return [(fault["file"], fault["row"], fault["column"]) for fault in faults]


def test_uploaded_files_become_rows(owner, scenario):
    body = owner.get(scenario).json()
    assert (body["name"], body["on_globe"], body["revision"], body["latest_run"]) == ("Monday", False, 1, None)
    counts = {"depots": 1, "vehicles": 1, "chargers": 1, "sites": 1, "requests": 3, "travel": 0, "companies": 0}
    assert body["counts"] == counts
    assert owner.get(SCENARIOS).json()["results"] == [body]


def test_a_zip_gives_the_scenario_its_name(owner):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, text in FILES.items():
            archive.writestr(name, text)
    body = owner.post(SCENARIOS, {"files": uploads({"North side.zip": packed.getvalue()})}).json()
    assert (body["name"], body["counts"]["requests"]) == ("North side", 3)


def test_every_example_opens(owner):
    examples = owner.get("/api/v1/examples/").json()
    assert examples
    for example in examples:
        response = owner.post(SCENARIOS, {"example": example["slug"]}, format="json")
        assert (response.status_code, response.json()["name"]) == (201, example["title"])


def test_the_template_is_a_zip_of_tables(owner):
    response = owner.get("/api/v1/template/")
    assert "voltplan-template.zip" in response["Content-Disposition"]
    assert {"depots.csv", "vehicles.csv", "requests.csv"} <= set(
        zipfile.ZipFile(io.BytesIO(response.getvalue())).namelist()
    )


def test_all_faults_come_at_once_and_nothing_is_imported(owner):
    files = FILES | {"requests.csv": "id,x,y,earliest,latest\nA,east,0,,\nB,1,0,10:00,09:30\n"}
    response = owner.post(SCENARIOS, {"files": uploads(files)})
    assert response.status_code == 400
    faults = response.json()["faults"]
    assert places_of(faults) == [("requests.csv", 2, "x"), ("requests.csv", 3, "latest")]
    assert faults[1]["text"].startswith('requests.csv, row 3, column "latest": 09:30 is before')
    assert faults[1]["remedy"]
    assert not models.Scenario.objects.exists()
    assert not models.Depot.objects.exists()


@pytest.mark.parametrize(
    "body",
    ["{}", "[]", "7", "{", '{"example": "../solver"}', '{"example": 7}', '{"files": "text"}', '{"example": "\\ud800"}'],
)
def test_a_senseless_body_gets_a_fault(owner, body):
    response = owner.post(SCENARIOS, body, content_type="application/json")
    assert response.status_code == 400
    assert response.json()["faults"][0]["text"]


@pytest.mark.parametrize(
    "files",
    [{"requests.csv": b""}, {"photo.png": b"\x89PNG\r\n\x1a\n\0\0"}, {"a.zip": b"PK\x03\x04 cut short"}],
    ids=["empty", "picture", "broken zip"],
)
def test_a_senseless_file_gets_a_fault(owner, scenario, files):
    for url in (SCENARIOS, scenario + "uploads/"):
        response = owner.post(url, {"files": uploads(files)})
        assert response.status_code == 400
        assert response.json()["faults"][0]["text"]


def test_two_files_of_one_name_are_refused_so_that_neither_is_lost(owner):
    response = owner.post(SCENARIOS, {"files": uploads(FILES) + uploads({"requests.csv": "id,x,y\nA,1,1\n"})})
    assert places_of(response.json()["faults"]) == [("requests.csv", None, "")]


def test_too_many_files_get_a_fault(owner):
    response = owner.post(SCENARIOS, {"files": uploads({f"{n}.csv": "id" for n in range(101)})})
    assert (response.status_code, len(response.json()["faults"])) == (400, 1)


def test_an_oversized_upload_is_refused(owner, monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_UPLOAD_MB", "1")
    response = owner.post(SCENARIOS, {"files": uploads({"requests.csv": "x" * 2**20})})
    assert response.status_code == 413
    assert "over 1 MB" in response.json()["detail"]


@pytest.mark.parametrize(
    "url", ["/api/v1/nothing/", "/api/v1/scenarios", f"/api/v1/runs/{10**30}/", SCENARIOS + "?page=9"]
)
def test_what_does_not_exist_is_answered_in_json(owner, url):
    response = owner.get(url, follow=True)
    assert response.status_code == 404
    assert response.json()["detail"].startswith("There is no such")


def test_an_upload_replaces_its_own_table_and_keeps_the_others(owner, scenario):
    response = owner.post(scenario + "uploads/", {"files": uploads({"requests.csv": "id,x,y\nnew,5,5\n"})})
    assert (response.json()["revision"], response.json()["counts"]["sites"]) == (2, 1)
    assert [request.code for request in models.Request.objects.all()] == ["new"]
    assert models.Scenario.objects.get().speed_kmh == 60


def test_a_change_made_while_an_upload_is_read_is_not_lost(scenario):
    class SlowFiles(dict):
        def items(self):
            if not models.Depot.objects.filter(code="new").exists():
                editing.add_row(models.Scenario.objects.get(), "depots", {"id": "new", "x": "1", "y": "1"})
            return super().items()

    importing.replace_tables(models.Scenario.objects.get(), SlowFiles({"requests.csv": b"id,x,y\nA,5,5\n"}))
    assert [depot.code for depot in models.Depot.objects.all()] == ["D", "new"]
    assert models.Request.objects.get().code == "A"


def test_an_upload_is_judged_with_the_tables_that_stay(owner, scenario):
    response = owner.post(scenario + "uploads/", {"files": uploads({"depots.csv": "id,x,y\nother,0,0\n"})})
    assert [(fault["table"], fault["column"]) for fault in response.json()["faults"]] == [("vehicles", "depot")]
    assert (models.Depot.objects.get().code, owner.get(scenario).json()["revision"]) == ("D", 1)


def test_an_upload_that_strands_stored_travel_names_the_file_that_clears_it(owner, scenario):
    def upload(files):
        return owner.post(scenario + "uploads/", {"files": uploads(files)}).json()

    (own,) = upload({"travel.csv": "from,to,km,minutes\nD,neer,11,12\n"})["faults"]
    assert '"near"' in own["remedy"]
    upload({"travel.csv": "from,to,km,minutes\nD,near,11,12\n"})

    tomorrow = {"requests.csv": "id,x,y\nnew,5,5\n"}
    (stored,) = upload(tomorrow)["faults"]
    assert "travel.csv, or an empty one" in stored["remedy"]
    counts = upload(tomorrow | {"travel.csv": ""})["counts"]
    assert (counts["requests"], counts["travel"]) == (1, 0)


def test_a_fault_in_a_replacing_upload_names_its_file_and_row(owner, scenario):
    response = owner.post(scenario + "uploads/", {"files": uploads({"Requests.CSV": "id,x,y\n\nA,1,north\n"})})
    assert places_of(response.json()["faults"]) == [("Requests.CSV", 3, "y")]


def test_an_ignored_column_is_pointed_out_until_the_next_upload(owner, scenario):
    owner.post(scenario + "uploads/", {"files": uploads({"requests.csv": "id,x,y,phone\nA,1,1,555\n"})})
    assert places_of(owner.get(scenario).json()["notices"]) == [("requests.csv", 1, "phone")]
    assert owner.post(scenario + "uploads/", {"files": uploads(FILES)}).json()["notices"] == []


def test_an_empty_file_clears_an_optional_table(owner, scenario):
    assert owner.post(scenario + "uploads/", {"files": uploads({"sites.csv": ""})}).json()["counts"]["sites"] == 0


def test_renaming_changes_the_name_alone(owner, scenario):
    body = owner.patch(scenario, {"name": "<b>Tuesday</b>", "revision": 9}, format="json").json()
    assert (body["name"], body["revision"]) == ("<b>Tuesday</b>", 1)
    assert places_of(owner.patch(scenario, {"name": " "}, format="json").json()["faults"]) == [("", None, "name")]


def test_deleting_a_scenario_takes_its_rows_and_runs(owner, scenario):
    owner.post(scenario + "runs/")
    assert owner.delete(scenario).status_code == 204
    assert [model.objects.count() for model in (models.Depot, models.Vehicle, models.Request, Run)] == [0, 0, 0, 0]


def test_places_hold_what_a_map_needs(owner, scenario):
    body = owner.get(scenario + "places/").json()
    assert body["requests"][0] == {
        "key": str(models.Request.objects.get(code="near").pk),
        "id": "near",
        "name": "Bäckerei",
        "company": "",
        **{"lat": None, "lon": None, "x": 10, "y": 0},
        **{"earliest_min": 0, "latest_min": 495, "service_min": 5, "load": {"kg": 10}, "dropoff": None},
    }
    assert (body["depots"][0]["opens_min"], body["depots"][0]["closes_min"]) == (480, None)
    assert (body["sites"][0]["power_kw"], body["sites"][0]["plugs"]) == (30, 1)


def test_query_counts_do_not_grow_with_rows_scenarios_or_runs(owner):
    def counts(stops):
        url = f"{SCENARIOS}{owner.post(SCENARIOS, {'files': uploads(many_stops(stops))}).json()['id']}/"
        key = models.Request.objects.last().pk
        calls = [
            lambda: owner.post(url + "runs/"),
            lambda: owner.get(SCENARIOS),
            lambda: owner.get("/api/v1/runs/"),
            lambda: owner.get(url + "places/"),
            lambda: owner.get(url + "tables/requests/?page_size=500"),
            lambda: owner.patch(f"{url}tables/requests/{key}/", {"cells": {"x": "1"}}, format="json"),
        ]
        found = []
        for call in calls:
            with CaptureQueriesContext(connection) as queries:
                assert call().status_code < 300
            found.append(len(queries))
        return found

    assert counts(2) == counts(400)


def test_the_places_and_a_new_run_follow_each_change_to_a_row(owner, scenario):
    for name in ("First", "Second"):
        row = owner.get(scenario + "places/").json()["requests"][0]
        changed = owner.patch(f"{scenario}tables/requests/{row['key']}/", {"cells": {"name": name}}, format="json")
        assert changed.status_code == 200, changed.json()
        run = owner.post(scenario + "runs/", {}, format="json").json()["id"]
        assert owner.get(scenario + "places/").json()["requests"][0]["name"] == name
        assert Snapshot.objects.get(run=run).tables["requests"][0]["name"] == name
