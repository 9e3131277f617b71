"""An outsider and an anonymous visitor try every URL. The list comes from the URL configuration itself."""

import re

import pytest
from django.apps import apps
from django.contrib.auth.models import AnonymousUser
from django.urls import URLResolver, get_resolver
from rest_framework.test import APIClient

import solver
from planner.runs.models import Run
from planner.scenarios.models import Request, Scenario
from planner.siting.models import Step, Study
from solver.siting.document import study_to_dict
from tests.planner.samples import uploads
from tests.solver.siting.valley import valley

METHODS = ["get", "post", "patch", "put", "delete"]
PUBLIC = {"accounts/login/", "accounts/logout/", "accounts/setup/<slug:token>/", "accounts/join/<slug:token>/", "api/"}


def routes(patterns, prefix=""):
    for entry in patterns:
        route = prefix + str(entry.pattern)
        yield from routes(entry.url_patterns, route) if isinstance(entry, URLResolver) else [route]


PRIVATE = [route for route in routes(get_resolver().url_patterns) if route not in PUBLIC]
TESTED_ELSEWHERE = re.compile("(days|comparisons|members|invitations|tokens)/<")
"""The apps of accounts, live days and simulations make their own things, and try them as an outsider."""


@pytest.fixture(scope="module")
def report():
    return study_to_dict(valley(), solver.study(valley(), solver.StudyOptions(iterations=0)))


@pytest.fixture
def url_of(owner, scenario, report):
    """Fills in a route so that it names the owner's things."""
    files = {
        "depots.csv": "id,x,y,company\nD,0,0,North\n",
        "sites.csv": "id,x,y,candidates\nS,20,0,fast\n",
        "requests.csv": "id,x,y,company\nnear,10,0,North\n",
        "travel.csv": "from,to,km,minutes\nD,near,11,12\n",
    }
    assert owner.post(scenario + "uploads/", {"files": uploads(files)}).status_code == 200
    run = owner.post(scenario + "runs/").json()
    Run.objects.update(plan='{"format": 1, "objective": 0, "routes": [], "opened": [], "unserved": []}')
    study = owner.post(scenario + "studies/").json()
    Study.objects.update(report=report)

    def url(route):
        values = {"table": "requests", "key": Request.objects.first().pk}
        number = run["scenario"] if "scenarios/" in route else study["id"] if "studies/" in route else run["id"]
        return "/" + re.sub(r"<(\w+):(\w+)>", lambda m: str(number if m[1] == "int" else values[m[2]]), route)

    return url


def everything():
    return [list(model.objects.values()) for model in (Scenario, Request, Run, Study, Step)]


@pytest.mark.parametrize("route", PRIVATE)
def test_an_anonymous_visitor_is_sent_to_sign_in(route, url_of):
    before = everything()
    for method in METHODS:
        response = getattr(APIClient(), method)(url_of(route))
        if route.startswith("api/"):
            assert (response.status_code, list(response.json())) == (401, ["detail"])
        else:
            assert response.url.startswith("/accounts/login/")
    assert everything() == before


@pytest.mark.parametrize("route", [route for route in PRIVATE if "<" in route and not TESTED_ELSEWHERE.search(route)])
def test_an_outsider_finds_nothing_where_the_owner_does(route, url_of, owner, outsider):
    url, before = url_of(route), everything()
    refused = {method: getattr(outsider, method)(url).status_code for method in METHODS}
    assert everything() == before
    assert set(refused.values()) <= {404, 405}
    first_offered = next(method for method in METHODS if refused[method] == 404)
    assert getattr(owner, first_offered)(url).status_code in (200, 201, 204, 302, 400)


@pytest.mark.parametrize("route", [route for route in PRIVATE if "<" not in route])
def test_no_list_shows_an_outsider_the_owners_scenario(route, url_of, outsider):
    assert b"Monday" not in outsider.get(url_of(route)).getvalue()


@pytest.mark.parametrize("things", ["runs", "studies"])
def test_an_outsider_cannot_list_runs_or_studies_by_naming_their_scenario(things, url_of, owner, outsider):
    url = f"/api/v1/{things}/?scenario={Scenario.objects.get().pk}"
    assert (owner.get(url).json()["count"], outsider.get(url).json()["count"]) == (1, 0)


def test_a_row_cannot_be_reached_through_another_scenario(url_of, outsider):
    mine = outsider.post("/api/v1/scenarios/", {"example": outsider.get("/api/v1/examples/").json()[0]["slug"]}).json()
    theirs = Request.objects.get(code="near")
    assert outsider.delete(f"/api/v1/scenarios/{mine['id']}/tables/requests/{theirs.pk}/").status_code == 404
    assert Request.objects.filter(code="near").exists()


@pytest.mark.parametrize("model", [*apps.get_app_config("scenarios").get_models(), Run, Study])
def test_each_model_shows_its_rows_to_the_owner_alone(model, url_of, owner, outsider):
    assert model.objects.visible_to(owner.user).count() == model.objects.count() > 0
    assert not model.objects.visible_to(outsider.user).exists()
    assert not model.objects.visible_to(AnonymousUser()).exists()


def test_a_change_without_the_csrf_token_is_refused(owner, scenario):
    client = APIClient(enforce_csrf_checks=True)
    client.force_login(owner.user)
    response = client.delete(scenario)
    assert response.status_code == 403
    assert "CSRF" in response.json()["detail"]
    assert Scenario.objects.exists()
