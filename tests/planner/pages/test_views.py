"""The HTML that the server itself writes. tests/planner/test_access.py tries every page as an outsider."""

import re
from datetime import timedelta

import pytest
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.test import Client
from django.utils import timezone

from planner.pages.views import RUNS_A_PAGE
from planner.runs.models import Run, Status, Worker, quiet_after
from planner.scenarios.models import Scenario


@pytest.fixture
def run(owner, scenario):
    return Run.objects.get(pk=owner.post(scenario + "runs/").json()["id"])


@pytest.fixture
def screens(owner, run):
    paths = ["/", f"/scenarios/{run.scenario_id}/", f"/runs/{run.pk}/", "/accounts/password/"]
    return [owner.get(path).text for path in paths] + [Client().get("/accounts/login/").text]


def test_no_screen_has_an_inline_script_style_or_handler(screens):
    for html in screens:
        assert "</main>" in html
        assert not re.search(r"<style|\sstyle=|\son[a-z]+=|hx-on", html)
        assert all("src=" in tag or "application/json" in tag for tag in re.findall(r"<script[^>]*>", html))


def test_every_file_that_a_screen_loads_is_one_of_our_static_files(screens):
    addresses = set(re.findall(r'<(?:script|link|img)[^>]*(?:src|href)="([^"]+)"', "".join(screens)))
    assert static("js/plan/page.js") in addresses
    assert [url for url in addresses if not finders.find(url.removeprefix(static("")))] == []


def test_a_scenarios_name_is_escaped(owner, run):
    Scenario.objects.update(name="<b>Monday")
    for path in (f"/scenarios/{run.scenario_id}/", f"/runs/{run.pk}/"):
        html = owner.get(path).text
        assert "&lt;b&gt;Monday" in html
        assert "<b>" not in html


def test_the_map_is_told_the_tile_address_of_the_settings(owner, run, settings):
    settings.TILE_URL = "/tiles/{z}/{x}/{y}.png"
    assert 'data-tile-url="/tiles/{z}/{x}/{y}.png"' in owner.get(f"/runs/{run.pk}/").text


@pytest.mark.parametrize(
    ("kernels_ready", "silence", "words"),
    [
        (False, timedelta(0), ["The solver is compiling."]),
        (True, timedelta(0), []),
        (True, 2 * quiet_after(), ["No worker is running."]),
    ],
)
def test_the_banner_says_why_solving_has_to_wait(owner, kernels_ready, silence, words):
    Worker.objects.create(name="one", slots=1, kernels_ready=kernels_ready, seen_at=timezone.now() - silence)
    assert re.findall("<strong>(.*)</strong>", owner.get("/banner/").text) == words


def test_a_banner_that_is_shown_already_is_not_sent_again(owner):
    next_call = re.search('hx-get="(.*?)"', owner.get("/banner/").text)[1]
    assert owner.get(next_call).status_code == 204
    Worker.objects.create(name="one", slots=1, seen_at=timezone.now())
    assert "compiling" in owner.get(next_call).text


def test_the_list_of_runs_polls_only_while_one_is_under_way(owner, run):
    path = f"/scenarios/{run.scenario_id}/runs/"
    assert "every 2s" in owner.get(path).text
    Run.objects.all().end(Status.STOPPED)
    assert "every 2s" not in owner.get(path).text


def test_older_runs_are_on_the_next_page(owner, scenario, run):
    for _ in range(RUNS_A_PAGE):
        owner.post(scenario + "runs/")
    first, second = (owner.get(f"/scenarios/{run.scenario_id}/runs/?page={page}").text for page in (1, 2))
    assert first.count('class="run"') == RUNS_A_PAGE
    assert re.findall(r'id="run-(\d+)"', second) == [str(run.pk)]


def test_an_unknown_address_leads_back_to_the_scenarios(owner):
    response = owner.get("/runs/999/")
    assert response.status_code == 404
    assert "Go to the scenarios" in response.text


def test_the_page_for_a_server_fault_needs_no_request_and_no_database():
    assert "Something went wrong" in render_to_string("500.html")


def test_a_form_without_its_token_says_what_to_do(db):
    response = Client(enforce_csrf_checks=True).post("/accounts/login/")
    assert response.status_code == 403
    assert "reload the page" in response.text


def test_the_banner_tells_of_compiling_while_a_run_waits_for_it(owner, outsider, run):
    Worker.objects.announce("one", 1, compiled=True)
    Run.objects.update(status=Status.RUNNING, phase="compiling")
    assert "The solver is compiling what a run needs." in owner.get("/banner/").text
    assert "<strong>" not in outsider.get("/banner/").text
