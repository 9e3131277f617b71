import json
import re

import polyline
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from planner.runs.models import Run
from solver import Options, solve
from solver.formats import plan_to_dict, read_files
from tests.planner.samples import FILES, encoded, many_stops, uploads
from tests.solver.exports.reading import MARKUP, Page, csv_rows, formulas_in_csv, worksheets

PLAN_FILES = ["plan/csv/", "plan/xlsx/", "plan/geojson/", "plan/sheets/"]


def planned(client, files=FILES, name="Monday"):
    """The URLs of a new scenario and of its run, which has a plan."""
    scenario = client.post("/api/v1/scenarios/", {"name": name, "files": uploads(files)}).json()["id"]
    run = client.post(f"/api/v1/scenarios/{scenario}/runs/").json()["id"]
    plan = solve(read_files(encoded(files)), Options(iterations=50))
    Run.objects.filter(pk=run).end("finished", plan=json.dumps(plan_to_dict(plan)))
    return f"/api/v1/scenarios/{scenario}/", f"/api/v1/runs/{run}/"


def sheets_page(run):
    return run.removeprefix("/api/v1") + "sheets/"


def every_url(scenario, run):
    return [scenario + "zip/", scenario + "xlsx/", *(run + ending for ending in PLAN_FILES), sheets_page(run)]


def test_a_plan_is_exported_as_it_was_made_even_after_its_scenario_changes(owner):
    scenario, run = planned(owner)
    owner.post(scenario + "uploads/", {"files": uploads({"requests.csv": "id,x,y\nother,1,1\n"})})
    rows = csv_rows(owner.get(run + "plan/csv/").content)
    assert [row["name"] for row in rows if row["kind"] in ("delivery", "unserved")] == ["Bäckerei", "Mill", "Island"]
    assert rows[0]["distances"] == owner.get(run + "plan/details/").json()["distances"]["text"]
    assert {"key": "cost", "value": 160} in worksheets(owner.get(run + "plan/xlsx/").content)["Summary"]
    texts = Page(owner.get(sheets_page(run)).content).texts
    assert {"The scenario has changed since this plan was made.", "1 request is not served, and on no sheet."} <= set(
        texts
    )


@pytest.mark.parametrize("kind", ["zip", "xlsx"])
def test_a_scenarios_export_uploads_again_unchanged(owner, scenario, kind):
    copy = owner.post("/api/v1/scenarios/", {"files": uploads({f"a.{kind}": owner.get(f"{scenario}{kind}/").content})})
    tables = owner.get(f"/api/v1/scenarios/{copy.json()['id']}/zip/").content
    assert read_files({"a.zip": tables}) == read_files(encoded(FILES))


def test_geojson_follows_the_runs_road_lines_and_names_its_distances(owner):
    files = {
        "depots.csv": "id,lat,lon\nD,52,7\n",
        "vehicles.csv": "id,depot\nvan,D\n",
        "requests.csv": "id,lat,lon\nA,52.1,7\n",
    }
    _, run = planned(owner, files)
    Run.objects.update(lines=[[polyline.encode([(52.05, 7.02)]), None]], distances={"text": "Road distances from OSRM"})
    drawn = json.loads(owner.get(run + "plan/geojson/").content)
    assert drawn["features"][0]["geometry"]["coordinates"] == [[7, 52], [7.02, 52.05], [7, 52.1], [7, 52]]
    assert drawn["distances"] == "Road distances from OSRM"


def test_one_drivers_sheet_has_nothing_of_the_others(owner):
    _, run = planned(owner, many_stops(15))
    second = owner.get(run + "plan/details/").json()["routes"][1]
    for url in (run + "plan/sheets/", sheets_page(run)):
        page = Page(owner.get(url + "?route=2").content)
        assert page.tags.count("section") == 1
        assert f"Route 2, {second['label']}" in page.texts
        assert [text for text in page.texts if re.fullmatch(r"R\d+", text)] == [s["id"] for s in second["stops"][1:-1]]
        assert [owner.get(f"{url}?route={number}").status_code for number in ("0", "99", "-1", "x")] == [404] * 4


@pytest.mark.parametrize("text", [MARKUP, "=1+1", '../"; filename="x.exe'])
def test_users_text_is_harmless_in_files_sheets_and_file_names(owner, text):
    cell = text.replace('"', '""')
    files = FILES | {
        "requests.csv": f'id,name,x,y\n"{cell}","{cell}",10,0\n',
        "vehicles.csv": f'id,name,depot\nvan,"{cell}",D\n',
    }
    scenario, run = planned(owner, files, name=text)
    *downloads, page = map(owner.get, every_url(scenario, run))
    for download in downloads:
        assert re.fullmatch(r'attachment; filename="\w[\w-]*\.[a-z]+"', download["Content-Disposition"])
    for sheet in (page, downloads[-1]):
        assert "img" not in Page(sheet.content).tags
        assert text in Page(sheet.content).rows[1]
    assert formulas_in_csv(owner.get(run + "plan/csv/").content) == []
    assert worksheets(owner.get(run + "plan/xlsx/").content)["Stops"][1]["id"] == text


def test_an_outsider_gets_no_export(owner, outsider):
    for url in every_url(*planned(owner)):
        assert (owner.get(url).status_code, outsider.get(url).status_code) == (200, 404)


def test_a_client_may_ask_for_the_files_own_type(owner):
    response = owner.get(planned(owner)[1] + "plan/csv/", HTTP_ACCEPT="text/csv")
    assert (response.status_code, response["Content-Type"]) == (200, "text/csv; charset=utf-8")


def test_a_run_without_a_plan_says_so(owner, scenario):
    run = f"/api/v1/runs/{owner.post(scenario + 'runs/').json()['id']}/"
    for ending in PLAN_FILES:
        response = owner.get(run + ending)
        assert (response.status_code, response.json()) == (404, {"detail": "This run has no plan yet."})
    assert owner.get(sheets_page(run)).status_code == 404


def test_no_export_needs_more_queries_for_more_rows(owner):
    def queries(stops):
        counts = []
        for url in every_url(*planned(owner, many_stops(stops))):
            with CaptureQueriesContext(connection) as captured:
                assert owner.get(url).status_code == 200
            counts.append(len(captured))
        return counts

    assert queries(2) == queries(40)
