"""Moving places on the map, copying a scenario, and solving it before the page is ready."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import cell, change, import_files, ink
from tests.planner.caller import PASSWORD
from tests.planner.samples import FILES


def marker_of(page, request):
    expect(page.locator("canvas.places-layer")).to_be_visible()
    cell(page, "id", request).hover()
    return ink(page, "emphasis")


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)


@pytest.fixture
def square(page):
    """Three requests at corners of a square, on the page."""
    return import_files(page, FILES | {"requests.csv": "id,x,y\nA,10,10\nB,30,10\nC,30,30\n"})


def test_a_dragged_marker_changes_its_row_and_can_be_moved_back(page, square):
    a, c = marker_of(page, "A"), marker_of(page, "C")
    drag(page, a, (a[0], c[1]))
    page.mouse.up()
    expect(cell(page, "y", "A")).not_to_have_value("10")
    assert [float(cell(page, axis, "A").input_value()) for axis in "xy"] == pytest.approx([10, 30], abs=0.5)

    page.get_by_role("button", name="Move back").click()
    expect(cell(page, "y", "A")).to_have_value("10")
    expect(cell(page, "x", "A")).to_have_value("10")


def test_escape_gives_up_a_drag(page, caller, square):
    a = marker_of(page, "A")
    drag(page, a, (a[0] + 60, a[1]))
    page.keyboard.press("Escape")
    page.mouse.up()
    page.mouse.click(*a)
    expect(page.locator("#grid .chosen input").first).to_have_value("A")
    assert caller.get(square)["revision"] == 1


def test_a_copy_is_changed_without_its_original(page, caller, square):
    page.get_by_role("button", name="Copy", exact=True).click()
    page.get_by_role("button", name="Make the copy").click()
    expect(page.locator("h1")).to_have_text("New scenario (copy)")
    change(page, "x", "A", "12,5")
    expect(cell(page, "x", "A")).to_have_value("12.5")
    assert caller.get(square + "places/")["requests"][0]["x"] == 10


def test_solve_starts_a_run_before_the_scripts_have_loaded(page, caller, square):
    page.route("**/js/scenario/page.js", lambda route: route.fulfill(content_type="text/javascript", body=""))
    page.reload()
    page.get_by_label("Time limit").fill("0.1")
    page.get_by_role("button", name="Solve").click()
    page.wait_for_url("**/runs/*/")
    assert caller.get(re.search(r"runs/\d+/", page.url)[0])["options"]["time_limit_s"] == 0.1


def test_a_viewer_who_drags_a_marker_only_pans_the_map(square, caller, visit):
    viewer = visit(caller.url)
    viewer.goto(caller.post("team/invitations/", role="viewer")["link"])
    for name, text in (("username", "onlooker"), ("password1", PASSWORD), ("password2", PASSWORD)):
        viewer.locator(f"[name={name}]").fill(text)
    viewer.get_by_role("button", name="Create account and join").click()
    expect(viewer.get_by_text("You have joined")).to_be_visible()
    viewer.goto("/" + square)
    x, y = marker_of(viewer, "A")
    drag(viewer, (x, y), (x + 60, y))
    expect(viewer.locator("body")).to_contain_class("leaflet-dragging")
