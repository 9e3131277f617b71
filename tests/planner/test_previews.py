"""Previews, imports that follow a person's choices, and copies."""

import json

import pytest

from planner.scenarios import storage
from planner.scenarios.models import Scenario
from tests.planner.samples import FILES, uploads

STOPS = {"Monday.csv": "Nr;Breitengrad;Längengrad;latest;Kisten\n007;52,1;7,4;9;3\n"}
TYPED = {"depots": [{"id": "D", "lat": "52,0", "lon": "7,5"}], "vehicles": [{"id": "van", "depot": "D"}]}


def post(client, path, files, **parts):
    return client.post(path, {"files": uploads(files)} | {name: json.dumps(part) for name, part in parts.items()})


def stored(response):
    return storage.load(Scenario.objects.get(pk=response.json()["id"]))


def test_a_preview_says_what_is_open_and_stores_nothing(owner):
    preview = post(owner, "/api/v1/previews/", STOPS).json()
    assert (preview["ready"], preview["name"], preview["missing"]) == (False, "Monday", ["depots", "vehicles"])
    assert [column["column"] for column in preview["sheets"][0]["columns"]] == ["id", "lat", "lon", "latest", ""]
    assert preview["questions"][0]["options"][0] == {"value": "hours", "text": "Hours after midnight: 09:00"}
    assert [(point["id"], point["lat"], point["lon"]) for point in preview["points"]] == [("007", 52.1, 7.4)]
    assert not Scenario.objects.exists()


def test_the_import_follows_the_choices_that_made_the_preview_ready(owner):
    parts = {"rows": TYPED, "answers": {"time_unit": "hours"}, "columns": {"Monday.csv": {"Kisten": "load"}}}
    preview = post(owner, "/api/v1/previews/", STOPS, **parts).json()
    assert (preview["ready"], preview["plain"]) == (True, False)
    problem = stored(post(owner, "/api/v1/scenarios/", STOPS, **parts))
    assert (problem.requests[0].latest, problem.requests[0].load, problem.depots[0].place.lon) == (540, {"": 3}, 7.5)


def test_all_but_the_requests_can_come_from_an_earlier_scenario_of_ones_own(owner, outsider, scenario):
    earlier, files = Scenario.objects.get(), {"Tuesday.csv": "id,x,y\nnew,1,1\n"}
    for path in ("/api/v1/previews/", "/api/v1/scenarios/"):
        assert post(outsider, path, files, from_scenario=earlier.pk).status_code == 404
    problem, before = stored(post(owner, "/api/v1/scenarios/", files, from_scenario=earlier.pk)), storage.load(earlier)
    assert [request.id for request in problem.requests] == ["new"]
    assert (problem.vehicles, problem.sites, problem.settings) == (before.vehicles, before.sites, before.settings)


def test_a_preview_for_a_scenario_shows_its_other_tables_and_changes_nothing(owner, scenario):
    preview = post(owner, scenario + "previews/", {"requests.csv": "id,x,y\nnew,1,2\n"}).json()
    assert (preview["plain"], preview["missing"]) == (True, [])
    assert [(point["id"], point["x"]) for point in preview["points"]] == [("D", 0), ("S", 20), ("new", 1)]
    assert owner.get(scenario).json()["counts"]["requests"] == 3


@pytest.mark.parametrize("part", ["tables", "columns", "answers", "rows"])
@pytest.mark.parametrize("text", ["{", "[1]", '{"a": [[]]}'])
def test_choices_of_the_wrong_shape_are_refused(owner, part, text):
    assert owner.post("/api/v1/previews/", {"files": uploads(FILES), part: text}).status_code == 400


def test_a_copy_has_the_same_tables_no_runs_and_a_life_of_its_own(owner, scenario):
    post(owner, scenario + "uploads/", {"travel.csv": "from,to,km,minutes\nD,near,11,12\n"})
    owner.post(scenario + "runs/")
    original = storage.load(Scenario.objects.get())
    copy = owner.post(scenario + "copies/")
    assert (copy.status_code, copy.json()["name"], copy.json()["latest_run"]) == (201, "Monday (copy)", None)
    owner.delete(scenario)
    assert stored(copy) == original


@pytest.mark.parametrize(("typed", "kept"), [("7,5", "7.5"), ("1.200,5", "1200.5"), ("1.500", "1.5"), ("5 min", "5")])
def test_a_typed_number_may_have_a_decimal_comma(owner, scenario, typed, kept):
    row = f"{scenario}tables/requests/{owner.get(scenario + 'places/').json()['requests'][0]['key']}/"
    cells = owner.patch(row, {"cells": {"service_min": typed, "name": "1,5"}}, format="json").json()["cells"]
    assert (cells["service_min"], cells["name"]) == (kept, "1,5")


def test_a_typed_comma_that_may_mark_thousands_is_not_guessed(owner, scenario):
    answer = owner.patch(scenario + "tables/settings/speed_kmh/", {"cells": {"value": "1,500"}}, format="json")
    assert [fault["remedy"] for fault in answer.json()["faults"]] == ["Write 1500 or 1,5."]
