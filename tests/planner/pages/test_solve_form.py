"""The Solve form works before the page's scripts have loaded."""

import re

import pytest

from planner.runs.models import Run
from solver._limits import POLICIES


@pytest.fixture
def screen(scenario):
    return scenario.removeprefix("/api/v1")


def test_the_form_and_the_settings_offer_every_policy(owner, screen):
    offered = re.findall(r'<option value="(\w+)"', owner.get(screen).text)
    assert [policy for policy in offered if policy in POLICIES] == [*POLICIES, *POLICIES]


@pytest.mark.parametrize("policy", POLICIES)
def test_the_plain_form_starts_a_run_and_leads_to_it(owner, screen, policy):
    response = owner.post(screen + "solve/", {"time_limit_s": "", "charging": policy, "seed": "7", "solve": ""})
    run = Run.objects.get()
    assert (response.url, run.options["charging"], run.options["seed"]) == (f"/runs/{run.pk}/", policy, 7)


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
