"""Rides and battery swaps on the Scenario and Plan screens."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import HOSTILE, cell, change, expect_status, figure, import_files, ink, overflow, solve
from tests.browser.test_sites import legend
from tests.planner.caller import eventually
from tests.planner.samples import CANDIDATES, FILES
from tests.solver import shuttle

# At 1 km a minute, A rides from 10 to 30 and B from 20 to 40, and each sits through a minute of the other's service.
# The bus then swaps at 40 to get home. Nobody can be at C's pickup in time.
RIDES = {name: content.decode() for name, content in shuttle.FILES.items()} | {
    "chargers.csv": "id,name,swap_min\nrack,Battery rack,3\n",
    "requests.csv": (
        "id,name,x,y,dropoff_x,dropoff_y,service_min,latest,dropoff_latest\n"
        f"A,{HOSTILE},10,0,30,0,1,00:10,\nB,Dialysis,20,0,40,0,1,00:21,01:00\nC,Early,10,8,20,8,1,00:01,\n"
    ),
}


def show(page, caller, files):
    page.goto(caller.solve(files, time_limit_s=0.3))
    expect_status(page, "Finished")


def passengers(page):
    return page.locator("#passengers tbody tr")


def test_a_plan_tells_who_rides_when_and_marks_both_ends_of_a_ride(page, caller):
    show(page, caller, RIDES)
    expect(figure(page, "Ride time")).to_have_text("21 min mean")
    expect(figure(page, "Detour")).to_have_text("1.0 min mean")
    expect(legend(page)).to_have_text(["Depot", "Pickup", "Drop-off", "Ride", "Battery swap", "Not served"])
    expect(page.locator("#sites tbody th")).to_have_text(["SBattery rack"])
    expect(page.locator(".rider")).to_have_text(["A", "B"])
    first, second = (bar.bounding_box() for bar in page.locator(".rider").all())
    assert first["x"] < second["x"] < first["x"] + first["width"]
    assert first["y"] + first["height"] <= second["y"]

    page.locator(".route-head").click()
    page.locator(".stop.dropoff").last.hover()
    expect(page.locator(".stop.pointed .stop-name")).to_have_text(["Dialysis", "Dialysis"])
    expect(page.locator(".rider.marked")).to_have_text("B")
    expect(page.locator(".lane-frame")).to_have_count(2)

    page.get_by_role("tab", name="Passengers").click()
    expect(passengers(page).first.locator("strong")).to_have_text(HOSTILE)
    expect(passengers(page).first.locator("td")).to_have_text(["00:10→ 00:32", "21", "+1"])
    page.locator(".rider").last.click()
    expect(page.locator("#passengers .chosen")).to_contain_text("Dialysis")
    page.locator("#time").fill("25")
    assert ink(page, "vehicle") is not None
    page.set_viewport_size({"width": 360, "height": 740})
    assert overflow(page) == 0


def test_an_unserved_ride_is_marked_from_its_pickup_to_its_dropoff(page, caller):
    show(page, caller, RIDES)
    page.locator(".unserved-name").hover()
    x, _ = ink(page, "emphasis")
    # Having stood for a minute, the bus is at 13 km and then at 17: either side of the ride's middle at 15.
    page.locator("#time").fill("14")
    before, _ = ink(page, "vehicle")
    page.locator("#time").fill("18")
    assert before < x < ink(page, "vehicle")[0]


def test_the_passengers_are_paged_searched_and_sorted(page, caller):
    rows = "".join(f"R{n},0,0,{n},0,{100 * n},{100 * n}\n" for n in range(1, 61))
    files = {
        "depots.csv": "id,x,y\nD,0,0\n",
        "vehicles.csv": "id,depot,count\nbus,D,3\n",
        "requests.csv": "id,x,y,dropoff_x,dropoff_y,earliest,latest\n" + rows,
        "settings.csv": "key,value\nspeed_kmh,60\nmax_ride_factor,1\n",
    }
    show(page, caller, files)
    page.get_by_role("tab", name="Passengers").click()
    names = passengers(page).locator("strong")
    expect(names).to_have_text([f"R{n}" for n in range(1, 51)])
    page.locator(".rider", has_text="R55").click()
    expect(page.locator("#passenger-pager")).to_contain_text("51\N{EN DASH}60 of 60")
    page.get_by_label("Search the passengers").fill("r6")
    expect(names).to_have_text(["R6", "R60"])
    page.get_by_role("button", name="Ride min").click()
    expect(names).to_have_text(["R60", "R6"])


def test_a_vehicle_without_passengers_has_an_empty_run_to_its_own_end(page, caller):
    files = RIDES | {
        "vehicles.csv": "id,depot,count,end_depot\nbus,D,2,D|E\n",
        "settings.csv": "key,value\nspeed_kmh,60\nexclusive_ends,yes\n",
    }
    show(page, caller, files)
    expect(page.locator("#figures")).to_contain_text("1 runs empty")
    page.locator(".route-head", has_text="empty run").click()
    expect(page.locator(".stop")).to_have_count(2)


@pytest.mark.parametrize(("files", "mark"), [(FILES, "Battery swap"), (CANDIDATES, "Built to swap")])
def test_deliveries_show_their_swaps_but_no_passengers(page, caller, files, mark):
    show(page, caller, files | {"chargers.csv": "id,name,swap_min,daily_cost\nslow,Rack,9,1\nfast,Rack,3,2\n"})
    expect(figure(page, "Charging")).to_have_text("1 swap")
    expect(page.locator(".lane .swap-sign")).to_have_count(1)
    expect(legend(page).nth(2)).to_have_text(mark)
    expect(page.locator("#sites tbody th")).to_contain_text("Rack")
    expect(page.get_by_role("tab", name="Passengers")).to_be_hidden()


def test_a_ride_is_edited_in_its_row_and_its_mark_follows_the_dropoff(page):
    import_files(page, RIDES)
    expect(legend(page)).to_have_text(["Depot", "Pickup", "Drop-off", "Ride", "Swap station"])
    cell(page, "dropoff_x", "C").focus()
    before, _ = ink(page, "emphasis")
    change(page, "dropoff_x", "C", "35")
    assert eventually(lambda: ink(page, "emphasis")[0] > before)
    expect(page.get_by_role("button", name="New study")).to_have_count(0)


def test_the_patient_transport_example_is_served_in_full_with_shared_rides(page):
    page.goto("/")
    page.get_by_role("button", name="Open example: Patient transport").click()
    expect(legend(page).last).to_have_text("Swap station")
    solve(page, 2)
    expect_status(page, "Finished")
    expect(figure(page, "Served")).to_have_text("48 of 48")
    expect(page.locator("#figures")).to_contain_text(re.compile(r"[1-9]\d* shared"))
    expect(page.locator("#sites")).to_be_visible()
