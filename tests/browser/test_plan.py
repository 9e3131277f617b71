"""Reading a finished plan."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import expect_status, figure, ink
from tests.planner.samples import FILES

# Each van takes one stop. Both leave at 23:30 and drive 1 km and 1% a minute, so the one that goes east serves
# from 23:50 to 00:10 with 80% left, and is back at 00:30.
NIGHT = {
    "depots.csv": "id,x,y,opens\nD,0,0,23:30\n",
    "vehicles.csv": "id,depot,count,capacity,battery_kwh,consumption_kwh_per_km\nvan,D,2,1,50,0.5\n",
    "requests.csv": "id,name,x,y,load,service_min,latest\nE,East,20,0,1,20,23:50\nN,North,0,5,1,5,23:35\n",
    "settings.csv": "key,value\nspeed_kmh,60\n",
}
DEPARTURE = 23 * 60 + 30


@pytest.fixture(scope="module")
def night_run(caller):
    return caller.solve(NIGHT, time_limit_s=0.2)


@pytest.fixture
def night(page, night_run):
    page.goto(night_run)
    expect_status(page, "Finished")
    return page


def east_route(page):
    return page.locator(".route-head", has_text="40 km")


def set_time(page, minutes):
    page.get_by_label("Time of day").fill(str(DEPARTURE + minutes))


def test_times_past_midnight_name_their_day(night):
    expect(figure(night, "Day")).to_have_text(re.compile(r"23:30.00:30\s\+1"))


def test_the_slider_moves_a_vehicle_along_its_route_and_drains_its_battery(night):
    assert ink(night, "vehicle") is None
    positions = {}
    for minutes in (16, 18, 20, 30, 42):
        set_time(night, minutes)
        positions[minutes] = ink(night, "vehicle")[0]

    assert positions[16] < positions[18] < positions[20] == positions[30]
    assert positions[18] == pytest.approx((positions[16] + positions[20]) / 2, abs=1)
    assert positions[42] == pytest.approx(positions[18], abs=1)
    expect(night.locator("#clock")).to_have_text(re.compile(r"00:12\s\+1"))
    assert sorted(night.locator(".lane .lane-now").all_inner_texts()) == ["78%", "90%"]


def test_play_runs_the_clock(night):
    night.get_by_role("button", name="Play the day").click()
    expect(night.locator("#clock")).not_to_have_text("23:30")
    expect(night.get_by_role("button", name="Pause")).to_be_visible()


def test_pointing_at_a_route_in_the_list_marks_its_lane_and_its_line(night):
    assert ink(night, "emphasis") is None
    east_route(night).hover()
    expect(night.locator(".lane.pointed .badge")).to_have_text(east_route(night).locator(".badge").inner_text())
    assert ink(night, "emphasis")


def test_a_stop_on_the_map_is_marked_in_its_lane_and_chosen_in_the_list(night):
    set_time(night, 30)
    east = ink(night, "vehicle")
    night.mouse.move(*east)
    expect(night.get_by_role("tooltip")).to_contain_text("East")
    expect(east_route(night)).to_contain_class("pointed")
    expect(night.locator(".lane.pointed .lane-frame")).to_have_count(1)

    night.mouse.click(*east)
    expect(night.locator(".stop.chosen")).to_have_text(re.compile(r"23:50.*East.*80%"))


def test_pointing_at_a_service_in_a_lane_marks_that_stop_in_the_list(night):
    east_route(night).click()
    service = night.locator(".lane.chosen .lane-service").bounding_box()
    night.mouse.move(service["x"] + service["width"] / 2, service["y"])
    expect(night.locator(".stop.pointed")).to_contain_text("East")


def test_the_map_zooms_to_a_chosen_route_and_back_when_it_is_let_go(night):
    scale = night.locator(".leaflet-control-scale")
    whole = scale.inner_text()
    night.locator(".route-head", has_text="10 km").click()
    expect(scale).not_to_have_text(whole)
    night.keyboard.press("Escape")
    expect(scale).to_have_text(whole)


def test_a_request_far_out_of_range_does_not_shrink_the_routes_but_can_be_shown(page, caller):
    page.goto(caller.solve(FILES, time_limit_s=0.2))
    expect_status(page, "Finished")
    # The route spans 30 km, and the island lies 500 km away.
    scale = page.locator(".leaflet-control-scale")
    expect(scale).to_have_text(re.compile(r"^[1-5] km$"))
    page.get_by_role("button", name="Show everything").click()
    expect(scale).to_have_text(re.compile(r"^[2-5]0 km$"))


def test_routes_and_stops_can_be_chosen_from_the_keyboard(night):
    east_route(night).focus()
    for key in ("Enter", "Tab", "Tab", "Enter"):
        night.keyboard.press(key)
    expect(night.locator(".stop.chosen")).to_contain_text("East")
    night.keyboard.press("Escape")
    expect(night.locator(".stop")).to_have_count(0)
    expect(east_route(night)).to_be_focused()


def test_a_plan_without_batteries_says_nothing_of_charge(page, caller):
    page.goto(caller.solve(NIGHT | {"vehicles.csv": "id,depot,count,capacity\nvan,D,2,1\n"}, time_limit_s=0.2))
    expect_status(page, "Finished")
    east_route(page).click()
    expect(page.get_by_text("no battery limit")).to_be_visible()
    expect(page.get_by_text("State of charge")).to_be_hidden()
    assert not re.search("%|NaN|null|undefined", page.locator("main").inner_text())


def test_a_plan_with_no_route_points_to_the_reasons(page, caller):
    page.goto(caller.solve(FILES | {"requests.csv": "id,x,y\nlost,500,0\n"}, time_limit_s=0.2))
    expect_status(page, "Finished")
    expect(page.get_by_text("No request can be served")).to_be_visible()
    expect(figure(page, "Served")).to_have_text("0 of 1")
    page.locator("#unserved button").hover()
    assert ink(page, "emphasis")
