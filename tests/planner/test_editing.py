"""Moves, re-plans and comparisons through the API, with the real solver."""

import pytest

from planner.runs import moves
from planner.runs.execution import execute
from planner.runs.models import Run
from solver._limits import POLICIES
from tests.planner.samples import uploads
from tests.planner.two_vans import FILES, route_of

pytestmark = pytest.mark.django_db(transaction=True)


def carried_out(owner, response):
    assert response.status_code == 201, response.json()
    run = response.json()
    Run.objects.filter(pk=run["id"]).update(options=run["options"] | {"iterations": 50})
    execute(run["id"], "worker")
    return f"/api/v1/runs/{run['id']}/"


@pytest.fixture
def scenario(owner, messages):
    return f"/api/v1/scenarios/{owner.post('/api/v1/scenarios/', {'files': uploads(FILES)}).json()['id']}/"


@pytest.fixture
def run(owner, scenario):
    return carried_out(owner, owner.post(scenario + "runs/"))


def details(owner, run):
    return owner.get(run + "plan/details/").json()


def post(owner, url, **body):
    return owner.post(url, body, format="json")


def change_requests(owner, scenario, text):
    assert owner.post(scenario + "uploads/", {"files": uploads({"requests.csv": text})}).status_code == 200


def test_a_move_is_tried_without_a_trace_and_kept_as_a_new_run(owner, run, messages):
    before = details(owner, run)
    messages()
    move = {"request": "b", "route": route_of(before, "c")}
    tried = post(owner, run + "moves/", **move).json()
    assert (tried["ok"], tried["figures"]["cost"], Run.objects.count()) == (True, 20 + 100, 1)

    kept = post(owner, run + "moves/", **move, keep=True).json()["run"]
    assert (kept["status"], kept["figures"], messages()) == ("finished", tried["figures"], [])
    assert kept["origin"] == {"run": before["run"], "edit": "move", "changed": 1, "locked": []}
    assert details(owner, run) == before
    owner.delete(run)
    assert route_of(details(owner, f"/api/v1/runs/{kept['id']}/"), "b") == move["route"]


def test_a_move_that_breaks_a_rule_says_so_and_cannot_be_kept(owner, run):
    east = route_of(details(owner, run), "a")
    tried = post(owner, run + "moves/", request="c", route=east).json()
    assert (tried["ok"], tried["reason"]) == (False, f"Capacity: Van {east + 1} would carry 30 kg with room for 20.")
    assert post(owner, run + "moves/", request="c", route=east, keep=True).status_code == 409
    assert post(owner, run + "moves/", request="a", vehicle="bike", locked=[east]).json()["rules"] == ["locked"]
    assert Run.objects.count() == 1


@pytest.mark.parametrize(
    ("call", "body"),
    [
        ("moves/", {"request": "z", "route": 0}),
        ("moves/", {"request": "a", "route": 9}),
        ("moves/", {"request": "a", "vehicle": "bike", "kep": True}),
        ("replan/", {"locked": [2]}),
    ],
)
def test_an_edit_of_what_is_not_there_is_bad_input(owner, run, call, body):
    assert (post(owner, run + call, **body).status_code, Run.objects.count()) == (400, 1)


def test_a_run_that_is_under_way_cannot_be_edited(owner, run):
    Run.objects.update(status="running")
    for call in ("moves/", "replan/"):
        assert "still under way" in post(owner, run + call).json()["faults"][0]["message"]


def test_a_move_never_compiles_in_the_web_process(owner, run, monkeypatch):
    monkeypatch.setattr(moves, "kernels_ready", lambda: False)
    response = post(owner, run + "moves/", request="a", vehicle="bike")
    assert (response.status_code, response["Retry-After"]) == (503, "10")
    assert "Try again" in response.json()["detail"]


def test_a_finished_plan_stays_as_it_was_when_its_scenario_changes(owner, scenario, run):
    def seen():
        files = [owner.get(run + path).content for path in ("plan/", "plan/details/")]
        return files, post(owner, run + "moves/", request="a", vehicle="bike").json()

    before = seen()
    change_requests(owner, scenario, "id,name,x,y,load_kg\na,Moved,99,9,1\n")
    assert seen() == before
    assert post(owner, run + "moves/", request="a", vehicle="bike", keep=True).json()["run"]["scenario_changed"]


