"""Comparing charging policies, from the Scenario screen to the download."""

from playwright.sync_api import expect

from tests.browser.steps import COMPILING_MS, HOSTILE, import_files, overflow
from tests.planner.simulations.samples import RIDES


def expect_status(page, text):
    expect(page.locator("#comparison-status")).to_have_text(text, timeout=COMPILING_MS)


def test_a_comparison_is_started_from_the_form_and_shows_its_tables_chart_and_verdict(page):
    import_files(page, RIDES)
    page.get_by_role("link", name="Simulate").click()
    expect(page.locator("#estimate")).to_have_text("105 simulated days: about 4 min.")
    page.get_by_label("Dynamisms in %").fill("half")
    expect(page.locator("#estimate")).to_be_empty()
    assert "from 1 to 100" in page.get_by_label("Dynamisms in %").evaluate("input => input.validationMessage")
    page.get_by_label("Minimal").uncheck()
    entries = {"Dynamisms in %": "100", "Lead times in": "0, 60", "At a dynamism": "100", "Seeds": "1"}
    for label, text in (entries | {"Seconds for each day": "0.1"}).items():
        page.get_by_label(label).fill(text)
    expect(page.locator("#estimate")).to_have_text("4 simulated days: under a minute.")
    page.keyboard.press("Enter")

    expect_status(page, "Finished")
    expect(page.locator("#verdict")).to_contain_text("full and conservative each accept 50.0% of the bookings")
    panel = page.get_by_role("region", name="By lead time")
    expect(panel.locator("tbody th")).to_have_text(["0 min", "60 min"])
    expect(panel.locator("tbody td")).to_have_text(["1", *["0.0%"] * 4, "1", *["100.0%"] * 4])
    chart = panel.get_by_role("img", name="0 min: full 0.0%, conservative 0.0%; 60 min: full 100.0%")
    none, _, every, _ = (mark.bounding_box() for mark in chart.locator(".mark").all())
    assert (every["y"] < none["y"], every["x"] > none["x"]) == (True, True)
    with page.expect_download() as download:
        page.get_by_role("link", name="Days CSV").click()
    assert len(download.value.path().read_text().splitlines()) == 1 + 4
    page.set_viewport_size({"width": 360, "height": 740})
    assert overflow(page) == 0


def test_a_comparison_shows_results_as_they_come_and_can_be_stopped_and_deleted(page):
    scenario = import_files(page, RIDES)
    page.get_by_role("button", name="Rename").click()
    page.get_by_label("Name", exact=True).fill(HOSTILE)
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(HOSTILE)
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"/{scenario}comparisons/")
    assert overflow(page) == 0
    page.get_by_label("The scenario's own").check()
    page.get_by_role("checkbox", name="Fixed").check()
    page.get_by_label("Fixed portion in %").fill("25")
    page.get_by_label("Seeds").fill("100")
    page.get_by_label("Seconds for each day").fill("0.5")
    page.get_by_role("button", name="Start comparison").click()

    cell = page.get_by_role("region", name="As booked").locator("tbody td").nth(1)
    expect(cell).to_contain_text("100.0%", timeout=COMPILING_MS)
    expect(page.locator(".acceptance li")).to_have_text(["Full", "Minimal", "Conservative", "Fixed 25%"])
    expect(page.locator(".acceptance-chart .mark")).to_have_count(4)
    page.get_by_role("button", name="Stop").click()
    expect_status(page, "Stopped")
    expect(page.locator("h1")).to_contain_text(HOSTILE)
    expect(cell).to_contain_text("100.0%")
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_role("region", name="Comparisons")).to_contain_text("None yet.")
