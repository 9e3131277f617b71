"""An anonymous visitor, an outsider and rivals try every URL. The list comes from the URL configuration itself."""

import io
import zipfile
from collections import defaultdict
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from rest_framework.test import APIClient

from planner.runs.models import Run
from planner.scenarios.models import Request, Scenario
from planner.siting.models import Study
from tests.planner.rivals import (
    KINDS,
    PUBLIC,
    ROUTES,
    SHARED,
    Rivals,
    imported,
    own_files,
    post,
    secrets,
    things_of,
    urls,
)
from tests.planner.samples import uploads

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("messages")]

METHODS = ["get", "head", "options", "post", "patch", "put", "delete"]
PRIVATE = [route for route in ROUTES if route not in PUBLIC]


@pytest.fixture
def rivals():
    return Rivals().add_everything()


def everything():
    return [list(model.objects.order_by("pk").values()) for model in (*KINDS.values(), Request)]


def text_of(response):
    """The headers and the body, and what is in a zip or a workbook."""
    content = response.getvalue()
    if zipfile.is_zipfile(io.BytesIO(content)):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(name.encode() + archive.read(name) for name in archive.namelist())
    return f"{response.headers} {content.decode(errors='replace')}".lower()


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def answers_in_own_things(client, url):
    """To each method, and to queries and bodies that name each run and scenario that there is."""
    runs, scenarios = (model.objects.values_list("pk", flat=True) for model in (Run, Scenario))
    calls = [(method, {}) for method in METHODS]
    if url.endswith("/compare/"):
        calls += [("get", {"with": run}) for run in runs]
    if url.count("/") == 4:
        calls += [("get", {"scenario": scenario}) for scenario in scenarios]
    if url.endswith(("/scenarios/", "/previews/", "/uploads/")):
        stops = {"requests.csv": "id,x,y\nsame,1,1\n"}
        calls += [("post", {"files": uploads(stops), "from_scenario": scenario}) for scenario in scenarios]
    if url.startswith("/api/v1/joint/"):
        calls += [("patch", {"own_scenario": scenario}) for scenario in scenarios]
    for method, data in calls:
        with undone():
            yield getattr(client, method)(url, data)


def walk(client, own):
    """All that the client is told, by route. What is not among its `own` things must be refused and stay as it is."""
    told, before = defaultdict(list), everything()
    for route in ROUTES:
        for url, thing in urls(route) if route != "accounts/logout/" else ():
            if thing is None or thing in own:
                answers = list(answers_in_own_things(client, url))
            else:
                answers = [getattr(client, method)(url) for method in METHODS]
                refused = {answer.status_code for answer in answers if answer.request["REQUEST_METHOD"] != "OPTIONS"}
                assert refused in ({404}, {404, 405}), url
            assert max(answer.status_code for answer in answers) < 500, url
            told[route] += [answer for answer in answers if answer.status_code != 405]
    assert everything() == before
    return told


def telling(told, words):
    """The routes that gave any of the words away."""
    texts = {route: " ".join(map(text_of, answers)) for route, answers in told.items()}
    return {route for route, text in texts.items() if any(word in text for word in words)}


def test_an_anonymous_visitor_is_sent_to_sign_in(rivals):
    before, client = everything(), APIClient()
    for route in PRIVATE:
        url, _ = next(urls(route))
        for method in METHODS:
            response = getattr(client, method)(url)
            if not route.startswith("api/"):
                assert response.url.startswith("/accounts/login/"), url
            elif method != "head":
                assert (response.status_code, list(response.json())) == (401, ["detail"]), url
    assert everything() == before


def test_an_outsider_learns_nothing_anywhere(rivals, outsider):
    told = walk(outsider, things_of(outsider))
    assert telling(told, ["valley", *(word for company in rivals.teams for word in secrets(company))]) == set()


@pytest.mark.parametrize(("company", "others_role"), [("Ash", "joint/"), ("Birch", "/participants/<")])
def test_neither_the_host_nor_a_guest_learns_of_a_rivals_rows_anywhere(rivals, company, others_role):
    client = rivals.teams[company]
    told = walk(client, things_of(client) | {Study.objects.get()})
    assert telling(told, [word for rival in rivals.teams if rival != company for word in secrets(rival)]) == set()

    # The walk would have noticed: it got in wherever the team may, and it reads the team's own secrets in every format.
    for route in PRIVATE:
        statuses = {answer.status_code for answer in told[route] if answer.request["REQUEST_METHOD"] != "OPTIONS"}
        is_the_hosts = company != "Ash" and route == "api/v1/studies/<int:pk>/stop/"
        assert statuses - {404} or others_role in route or is_the_hosts, route
    endings = ("/zip/", "/xlsx/", "/plan/xlsx/", "/geojson/", "/plan/details/", "/places/", "/report/")
    for word in secrets(company):
        found = telling(told, [word])
        assert [ending for ending in endings if not any(route.endswith(ending) for route in found)] == []


def test_a_row_cannot_be_reached_through_another_scenario(scenario, outsider):
    mine = outsider.post("/api/v1/scenarios/", {"example": outsider.get("/api/v1/examples/").json()[0]["slug"]}).json()
    theirs = Request.objects.get(code="near")
    assert outsider.delete(f"/api/v1/scenarios/{mine['id']}/tables/requests/{theirs.pk}/").status_code == 404
    assert Request.objects.filter(code="near").exists()


def test_each_model_shows_its_rows_to_the_owner_alone(owner, outsider):
    scenario = imported(owner, SHARED | own_files("Ash"))
    for kind in ("runs", "studies"):
        post(owner, f"scenarios/{scenario}/{kind}/")
    for model in (*apps.get_app_config("scenarios").get_models(), Run, Study):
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
