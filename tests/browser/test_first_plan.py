"""From nothing to a drawn plan. tests/planner/samples.py works out the sample's plan."""

import json
import re

from playwright.sync_api import expect

from tests.browser.steps import cell, expect_status, figure, import_files, ink, solve
from tests.conftest import ROOT
from tests.planner.caller import PASSWORD
from tests.planner.samples import FILES


def test_the_printed_link_creates_an_account_that_can_sign_out_and_in(start_server, visit):
    server = start_server()
    page = visit(server.url)
    page.goto("/accounts/login/")
    expect(page.get_by_text("There is no account yet")).to_be_visible()

    page.goto(server.setup_link)
    page.get_by_label("Username").fill("dispatch")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    page.get_by_role("button", name="Create account").click()
    expect(page.get_by_text("Nothing here yet")).to_be_visible()

    page.locator(".account summary").click()
    page.get_by_role("button", name="Sign out").click()
    page.get_by_label("Username").fill("dispatch")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("heading", name="Your scenarios")).to_be_visible()


def test_uploaded_tables_become_a_drawn_plan_that_can_be_downloaded(page):
    import_files(page, FILES)
    solve(page, 0.5)
    expect_status(page, "Finished")

    expect(figure(page, "Served")).to_have_text("2 of 3")
    expect(figure(page, "Distance")).to_have_text("60.0 km")
    expect(figure(page, "Cost")).to_have_text("160.00")
    expect(page.locator("#unserved li")).to_have_text(re.compile(r"range.+Island"))
    expect(page.locator(".lane")).to_have_count(1)
    expect(page.locator(".lane .lane-lowest")).to_have_text("10%")
    assert page.locator(".lane-charging").bounding_box()["width"] > 0
    assert ink(page, "plan")

    with page.expect_download() as download:
        page.get_by_role("link", name="Download plan").click()
    assert json.loads(download.value.path().read_text())["objective"] == 160

    page.get_by_role("link", name="Edit scenario").click()
    expect(page.locator(".run")).to_contain_text("1 vehicle · 60 km · cost 160.00")
    page.goto("/")
    expect(page.locator(".scenario").first).to_contain_text("1 not served")


def test_the_example_opens_in_one_click_and_is_served_in_full_by_vans_that_charge(page):
    page.goto("/")
    page.get_by_role("button", name="Open example").first.click()
    expect(page.get_by_role("tab", name="Requests")).to_have_text("Requests 100")

    solve(page, 2)
    expect_status(page, "Finished")
    expect(figure(page, "Served")).to_have_text("100 of 100")
    assert page.locator(".route-charges").count() >= 3


def test_the_manuals_first_plan_serves_every_stop_once_it_has_a_charger(page):
    page.goto("/")
    page.get_by_label("Choose files").set_input_files(ROOT / "examples" / "monday.csv")
    page.get_by_label("Read Crates of").select_option("load")
    page.get_by_label("Read Street of").select_option("name")
    depot = {"Latitude": "51.933", "Longitude": "7.656", "Opens": "07:00"}
    vans = {"How many": "3", "Capacity": "70", "Battery in kWh": "35", "kWh per km": "0.25", "Reserve in %": "10"}
    for label, text in (depot | vans).items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(cell(page, "name", "0412")).to_have_value("Bakery, Marktstraße 4")
    solve(page, 1)
    expect_status(page, "Finished")
    expect(figure(page, "Served")).to_have_text("11 of 12")

    page.get_by_role("link", name="Edit scenario").click()
    page.get_by_role("tab", name="Sites").click()
    page.get_by_role("button", name="Add row").click()
    for column, text in {"id": "greven", "lat": "52.099", "lon": "7.626", "power_kw": "50"}.items():
        cell(page, column, "the new row").fill(text)
    page.get_by_role("button", name="Save row").click()
    expect(cell(page, "id", "greven")).to_be_visible()
    solve(page, 1)
    expect_status(page, "Finished")
    expect(figure(page, "Served")).to_have_text("12 of 12")
