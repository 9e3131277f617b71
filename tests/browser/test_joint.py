"""Two rival teams share a scenario, each in a browser of its own."""

from playwright.sync_api import expect

from tests.browser.steps import COMPILING_MS, HOSTILE, change, import_files, ink, overflow
from tests.planner.caller import PASSWORD
from tests.solver.siting.valley import csv_files, valley


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).press("Enter")


def test_a_rival_is_invited_edits_its_own_rows_reads_the_report_and_is_removed(page, visit, caller):
    scenario = import_files(page, csv_files(valley({"Ash": 40, HOSTILE: 45})))
    follow(page, "Share")
    expect(page.get_by_text("No company is invited.")).to_be_visible()
    press(page, "Invite a company")
    page.get_by_role("combobox", name="Company").fill(HOSTILE)
    press(page, "Make link")
    link = page.get_by_label("Invitation link").input_value()

    guest = visit(caller.url)
    guest.goto(link)
    for name, text in (("username", "rival"), ("password1", PASSWORD), ("password2", PASSWORD)):
        guest.locator(f"[name={name}]").fill(text)
    press(guest, "Create account and join")
    expect(guest.get_by_role("group", name="Shared sites")).to_contain_text("east")
    guest.locator("#own a").press("Enter")
    expect(guest.locator("#grid tbody")).to_have_count(1)
    change(guest, "id", "R1", "Hidden mill")
    expect(guest.locator("#saved")).to_contain_text("Saved")

    page.goto("/" + scenario)
    expect(page.get_by_text("Joint scenario.")).to_be_visible()
    study = caller.post(scenario + "studies/", iterations=20)["id"]
    page.goto(f"/studies/{study}/")
    expect(page.get_by_role("link", name="Your routes")).to_be_visible(timeout=COMPILING_MS)
    follow(page, "Your routes")
    expect(page.locator(".route-head")).to_have_count(1)
    expect(page.locator(".route-head")).to_contain_text("Ash van")

    guest.goto("/")
    guest.locator("#joint a").press("Enter")
    expect(guest.locator("canvas.places-layer")).to_be_visible()
    assert ink(guest, "places")
    guest.set_viewport_size({"width": 390, "height": 800})
    assert overflow(guest) == 0
    guest.set_viewport_size({"width": 1440, "height": 900})
    follow(guest, f"Study {study}")
    expect(guest.locator("#shares")).to_contain_text("Ash")
    expect(guest.get_by_role("button", name="Run again")).to_have_count(0)
    expect(guest.locator("#sites select").first).to_be_disabled()
    follow(guest, "Your routes")
    expect(guest.locator(".route-head")).to_have_count(1)
    guest.locator(".route-head").click()
    expect(guest.locator(".stop", has_text="Hidden mill")).to_be_visible()

    guest.goto("/")
    guest.locator("#joint a").press("Enter")
    expect(guest.locator("#own a")).to_be_visible()
    press(guest, "Choose scenario")
    guest.get_by_role("combobox").select_option(label="None")
    press(guest, "Choose")
    expect(guest.get_by_text("Studies wait for your data.")).to_be_visible()

    page.goto(f"/{scenario}sharing/")
    expect(page.locator("#participants li")).to_contain_text("has not chosen its data yet")
    press(page, f"Remove: {HOSTILE}")
    press(page, "Remove")
    expect(page.get_by_text("No company is invited.")).to_be_visible()
    guest.goto("/")
    expect(guest.locator("#scenarios li")).to_have_count(1)
    expect(guest.locator("#joint")).to_have_count(0)
