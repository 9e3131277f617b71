"""The live board, on the line of tests/planner/dispatch/line.py."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import HOSTILE, ink, overflow
from tests.planner import samples
from tests.planner.dispatch.line import FILES, RIDE, send, start, statuses


def open_board(page, caller, files=FILES, **fields):
    day = start(caller, files, **fields)
    page.goto("/" + day)
    expect(page.get_by_label("From")).to_be_enabled()
    return day


def type_ride(page, time):
    page.get_by_label("From").fill("10, 0")
    page.get_by_label("To", exact=True).fill("market")
    page.get_by_label("Time (blank").fill(time)
    page.get_by_label("Name").press("Enter")


def report(page, kind, **fields):
    page.get_by_role("tab", name="Report").click()
    page.get_by_label("What happened").select_option(kind)
    for name, value in fields.items():
        control = page.locator(f"#report [name={name}]")
        control.fill(str(value)) if isinstance(value, int) else control.select_option(value)
    page.get_by_role("button", name="Report").click()


def excuse(complaints, pattern):
    (provoked,) = [text for text in complaints if re.search(pattern, text)]
    complaints.remove(provoked)


def test_a_day_is_started_from_a_plan_and_a_ride_booked_by_two_clicks(page, caller):
    run = caller.solve(FILES, time_limit_s=0.2)
    caller.wait_for(run, "finished_at")
    page.goto("/" + run)
    page.get_by_role("button", name="Start live day").click()
    page.get_by_label("Clock").select_option("replay")
    page.get_by_label("Start at").fill("8:00")
    page.locator("dialog [name=charging]").select_option("fixed:40")
    page.get_by_role("button", name="Start", exact=True).click()
    page.get_by_role("button", name="Pause the clock").click()
    expect(page.locator("#day-status")).to_have_text("Replay paused")
    expect(page.locator("#day-summary")).to_contain_text("fixed:40 charging")
    page.get_by_role("tab", name="Report").click()
    page.get_by_role("tab", name="Book").click()

    page.get_by_label("Time (blank").fill("11:00")
    page.get_by_label("Name").fill(HOSTILE)
    box = page.locator("#map").bounding_box()
    clicks = [(box["x"] + box["width"] * share, box["y"] + box["height"] / 2) for share in (0.3, 0.6)]
    page.mouse.click(*clicks[0])
    assert ink(page, "pin") == pytest.approx(clicks[0], abs=2)
    page.mouse.click(*clicks[1])
    expect(page.locator("#answer")).to_contain_text("Pickup 11:00\N{EN DASH}11:15")
    # The clicks fell on the bus's route, but did not choose it.
    expect(page.locator("#report [name=vehicle]")).to_have_value("")
    page.get_by_role("button", name="Confirm").click()
    expect(page.locator("#answer")).to_contain_text(f"Ride B1, {HOSTILE}")
    expect(page.locator(".rider")).to_have_text(["ann", "B1"])
    page.get_by_role("tab", name="Rides").click()
    expect(page.locator(".ride").last).to_contain_text(HOSTILE)

    board = page.url
    page.locator(".crumbs .clip").click()
    page.get_by_role("button", name="Live days").click()
    page.get_by_role("link", name="Day").click()
    expect(page).to_have_url(board)


def test_a_seat_that_another_dispatcher_took_is_refused_and_an_alternative_booked(page, caller, complaints):
    day = open_board(page, caller)
    type_ride(page, "11:00")
    expect(page.get_by_role("button", name="Confirm")).to_be_visible()
    assert send(caller, day + "bookings/", RIDE, "other")[0] == 201
    expect(page.locator(".rider")).to_have_count(2)
    page.get_by_role("button", name="Confirm").click()
    expect(page.locator("#answer")).to_contain_text("Not booked")
    excuse(complaints, " 409 ")
    page.locator("#answer button").last.click()
    expect(page.locator("#answer")).to_contain_text("Booked: pickup")
    assert statuses(caller.get(day + "details/")) == {"ann": "planned", "B1": "planned", "B2": "planned"}


def test_a_confirmation_whose_answer_is_lost_books_once(page, caller, complaints):
    day = open_board(page, caller)
    page.route("**/bookings/", lambda route: (route.fetch(), route.abort()), times=1)
    type_ride(page, "11:00")
    page.get_by_role("button", name="Confirm").click()
    expect(page.locator("#answer")).to_contain_text("Booked: pickup")
    excuse(complaints, "ERR_FAILED")
    assert statuses(caller.get(day + "details/")) == {"ann": "planned", "B1": "planned"}


def test_a_delay_raises_an_alert_that_one_click_settles(page, caller):
    day = open_board(page, caller)
    report(page, "delay", vehicle="bus", minutes=120)
    alerts = page.locator("#alerts li")
    expect(alerts).to_contain_text('Ride "ann" can no longer be kept')
    alerts.get_by_role("button", name="Book").click()
    expect(alerts).to_have_count(0)
    assert statuses(caller.get(day + "details/")) == {"ann": "planned"}
    page.get_by_role("tab", name="Log").click()
    expect(page.locator(".entry")).to_contain_text(["was booked", "can no longer", "held up for 120", "The day began"])


def test_vehicles_move_with_the_clock_and_stranded_passengers_are_fetched_on_a_phone(page, caller):
    page.set_viewport_size({"width": 390, "height": 844})
    spare = {"vehicles.csv": FILES["vehicles.csv"] + f"spare,{'Gewerbegebiet' * 9},D,1,100,0.2\n"}
    day = open_board(page, caller, FILES | spare, start_min=542)
    before = ink(page, "vehicle")[0], page.locator("#time-cursor").bounding_box()["x"]
    send(caller, day + "clock/", {"now_min": 548}, method="PATCH")
    expect(page.get_by_role("timer")).to_have_text("09:08")
    assert ink(page, "vehicle")[0] > before[0]
    assert page.locator("#time-cursor").bounding_box()["x"] > before[1]

    report(page, "vehicle_out", vehicle=caller.get(day + "details/")["rides"][0]["vehicle"])
    page.get_by_role("button", name="Book from there").click()
    expect(page.get_by_label("From")).to_have_value("18, 0")
    page.locator("#answer button").click()
    expect(page.locator("#alerts li")).to_have_count(0)
    assert statuses(caller.get(day + "details/")) == {"ann": "stranded", "B1": "planned"}
    assert overflow(page) == 0


def test_a_time_after_midnight_is_the_next_days_and_an_ended_day_takes_no_more(page, caller):
    night = {"depots.csv": "id,x,y\nD,0,0\n", "requests.csv": FILES["requests.csv"].replace("09:0", "23:3")}
    open_board(page, caller, FILES | night, start_min=1400, recall_min=1700)
    type_ride(page, "00:30")
    expect(page.locator("#answer")).to_contain_text(re.compile(r"Pickup 00:30\s\+1"))
    page.get_by_role("button", name="End day").click()
    page.get_by_role("dialog").get_by_role("button", name="End day").click()
    expect(page.locator("#day-status")).to_have_text("Ended")
    expect(page.get_by_role("tab")).to_have_text(["Rides", "Log"])
    page.get_by_role("button", name="Delete this day").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    page.wait_for_url("**/scenarios/*/")


def test_a_plan_of_deliveries_starts_no_day(page, caller):
    page.goto("/" + caller.solve(samples.FILES, time_limit_s=0.2))
    expect(page.locator(".lane")).to_be_visible()
    expect(page.locator("#start-day")).to_be_hidden()