def test_a_replan_takes_in_the_changed_scenario_around_its_locked_routes(owner, scenario, run):
    before = details(owner, run)
    west = route_of(before, "c")
    change_requests(owner, scenario, FILES["requests.csv"] + "d,Well,-20,0,10\n")
    started = post(owner, run + "replan/", locked=[west])
    again = carried_out(owner, started)
    after = details(owner, again)
    assert after["routes"][west] == before["routes"][west]
    assert after["routes"][route_of(after, "d")]["vehicle"] == "bike"
    assert owner.get(again).json()["origin"] == {"run": before["run"], "edit": "replan", "changed": 0, "locked": [west]}

    free = carried_out(owner, post(owner, again + "replan/", freely=True))
    assert (details(owner, free)["totals"]["cost"], owner.get(free).json()["origin"]["changed"]) == (100, 1)


def test_a_replan_is_refused_if_a_locked_route_has_become_impossible(owner, scenario, run):
    change_requests(owner, scenario, FILES["requests.csv"].replace("-30,0,10", "-30,0,25"))
    refused = post(owner, run + "replan/", locked=[0, 1])
    assert (refused.status_code, Run.objects.count()) == (400, 1)
    assert "25 kg" in refused.json()["faults"][0]["message"]


@pytest.mark.parametrize("policy", POLICIES)
def test_every_charging_policy_can_be_chosen_and_stays_in_a_replan(owner, scenario, policy):
    run = carried_out(owner, post(owner, scenario + "runs/", charging=policy))
    assert post(owner, run + "replan/").json()["options"]["charging"] == policy


def test_a_comparison_has_differences_and_the_requests_that_changed(owner, scenario, run):
    first = details(owner, run)
    moved = post(owner, run + "moves/", request="c", vehicle="bike", keep=True).json()["run"]["id"]
    change_requests(owner, scenario, FILES["requests.csv"].replace("a,Mill,10,0,10", "d,Well,5,0,99"))
    second = carried_out(owner, post(owner, f"/api/v1/runs/{moved}/replan/"))
    found = owner.get(second + "compare/", {"with": first["run"]}).json()
    assert found["figures"]["cost"] == {"first": 100, "second": 200, "difference": 100}
    assert [(one["id"], one["change"]) for one in found["requests"]["results"]] == [
        ("c", "vehicle"),
        ("a", "removed"),
        ("d", "added"),
    ]
    assert (found["changed"], found["same_vehicle"]) == (1, [route_of(first, "b"), None])
    last = owner.get(second + "compare/", {"with": first["run"], "page": 2, "page_size": 2}).json()
    assert (last["changed"], last["requests"]["count"], last["requests"]["results"][0]["id"]) == (1, 3, "d")


def test_an_outsider_cannot_compare_their_own_run_with_anothers(owner, outsider, run):
    mine = outsider.post("/api/v1/scenarios/", {"files": uploads(FILES)}).json()["id"]
    own = carried_out(outsider, outsider.post(f"/api/v1/scenarios/{mine}/runs/")) + "compare/"
    theirs = details(owner, run)["run"]
    page = own.removeprefix("/api/v1")
    assert [outsider.get(url, {"with": theirs}).status_code for url in (own, page)] == [404, 404]
    assert list(outsider.get(page).context["choices"]) == []
    assert outsider.get(page, {"with": "9" * 30}).status_code == 404


def test_the_compare_page_needs_no_more_queries_for_more_runs(owner, run, django_assert_num_queries):
    def keep():
        return post(owner, run + "moves/", request="c", vehicle="bike", keep=True).json()["run"]["id"]

    url = owner.get(f"/runs/{keep()}/compare/").url
    with django_assert_num_queries(50, exact=False) as few:
        assert owner.get(url).status_code == 200
    queries = len(few)
    keep(), keep()
    with django_assert_num_queries(queries):
        owner.get(url)
