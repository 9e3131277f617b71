import pytest
from django.core import checks

from planner import limits
from tests.conftest import ROOT
from tests.planner.dispatch import line
from tests.planner.samples import uploads

SCENARIOS = "/api/v1/scenarios/"
FORM = "multipart/form-data; boundary=x"


def test_the_manual_states_every_limit_with_its_default():
    manual = (ROOT / "docs" / "limits.md").read_text()
    assert [one for one in limits.every_limit() if f"| {one.default:,} | `{one.variable}` |" not in manual] == []


@pytest.mark.parametrize("text", ["many", "0", "-1", "1.5", "nan", "9" * 5000], ids=lambda text: text[:5])
@pytest.mark.parametrize("variable", ["VOLTPLAN_MAX_UPLOAD_MB", "VOLTPLAN_MAX_UNPACKED_MB"])
def test_a_senseless_limit_stops_the_server_as_it_starts(monkeypatch, variable, text):
    monkeypatch.setenv(variable, text)
    (error,) = checks.run_checks()
    assert error.is_serious()
    assert error.msg.startswith(f"{variable} is ")


class Untouchable:
    def read(self, *size):
        pytest.fail("The body was read.")

    readline = read


@pytest.mark.parametrize(
    ("url", "kind", "headers", "status", "words"),
    [
        (SCENARIOS, FORM, {"CONTENT_LENGTH": str(200 * 2**20 + 1)}, 413, "over 200 MB"),
        ("/api/v1/previews/", FORM, {"CONTENT_LENGTH": str(10**15)}, 413, "over 200 MB"),
        (SCENARIOS, "application/json", {"CONTENT_LENGTH": "3000000"}, 413, "over 2.5 MB"),
        ("/accounts/login/", FORM, {"CONTENT_LENGTH": "3000000"}, 413, "over 2.5 MB"),
        (SCENARIOS, "application/json", {"CONTENT_LENGTH": "", "HTTP_TRANSFER_ENCODING": "chunked"}, 411, "length"),
        (SCENARIOS, "application/json", {"CONTENT_LENGTH": "-1"}, 400, "not a number"),
    ],
)
def test_a_body_that_is_too_long_or_of_unknown_length_is_refused_unread(owner, url, kind, headers, status, words):
    response = owner.generic("POST", url, content_type=kind, **headers, **{"wsgi.input": Untouchable()})
    assert response.status_code == status
    assert words in response.text


def test_json_nested_too_deeply_is_a_fault_of_the_input(owner):
    response = owner.generic("POST", SCENARIOS, "[" * 100_000, "application/json")
    assert response.status_code == 400


def test_an_upload_and_its_preview_name_the_limit_and_change_nothing(owner, scenario, monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_REQUESTS", "50")
    before, long = owner.get(scenario).json(), {"requests.csv": "x,y\n" + "1,1\n" * 51}
    for url, status in ((SCENARIOS, 400), (scenario + "uploads/", 400), ("/api/v1/previews/", 200)):
        response = owner.post(url, {"files": uploads(long)})
        assert response.status_code == status
        assert response.json()["faults"][0]["message"] == "The table has 51 rows, but may have 50."
    assert owner.get(scenario).json() == before


def test_a_table_past_a_lowered_limit_can_be_mended_but_cannot_grow(owner, scenario, monkeypatch):
    monkeypatch.setenv("VOLTPLAN_MAX_REQUESTS", "1")
    table = scenario + "tables/requests/"
    first = owner.get(table).json()["results"][0]
    row = f"{table}{first['key']}/"
    added = owner.post(table, {"cells": first["cells"] | {"id": "new"}}, format="json")
    assert "but may have 1." in added.json()["faults"][0]["message"]
    widened = owner.patch(row, {"cells": {f"load_{n}": "1" for n in range(1000)}}, format="json")
    assert "columns, but may have 1,000." in widened.json()["faults"][0]["message"]
    assert owner.patch(row, {"cells": {"name": "Mill"}}, format="json").status_code == 200
    assert owner.delete(row).status_code == 204


def test_a_problem_too_large_for_a_search_is_refused_before_it_is_queued(owner, monkeypatch):
    rides = "id,x,y,dropoff_x,dropoff_y,load_seat\n" + "".join(f"{n},1,0,2,0,1\n" for n in range(200))
    made = owner.post(SCENARIOS, {"files": uploads(line.FILES | {"requests.csv": rides})}, format="multipart")
    scenario = f"{SCENARIOS}{made.json()['id']}/"
    monkeypatch.setenv("VOLTPLAN_MAX_SEARCH_MB", "1")
    for kind in ("runs/", "studies/", "comparisons/"):
        response = owner.post(scenario + kind, {}, format="json")
        assert response.status_code == 400
        assert "402 places needs at least 2 MB of memory, but the limit is 1." in response.text

    monkeypatch.delenv("VOLTPLAN_MAX_SEARCH_MB")
    monkeypatch.setattr("solver._memory.machine_mb", lambda: 1.0)  # a worker's machine may have more
    assert owner.post(scenario + "runs/", {}, format="json").status_code == 201
