import pytest

from planner.scenarios import storage
from planner.scenarios.models import Scenario
from tests.planner.samples import CANDIDATES, FILES, uploads
from tests.solver.formats.test_vrprep import INSTANCE, MEANING


@pytest.fixture
def siting(owner):
    return f"/api/v1/scenarios/{owner.post('/api/v1/scenarios/', {'files': uploads(CANDIDATES)}).json()['id']}/"


def change_first(owner, table_url, **cells):
    key = owner.get(table_url).json()["results"][0]["key"]
    return owner.patch(f"{table_url}{key}/", {"cells": cells}, format="json")


def test_a_candidate_has_its_chargers_and_no_power_among_the_places(owner, siting):
    site = owner.get(siting + "places/").json()["sites"][0]
    assert [site[name] for name in ("candidates", "build", "charger", "power_kw")] == [["slow", "fast"], *[None] * 3]


def test_build_is_offered_beside_candidates_and_both_can_be_changed(owner, siting):
    assert "build" in owner.get(siting + "tables/sites/").json()["columns"]
    cells = change_first(owner, siting + "tables/sites/", candidates="fast", build="N").json()["cells"]
    assert (cells["candidates"], cells["build"]) == ("fast", "no")
    assert owner.get(siting + "places/").json()["sites"][0]["build"] is False


def test_build_is_refused_rather_than_dropped_in_a_scenario_without_candidates(owner):
    scenario = owner.post("/api/v1/scenarios/", {"files": uploads(FILES)}).json()["id"]
    (fault,) = change_first(owner, f"/api/v1/scenarios/{scenario}/tables/sites/", build="yes").json()["faults"]
    assert (fault["table"], fault["id"], fault["column"]) == ("sites", "S", "build")


def test_a_charger_cannot_be_taken_from_under_a_candidate(owner, siting):
    (fault,) = change_first(owner, siting + "tables/chargers/", id="ac").json()["faults"]
    assert (fault["table"], fault["id"], fault["column"]) == ("sites", "S", "candidates")


def test_a_montoya_upload_is_stored_with_its_meaning(owner):
    assert owner.post("/api/v1/scenarios/", {"files": uploads({"line.xml": INSTANCE})}).status_code == 201
    assert storage.load(Scenario.objects.get()) == MEANING
