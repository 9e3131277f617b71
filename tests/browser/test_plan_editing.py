"""Moving requests, locking routes, re-planning and comparing, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import HOSTILE, expect_status, figure, ink, overflow
from tests.planner.two_vans import FILES, route_of

NAMED = FILES | {"requests.csv": FILES["requests.csv"].replace("Farm", HOSTILE)}


def solved(caller, files):
    run = caller.solve(files, time_limit_s=0.2)
    caller.wait_for(run, "finished_at")
    return run


@pytest.fixture
def run(caller):
    return solved(caller, NAMED)


def choose_stop(page, route, name):
    page.locator(".route-head").nth(route).press("Enter")
    page.locator(".stop", has_text=name).press("Enter")


def test_a_request_is_moved_by_keyboard_and_kept_as_a_new_run(page, caller, run):
    east = route_of(caller.get(run + "plan/details/"), "a")
    page.goto("/" + run)
    expect_status(page, "Finished")
    outcome, keep = page.locator("#move-outcome"), page.get_by_role("button", name="Keep as a new run")

    choose_stop(page, 1 - east, "Inn")
    page.keyboard.press("m")
    expect(page.get_by_label("Move Inn to")).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(outcome).to_contain_text("would carry 30 kg with room for 20")
    expect(keep).to_be_hidden()
    page.keyboard.press("ArrowDown")
    expect(outcome).to_contain_text("New cost 200.00 (+100.00)")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")

    expect(page.locator("#origin")).to_contain_text("1 request changed vehicle")
    expect(figure(page, "Cost")).to_have_text("200.00")
    assert caller.get(run)["figures"]["cost"] == 100


def test_an_unserved_ride_is_told_why_it_does_not_fit(page, caller):
    rides = "id,x,y,dropoff_x,dropoff_y,latest\nann,10,0,20,0,00:10\nbob,-10,0,-30,0,00:10\n"
    page.goto("/" + solved(caller, FILES | {"vehicles.csv": "id,depot\nbus,D\n", "requests.csv": rides}))
    page.locator(".unserved-name").click()
    page.get_by_label("Move bob to").select_option(label="1 · bus")
    expect(page.locator("#move-outcome")).to_contain_text('Window: bus cannot serve "bob" in time (pickup by 00:10)')


def test_a_locked_route_stays_while_the_rest_is_planned_again(page, caller, run):
    west = route_of(caller.get(run + "plan/details/"), "c")
    poor = caller.post(run + "moves/", request="a", vehicle="bike", keep=True)["run"]["id"]
    page.goto(f"/runs/{poor}/")
    expect_status(page, "Finished")
    page.locator(".route-head").nth(west).press("Enter")
    page.keyboard.press("l")
    expect(page.locator(".route-head").nth(west)).to_contain_text("Locked")

    page.get_by_role("button", name="Re-plan").click()
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("checkbox").nth(west)).to_be_checked()
    dialog.get_by_label("Search them freely").check()
    dialog.get_by_label("Time limit").fill("0.2")
    dialog.get_by_role("button", name="Re-plan").click()
    expect(page.locator("#origin")).to_have_text(
        f"Re-planned freely from run {poor}, with 1 route locked. 1 request changed vehicle."
    )
    expect(figure(page, "Cost")).to_have_text("100.00")
    expect(page.locator(".route-head", has_text="Locked")).to_contain_text("60 km")


def test_two_runs_are_compared_from_the_run_list_on_linked_maps(page, caller, run):
    first = caller.get(run)
    second = caller.post(run + "moves/", request="b", vehicle="bike", keep=True)["run"]["id"]
    page.goto(f"/scenarios/{first['scenario']}/")
    page.get_by_role("link", name=f"Compare run {second} with").click()
    expect(page.locator("#differences tbody tr").first.locator("td")).to_have_text(["100.00", "220.00", "+120.00"])
    expect(page.locator("#changes-title")).to_have_text("1 request changed vehicle")
    expect(page.locator("#changes tbody tr > *")).to_have_text([HOSTILE, re.compile("Van"), re.compile("Bike")])
    expect(page.locator(".map-frame .panel-head")).to_contain_text(["Charging: partial"] * 2)

    sides = [page.locator(".map").nth(side) for side in (0, 1)]

    def rings():
        return [ink(side, "changes")[0] - side.bounding_box()["x"] for side in sides]

    before = rings()
    sides[0].press("ArrowRight")
    expect(page.locator(".leaflet-pan-anim")).to_have_count(0)
    assert rings() == pytest.approx([before[0] - 80] * 2, abs=2)
    page.get_by_role("button", name=HOSTILE).focus()
    assert all(ink(side, "emphasis") for side in sides)

    page.set_viewport_size({"width": 375, "height": 700})
    assert overflow(page) == 0


def test_a_vehicle_that_only_the_second_plan_uses_gets_a_colour_that_is_free_there(page):
    page.goto("/")
    colours = page.evaluate("""async () => {
        const shell = document.querySelector("script[src*='shell.js']").src;
        const { shareColours } = await import(new URL("compare/colours.js", shell));
        const plans = [0, 1].map(() => ({ routes: Array.from({ length: 8 }, (_, colour) => ({ colour })) }));
        shareColours(plans, [0, 1, 2, null, 4, 3, 6, 7]);
        return plans[1].routes.map(({ colour }) => colour);
    }""")
    assert colours == [0, 1, 2, 5, 4, 3, 6, 7]


def test_the_plan_screen_compares_its_run_with_a_chosen_one(page, caller, run):
    twin = caller.get(solved(caller, NAMED))["id"]
    page.goto("/" + run)
    page.get_by_role("link", name="Compare").click()
    page.get_by_label("Compare with").select_option(str(twin))
    page.get_by_role("button", name="Show", exact=True).click()
    expect(page.locator("#changes-title")).to_have_text("No request changed vehicle")
