"""Watching a run that is under way."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import COMPILING_MS, expect_status, figure, ink
from tests.planner.samples import many_stops

RUN = re.compile(r"/api/v1/runs/\d+/$")


@pytest.fixture
def start(caller):
    """Starts a long run, which is stopped when the test ends."""
    started = []

    def start_run(stops=60, seconds=3600):
        started.append(caller.solve(many_stops(stops), time_limit_s=seconds))
        return started[-1]

    yield start_run
    for run in started:
        caller.post(run + "stop/")


def watch(page, run):
    page.goto(run)
    expect_status(page, "Searching")
    expect(page.locator(".route").first).to_be_visible()


def test_stop_keeps_the_best_plan_so_far(page, caller, start):
    run = start()
    watch(page, run)
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_role("button", name="Stop", exact=True).click()

    expect_status(page, "Stopped")
    expect(figure(page, "Cost")).to_have_text(f"{caller.get(run)['figures']['cost']:,.2f}")
    expect(figure(page, "Served")).to_have_text("60 of 60")
    expect(page.get_by_role("link", name="Download plan")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_be_hidden()


def test_a_better_plan_leaves_the_view_and_the_chosen_stop_as_they_were(page, start):
    # The page hears of no later state of the run until the test has set up its view.
    held = []
    watch(page, start(1000, seconds=120))
    page.route(RUN, lambda route: held.append(route))
    while not held:
        page.wait_for_timeout(50)

    page.locator(".route-head").first.click()
    page.locator(".stop.delivery").first.click()
    name = page.locator(".stop.chosen .stop-name").inner_text()
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator(".leaflet-zoom-anim")).to_have_count(0)
    ink(page, "plan")
    page.locator("#map").press("ArrowRight")
    expect(page.locator(".leaflet-pan-anim")).to_have_count(0)
    view, cost = ink(page, "grid"), figure(page, "Cost").inner_text()

    held[0].continue_()
    page.unroute(RUN)
    expect(figure(page, "Cost")).not_to_have_text(cost, timeout=COMPILING_MS)
    expect(page.locator(".stop.chosen .stop-name")).to_have_text(name)
    assert ink(page, "grid") == view


def test_a_run_that_waits_for_a_worker_says_so_and_can_be_stopped_without_a_plan(page, caller, start):
    for busy in (start(), start()):
        caller.wait_for(busy, "plan_version")
    page.goto(start())
    expect(page.get_by_text("Waiting for a free worker")).to_be_visible()
    assert ink(page, "plan")

    page.get_by_role("button", name="Stop", exact=True).click()
    expect(page.get_by_text("stopped before it had a plan")).to_be_visible()
    expect(page.get_by_role("link", name="Download plan")).to_be_hidden()


def test_a_lost_connection_is_shown_over_the_last_plan_and_heals(page, start, complaints):
    watch(page, start())
    page.route(RUN, lambda route: route.abort())
    expect(page.get_by_text("The connection is lost")).to_be_visible()
    expect(figure(page, "Served")).to_have_text("60 of 60")

    page.unroute(RUN)
    expect(page.get_by_text("The connection is lost")).to_be_hidden()
    complaints[:] = [text for text in complaints if "ERR_FAILED" not in text]


def test_the_list_of_scenarios_follows_a_run_again_after_a_lost_connection(page, caller, start, complaints):
    run = start()
    page.goto("/")
    result = page.locator(f'.result[href="/{run}"]')
    expect(result).to_be_visible()
    listing = re.compile(r"/api/v1/scenarios/\?")
    page.route(listing, lambda route: route.abort())
    expect(page.get_by_text("Voltplan does not answer")).to_be_visible()

    caller.post(run + "stop/")
    page.unroute(listing)
    expect(result).to_contain_text("Stopped")
    expect(page.get_by_text("Voltplan does not answer")).to_be_hidden()
    complaints[:] = [text for text in complaints if "ERR_FAILED" not in text]


def test_a_failed_run_gives_its_reason_beside_its_best_plan(page, caller, start):
    run = start()
    failed = caller.wait_for(run, "plan_version") | {"status": "failed", "phase": "done", "error": "Out of memory."}
    page.route(RUN, lambda route: route.fulfill(json=failed))
    page.goto(run)
    expect(page.locator("#run-notice")).to_contain_text("The run failed. Out of memory.")
    expect(figure(page, "Served")).to_have_text("60 of 60")
