"""Candidate sites and the use of plugs, from the tables to the plan."""

from playwright.sync_api import expect

from tests.browser.steps import change, expect_status, figure, import_files, ink, solve
from tests.planner.samples import CANDIDATES, FILES


def legend(page):
    return page.locator("#map-legend li")


def site_cells(page, name):
    return page.locator("#sites tbody tr", has_text=name).locator("td")


def test_a_site_is_forced_open_in_its_row_and_the_map_says_so(page):
    import_files(page, CANDIDATES)
    expect(legend(page)).to_have_text(["Depot", "Request", "Candidate"])
    page.get_by_role("tab", name="Sites").click()
    change(page, "build", "T", "yes")
    expect(legend(page)).to_have_text(["Depot", "Request", "Candidate", "Must be built"])
    change(page, "candidates", "S", "slow|rapid")
    expect(page.locator(".field-fault")).to_contain_text('There is no charger "rapid"')


def test_studies_and_runs_keep_their_room_in_a_low_window(page):
    page.set_viewport_size({"width": 1366, "height": 600})
    import_files(page, CANDIDATES)
    page.get_by_text("More options").click()
    expect(page.locator(".studies")).to_be_visible()
    assert page.locator(".studies").evaluate("panel => panel.scrollHeight - panel.clientHeight") == 0
    assert page.locator(".runs").bounding_box()["height"] >= 150


def test_a_plan_shows_what_it_builds_and_what_that_costs(page):
    import_files(page, CANDIDATES)
    solve(page, 0.5)
    expect_status(page, "Finished")
    expect(figure(page, "Cost")).to_have_text("165.00")
    expect(page.locator("#figures")).to_contain_text("5.00 of it for 1 site")
    expect(legend(page)).to_have_text(["Depot", "Stop", "Built", "Not built", "Not served"])
    expect(page.locator("#sites summary")).to_contain_text("1 of 2 candidates built")
    expect(page.locator("#sites tbody th")).to_have_text(["Marketslow · 5.00 a day"])


def test_the_table_of_sites_marks_a_peak_above_the_plugs_and_leads_to_the_map(page, caller):
    # Both vans must be at the mill at 08:30, and each charges 7.5 kWh on the way back, once the site has opened.
    crowded = FILES | {
        "vehicles.csv": FILES["vehicles.csv"].replace("fixed_cost", "count").replace(",10,100", ",10,2"),
        "sites.csv": "id,name,x,y,charger,plugs,opens\nS,<b>Market</b>,20,0,fast,1,08:40\n",
        "requests.csv": "id,x,y,latest,load_kg\nA,30,0,08:30,100\nB,30,0,08:30,100\n",
    }
    page.goto(caller.solve(crowded, time_limit_s=0.2))
    expect_status(page, "Finished")
    expect(site_cells(page, "<b>Market</b>")).to_have_text(["2", "15.0", "! 2", "1"])
    expect(page.locator("#other-warnings")).to_contain_text("2 vehicles charge at <b>Market</b> at the same time")
    assert ink(page, "emphasis") is None
    page.locator(".site-name").click()
    assert ink(page, "emphasis") is not None
