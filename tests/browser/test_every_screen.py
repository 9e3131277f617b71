"""What holds on all three screens."""

import re

from playwright.sync_api import expect

from tests.browser.steps import HOSTILE, cell, choose_files, expect_status, import_files, ink, overflow, solve
from tests.planner.samples import FILES


def named(name):
    return {file: re.sub("Yard|Small van|Market|Bäckerei|Mill|Island", name, text) for file, text in FILES.items()}


def rename(page, name):
    page.get_by_role("button", name="Rename").click()
    page.get_by_label("Name", exact=True).fill(name)
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(name)


def test_markup_in_names_stays_text(page):
    def expect_text(locator):
        expect(locator.first).to_contain_text(HOSTILE)
        assert page.locator("img[src=x]").count() == 0

    page.goto("/")
    choose_files(page, FILES | {"requests.csv": f"id,x,y\nA,{HOSTILE},0\n", f"{HOSTILE}.csv": "a,b\n1,2\n"})
    expect_text(page.locator(".faults"))
    expect_text(page.get_by_role("list", name="Files"))

    import_files(page, named(HOSTILE))
    rename(page, f"{HOSTILE} to delete")  # other tests leave scenarios of the bare name behind
    cell(page, "id", "lost").hover()
    page.mouse.move(*ink(page, "emphasis"))
    expect_text(page.get_by_role("tooltip"))

    solve(page, 0.2)
    expect_status(page, "Finished")
    page.locator(".route-head").click()
    page.locator(".lane-track").hover()
    for part in ("h1", ".crumbs", ".route-head", ".stop", ".lane", "#unserved", ".tip"):
        expect_text(page.locator(part))

    page.goto("/")
    page.get_by_role("button", name=f"Delete {HOSTILE} to delete").click()
    expect_text(page.get_by_role("dialog"))


def test_nothing_overflows_sideways_on_a_phone_even_with_long_names(page):
    long_name = "Gewerbegebietszufahrt" * 5
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto("/")
    choose_files(page, {f"{long_name}.csv": "a,b\n1,2\n", "requests.csv": f"id,x,y\nA,{long_name},0\n"})
    expect(page.locator(".faults")).to_be_visible()
    assert overflow(page) == 0

    import_files(page, named(long_name))
    rename(page, long_name)
    assert overflow(page) == 0

    solve(page, 0.2)
    expect_status(page, "Finished")
    page.locator(".route-head").click()
    assert overflow(page) == 0

    page.goto("/")
    expect(page.get_by_role("link", name=long_name)).to_be_visible()
    assert overflow(page) == 0


def test_tiles_carry_the_attribution_and_a_referrer(page, caller):
    """The server's tiles are off, so the page is given an address on the server, which the test answers itself."""
    referrers = []

    def with_tiles(route):
        served = route.fetch()
        html = served.text().replace('data-tile-url=""', 'data-tile-url="/tiles/{z}/{x}/{y}.svg"')
        headers = {"content-security-policy": served.headers["content-security-policy"]}
        route.fulfill(body=html, content_type="text/html", headers=headers | {"referrer-policy": "no-referrer"})

    def tile(route):
        referrers.append(route.request.headers.get("referer"))
        route.fulfill(body='<svg xmlns="http://www.w3.org/2000/svg"/>', content_type="image/svg+xml")

    scenario = caller.post("scenarios/", example=caller.get("examples/")[0]["slug"])
    page.route(f"{caller.url}/scenarios/*/", with_tiles)
    page.route("**/tiles/**", tile)
    page.goto(f"/scenarios/{scenario['id']}/")
    expect(page.locator(".leaflet-tile-loaded").first).to_be_attached()
    expect(page.get_by_role("link", name="OpenStreetMap")).to_be_visible()
    assert set(referrers) == {caller.url + "/"}
