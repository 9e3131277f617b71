"""Studies of several teams' rows, by the real solver. The figures are those of tests/solver/siting/valley.py."""

import json

import pytest

from planner.runs import planned
from planner.runs.models import Run
from planner.siting import execution
from solver.check import check
from tests.planner.rivals import Rivals, imported, post, secrets, work
from tests.planner.samples import uploads

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]


@pytest.fixture
def rivals():
    return Rivals()


def replace(rivals, company, **tables):
    files = uploads({f"{table}.csv": text for table, text in ({"travel": ""} | tables).items()})
    post(rivals.teams[company], f"scenarios/{rivals.own[company]}/uploads/", {"files": files}, 200)


def refusal(rivals):
    return " ".join(
        fault["text"] for fault in post(rivals.ash, f"scenarios/{rivals.scenario}/studies/", {}, 400)["faults"]
    )


def test_all_read_one_report_and_each_team_gets_its_own_routes_as_a_sound_plan(rivals):
    url = f"/api/v1/studies/{rivals.study()}/"
    for company, route_cost in (("Ash", 89.5), ("Birch", 89.5), ("Cedar", 94)):
        team, word = rivals.teams[company], secrets(company)[0]
        study, report = team.get(url).json(), team.get(url + "report/").json()
        assert (study["is_joint"], study["scenario_changed"]) == (True, False)
        assert report["cost"] == pytest.approx(196 + 104, abs=0.01)
        assert [share["company"] for share in report["shares"]] == ["Ash", "Birch", "Cedar"]
        assert [depot["id"] for depot in report["depots"]] == [word]

        run = Run.objects.get(pk=study["run"])
        plan = planned.run_plan(run)
        assert (run.scenario_id, run.scenario_changed) == (rivals.own[company], False)
        assert check(planned.run_problem(run), plan).faults == ()
        assert plan.objective == pytest.approx(route_cost, abs=0.01)
        assert [stop.id for route in plan.routes for stop in route.stops if stop.kind == "delivery"] == ["same"]
        assert [left.id for left in plan.unserved] == [word + "0"]
        assert "Your routes in study" in team.get(f"/scenarios/{run.scenario_id}/runs/").text
    assert Run.objects.count() == 3


def test_a_guest_cannot_start_stop_or_delete_a_study_nor_read_one_from_before_it_joined(rivals):
    study = post(rivals.ash, f"scenarios/{rivals.scenario}/studies/")["id"]
    url = f"/api/v1/studies/{study}/"
    post(rivals.birch, f"scenarios/{rivals.scenario}/studies/", status=404)
    assert (rivals.birch.post(url + "stop/").status_code, rivals.birch.delete(url).status_code) == (404, 404)
    assert rivals.birch.get(url).json()["status"] == "queued"

    rivals.birch.delete(f"/api/v1/joint/{rivals.joint['id']}/")
    assert rivals.ash.get(url).json()["scenario_changed"]
    rivals.birch.post(post(rivals.ash, f"scenarios/{rivals.scenario}/participants/", {"company": "Birch"})["link"])
    assert (rivals.birch.get("/api/v1/joint/").json()["count"], rivals.birch.get(url).status_code) == (1, 404)


def test_a_removed_guest_loses_the_report_and_keeps_its_routes(rivals):
    url = f"/api/v1/studies/{rivals.study()}/"
    run = rivals.birch.get(url).json()["run"]
    rivals.ash.delete(f"/api/v1/scenarios/{rivals.scenario}/participants/{rivals.joint['id']}/")
    assert [rivals.birch.get(url + part).status_code for part in ("", "report/", "report/csv/")] == [404] * 3
    assert rivals.birch.get(f"/api/v1/runs/{run}/plan/details/").status_code == 200


def test_a_study_is_outdated_by_a_guests_change(rivals):
    study = post(rivals.ash, f"scenarios/{rivals.scenario}/studies/")
    replace(rivals, "Birch", requests="id,x,y\nnew,1,0\n")
    assert not study["scenario_changed"]
    assert rivals.ash.get(f"/api/v1/studies/{study['id']}/").json()["scenario_changed"]


def test_a_guest_cannot_send_a_rivals_vehicle_to_its_own_customer(rivals):
    replace(rivals, "Cedar", requests="id,x,y,company\nbait,1,0,Birch\n")
    url = f"/api/v1/studies/{rivals.study()}/"
    birchs, cedars = (Run.objects.get(pk=team.get(url).json()["run"]).plan for team in (rivals.birch, rivals.cedar))
    assert ("bait" in birchs, "bait" in json.dumps(json.loads(cedars)["routes"])) == (False, True)


def test_a_request_of_the_hosts_needs_a_company(rivals):
    replace(rivals, "Ash", requests="id,x,y\nanyones,1,0\n")
    assert refusal(rivals).startswith('requests, "anyones", column "company": In a joint scenario')


def test_only_a_guest_is_told_why_its_data_does_not_fit(rivals):
    on_globe = {
        "depots.csv": "id,lat,lon\ncedarsecret,52,7\n",
        "vehicles.csv": "id,depot\nvan,cedarsecret\n",
        "requests.csv": "id,lat,lon\nshop,52,8\n",
    }
    url = f"/api/v1/joint/{rivals.cedar.get('/api/v1/joint/').json()['results'][0]['id']}/"
    assert rivals.cedar.patch(url, {"own_scenario": imported(rivals.cedar, on_globe)}).json()["faults"]
    assert rivals.cedar.get(url + "places/").json()["depots"] == []
    assert refusal(rivals).startswith('Company "Cedar" has data that does not fit')
    assert "secret" not in refusal(rivals)
    rivals.cedar.patch(url, {"own_scenario": None}, format="json")
    assert refusal(rivals).startswith('Company "Cedar" has not chosen its data yet.')


def test_a_study_goes_on_when_a_guest_deletes_its_scenario(rivals):
    url = f"/api/v1/studies/{post(rivals.ash, f'scenarios/{rivals.scenario}/studies/', {'iterations': 5})['id']}/"
    rivals.birch.delete(f"/api/v1/scenarios/{rivals.own['Birch']}/")
    work()
    study = rivals.birch.get(url).json()
    assert (study["status"], study["run"], Run.objects.count()) == ("finished", None, 2)


def test_the_text_of_a_crash_is_for_the_log_alone(rivals, monkeypatch, caplog):
    def crash(design, *_):
        raise KeyError(design.problem.depots[-1].id)

    monkeypatch.setattr(execution, "search_of", crash)
    study = rivals.birch.get(f"/api/v1/studies/{rivals.study()}/").json()
    assert (study["status"], "secret" in study["error"], "cedarsecret" in caplog.text) == ("failed", False, True)
