"""The Solve form works before the page's scripts have loaded."""

import re

import pytest

from planner.runs.models import Run
from solver._limits import POLICIES
from solver.options import METHODS


@pytest.fixture
def screen(scenario):
    return scenario.removeprefix("/api/v1")


def test_the_form_and_the_settings_offer_every_policy(owner, screen):
    offered = re.findall(r'<option value="(\w+)"', owner.get(screen).text)
    assert [policy for policy in offered if policy in POLICIES] == [*POLICIES, *POLICIES]


@pytest.mark.parametrize("policy", [*POLICIES, "fixed:30", "fixed:12.5"])
def test_the_plain_form_starts_a_run_and_leads_to_it(owner, screen, policy):
    response = owner.post(screen + "solve/", {"time_limit_s": "", "charging": policy, "seed": "7", "solve": ""})
    run = Run.objects.get()
    assert (response.url, run.options["charging"], run.options["seed"]) == (f"/runs/{run.pk}/", policy, 7)


def test_the_form_offers_every_method_and_the_run_keeps_the_choice(owner, screen):
    offered = re.search(r'<select id="method".*?</select>', owner.get(screen).text, re.DOTALL)[0]
    assert re.findall(r'value="(.*?)"', offered) == list(METHODS)
    owner.post(screen + "solve/", {"method": "vns-ts"})
    assert Run.objects.get().options["method"] == "vns-ts"


@pytest.mark.parametrize("given", [{"method": "genetic"}, {"charging": "fixed:0"}, {"charging": ["full"]}])
def test_the_api_refuses_an_unknown_method_or_policy(owner, scenario, given):
    response = owner.post(scenario + "runs/", given, format="json")
    assert (response.status_code, Run.objects.count()) == (400, 0)
    assert next(iter(given)) in response.text


def test_a_bad_option_starts_no_run_and_says_why(owner, screen):
    assert "No run was started. seed:" in owner.post(screen + "solve/", {"seed": "-1"}, follow=True).text
    assert not Run.objects.exists()


def test_roads_can_be_set_aside_where_there_are_any(owner, settings):
    made = owner.post("/api/v1/scenarios/", {"example": "muensterland"}).json()
    screen = f"/scenarios/{made['id']}/"
    assert "By road" not in owner.get(screen).text
    settings.OSRM_URL = "http://127.0.0.1:9"  # never called: no worker runs here
    assert "By road" in owner.get(screen).text
    owner.post(screen + "solve/", {"roads": "false"})
    assert not Run.objects.get().roads
