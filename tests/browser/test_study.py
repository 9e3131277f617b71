"""The Siting report, made by the real worker. valley.py works out its figures."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.steps import COMPILING_MS, HOSTILE, figure, import_files, ink, overflow
from tests.solver.siting.valley import CHARGERS, SITES, csv_files, valley

LOOK = """() => {
  const map = document.querySelector(".study-layer");
  const { data } = map.getContext("2d").getImageData(0, 0, map.width, map.height);
  return [getComputedStyle(document.body).color, data.some(Boolean)];
}"""


def begin_study(page, problem, seconds):
    import_files(page, csv_files(problem))
    page.get_by_role("button", name="New study").click()
    page.get_by_label("Seconds for each case").fill(str(seconds))
    page.get_by_role("button", name="Start study").click()


def expect_status(page, text):
    expect(page.locator("#study-status")).to_have_text(text, timeout=COMPILING_MS)


def row(page, table, name):
    return page.locator(f"#{table} tr", has=page.get_by_role("rowheader", name=name))


def test_the_server_alone_says_how_long_a_study_may_take(page):
    begin_study(page, valley(), 100_000)
    expect(page.get_by_role("dialog")).to_contain_text("This server allows at most 86400")


def test_a_manager_reads_the_report_exports_it_forces_a_site_and_runs_it_again(page, caller):
    # By iterations, which the dialog does not offer, so that the figures do not depend on the machine's speed.
    study = caller.post(import_files(page, csv_files(valley())) + "studies/", iterations=60)
    page.reload()
    page.get_by_role("link", name=f"Study {study['id']}").click()
    expect_status(page, "Finished")
    expect(page.locator("#recommendation")).to_contain_text("Build 2 of 3 candidate sites")
    expect(figure(page, "Saving by sharing")).to_have_text("12.00 a day")
    expect(row(page, "sites", "east")).to_contain_text(re.compile("fast.*17.00.*Ash 30.0 kWh.*Birch 30.0 kWh.*varies"))
    expect(row(page, "shares", "Ash").get_by_role("cell").nth(3)).to_have_text("98.00")
    expect(page.locator(".change-bar")).to_have_text(["\u22121.70", "0.00", "+2.00", "+2.00", "+2.00"])
    assert ink(page, "study")

    row(page, "sites", "west").get_by_role("rowheader").hover()
    assert ink(page, "emphasis")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert "Cost shares" in download.value.path().read_text("utf-8-sig")

    page.get_by_role("link", name="Joint plan").click()
    expect(page.locator(".route-head")).to_have_count(3)
    page.get_by_role("link", name=re.compile(r"Study \d+")).click()

    page.get_by_label("hill in the next study").select_option(label="Open with fast")
    page.get_by_role("button", name="Run with these changes").click()
    expect(figure(page, "Loss by sharing")).to_have_text("5.00 a day")
    expect(page.locator("#warnings")).to_contain_text("forced to build hill")
    expect(page.get_by_label("hill in the next study")).to_have_value("open:fast")
    page.locator(".crumbs a").last.click()
    expect(page.locator(".studies .run")).to_contain_text(["Forced: 1 open, 0 shut", "saves 12.00"])


def test_the_report_keeps_markup_as_text_fits_a_phone_and_prints_light_from_a_dark_screen(page):
    name = HOSTILE + "Gewerbegebietszufahrt" * 3
    problem = valley(
        {name: 40, "Stranded": 900},
        sites=[replace(site, name=name) for site in SITES],
        chargers=[replace(charger, name=name) for charger in CHARGERS],
    )
    page.emulate_media(color_scheme="dark")
    begin_study(page, problem, 0.1)
    expect_status(page, "Finished")
    for part in ("recommendation", "map-legend", "sites", "shares", "sensitivity", "groups"):
        expect(page.locator(f"#{part}")).to_contain_text(HOSTILE)
    assert page.locator("img[src=x]").count() == 0
    expect(page.locator("#warnings")).to_contain_text("Stranded cannot serve its customers alone")
    expect(page.locator("#share-notes")).to_contain_text("There are no Shapley values")
    expect(page.locator("#shares")).not_to_contain_text("Shapley")

    page.evaluate(f"addEventListener('beforeprint', () => (window.onPaper = ({LOOK})()))")
    text_colour, _ = page.evaluate(LOOK)
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 4
    printed_colour, map_is_painted = page.evaluate("onPaper")
    assert map_is_painted
    assert printed_colour != text_colour == page.evaluate(LOOK)[0]

    page.set_viewport_size({"width": 390, "height": 844})
    assert overflow(page) == 0


def test_a_study_shows_its_progress_and_can_be_stopped(page):
    begin_study(page, valley(), 3600)
    expect_status(page, "Searching")
    expect(page.locator("#study-summary")).to_contain_text("Straight lines")
    expect(page.locator("#activity")).to_have_text("0 of 22 searches done.")
    page.get_by_role("button", name="Stop").click()
    expect_status(page, "Stopped")
    expect(page.get_by_role("button", name="Run again")).to_be_visible()


def test_a_request_without_a_company_is_named_in_the_dialog(page):
    first, *rest = valley().requests
    begin_study(page, valley(requests=[replace(first, company=""), *rest]), 1)
    expect(page.get_by_role("dialog", name="Siting study")).to_contain_text('requests, "R0", column "company"')


def test_the_report_draws_a_swap_station_although_it_has_no_power(page):
    racks = [replace(charger, power_kw=None, swap_min=3) for charger in CHARGERS]
    begin_study(page, valley({"Ash": 40}, chargers=racks), 0.1)
    expect_status(page, "Finished")
    expect(page.locator("#map-legend li").first).to_have_text("To build (swap)")
    assert ink(page, "study") is not None
