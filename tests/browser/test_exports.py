import re

import pytest
from playwright.sync_api import expect

from solver import read_problem
from tests.browser.steps import HOSTILE, overflow
from tests.planner.samples import FILES
from tests.solver.exports.reading import csv_rows

# Neither van has room for both loads, and only the far one takes a charge.
TWO_VANS = FILES | {
    "vehicles.csv": FILES["vehicles.csv"].replace("id,", "count,id,").replace("\nvan,", "\n2,van,"),
    "requests.csv": f"id,name,x,y,service_min,load_kg\n=1+1,{HOSTILE}{'x' * 80},10,0,5,60\nfar,Mill,30,0,5,60\n",
}


@pytest.fixture(scope="module")
def run(caller):
    return caller.wait_for(caller.solve(TWO_VANS, time_limit_s=1), "finished_at")


def printed_pages(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))


def export_link(page, name):
    page.get_by_text("Export", exact=True).click()
    return page.locator(".export-menu").get_by_role("link", name=name)


def test_each_driver_gets_a_page_of_their_own_on_paper(page, run):
    page.goto(f"/runs/{run['id']}/")
    export_link(page, "Drivers' sheets").click()
    expect(page.get_by_role("heading", level=2)).to_have_text(["Route 1, Small van 1", "Route 2, Small van 2"])
    expect(page.get_by_text(re.compile(r"^Charge 15 minutes, to \d+%$"))).to_be_visible()
    assert printed_pages(page) == 2

    page.get_by_label("Driver", exact=True).select_option("2")
    page.get_by_role("button", name="Show").press("Enter")
    expect(page.get_by_role("heading", level=2)).to_have_text(["Route 2, Small van 2"])
    assert printed_pages(page) == 1

    page.wait_for_load_state()
    page.evaluate("() => { window.print = () => (document.body.dataset.printed = 'yes'); }")
    page.get_by_role("button", name="Print").press("Enter")
    expect(page.locator("body")).to_have_attribute("data-printed", "yes")
    page.emulate_media(media="print", color_scheme="dark")
    expect(page.get_by_role("button", name="Print")).to_be_hidden()
    expect(page.locator(".sheet")).to_have_css("background-color", "rgb(255, 255, 255)")


def test_a_saved_sheet_fits_a_phone_and_needs_no_server(page, run):
    page.set_viewport_size({"width": 320, "height": 640})
    page.goto(f"/runs/{run['id']}/sheets/")
    assert overflow(page) == 0
    with page.expect_download() as download:
        page.get_by_role("link", name="Save as file").click()
    page.goto("about:blank")
    page.set_content(download.value.path().read_text("utf-8"))
    expect(page.get_by_text(HOSTILE)).to_be_visible()
    expect(page.locator(".charge")).to_have_css("background-color", "rgb(226, 242, 239)")
    assert (overflow(page), page.locator("img, script, link").count()) == (0, 0)


def test_the_plans_menu_works_from_the_keyboard(page, run):
    page.goto(f"/runs/{run['id']}/")
    button, menu = page.locator(".export summary"), page.locator(".export-menu")
    expect(button).to_be_visible()
    button.press("Enter")
    for _ in range(3):
        page.keyboard.press("Tab")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert "'=1+1" in [row["id"] for row in csv_rows(download.value.path().read_bytes())]
    expect(menu).to_be_hidden()
    button.press("Enter")
    page.keyboard.press("Tab")
    expect(menu).to_be_visible()
    page.keyboard.press("Escape")
    expect(menu).to_be_hidden()
    expect(button).to_be_focused()


def test_the_scenarios_menu_gives_its_tables_on_a_phone_too(page, run):
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto(f"/scenarios/{run['scenario']}/")
    link = export_link(page, "Excel workbook")
    expect(link).to_be_in_viewport(ratio=1)
    with page.expect_download() as download:
        link.click()
    assert [request.id for request in read_problem(download.value.path()).requests] == ["=1+1", "far"]
