"""From a dispatcher's own list of stops, through the preview, to a scenario."""

import re

from playwright.sync_api import expect

from tests.browser.steps import HOSTILE, cell, choose_files, import_files, ink, overflow
from tests.planner.samples import FILES
from tests.solver.formats.test_charger_lists import BNETZA

STOPS = (
    "Touren Montag\n\n"
    f"Kunden-Nr;Name;Breitengrad;Längengrad;latest;Kisten;{HOSTILE}\n"
    f"007;{HOSTILE};50,90;6,90;9;3;{HOSTILE}\n"
    "008;Mühle;51,00;7,00;14;2;\n"
)


def press_import(page):
    page.get_by_role("button", name="Import", exact=True).click()


def test_one_list_of_stops_and_a_typed_fleet_become_a_scenario(page):
    page.goto("/")
    choose_files(page, {"Montag.csv": STOPS})
    expect(page.get_by_label("Read Breitengrad of")).to_have_value("lat")
    expect(page.locator(".preview-count")).to_have_text("2 requests")
    expect(page.locator(".mapping")).to_contain_text(HOSTILE)
    assert ink(page, "preview")

    press_import(page)
    expect(page.get_by_text("Nothing was imported")).to_be_visible()
    expect(page.get_by_label("What does 9 mean")).to_be_focused()
    page.get_by_label("What does 9 mean").select_option("hours")
    page.get_by_label("Read Kisten of").select_option("load_kg")
    page.get_by_label("Capacity in kg").fill("7,5")
    page.locator(".preview .map").click()
    expect(page.get_by_label("Latitude", exact=True)).to_have_value(re.compile(r"^50\.9"))
    expect(page.get_by_text("Ready to import")).to_be_visible()
    page.set_viewport_size({"width": 375, "height": 700})
    assert overflow(page) == 0
    page.get_by_label("Reserve in %").fill("15")
    page.get_by_label("How many").fill("2")
    press_import(page)

    expect(page.locator("h1")).to_have_text("Montag")
    expect(cell(page, "latest", "007")).to_have_value("09:00")
    expect(cell(page, "load_kg", "008")).to_have_value("2")
    page.get_by_role("tab", name="Vehicles").click()
    expect(cell(page, "capacity_kg", "vehicle")).to_have_value("7.5")
    expect(cell(page, "count", "vehicle")).to_have_value("2")
    expect(cell(page, "reserve_soc_pct", "vehicle")).to_have_value("15")


def test_the_fleet_can_be_taken_from_an_earlier_scenario(page):
    earlier = import_files(page, FILES).split("/")[1]
    page.goto("/")
    choose_files(page, {"Tuesday.csv": "name,x,y\nMill,3,4\n"})
    page.get_by_label("Take them from").select_option(earlier)
    expect(page.locator(".preview-count")).to_have_text("1 request · 1 depot · 1 charging site")
    page.get_by_label("Name of the scenario").fill("Next day")
    press_import(page)
    expect(page.locator("h1")).to_have_text("Next day")
    expect(page.get_by_role("tab", name="Vehicles")).to_have_text("Vehicles 1")


def test_files_that_raise_no_question_are_previewed_on_request(page):
    page.goto("/")
    page.get_by_label("Show a preview even if").check()
    choose_files(page, FILES)
    page.get_by_label("Table in sites.csv").select_option("")
    expect(page.locator(".preview-count")).to_have_text("3 requests · 1 depot")
    press_import(page)
    expect(page.get_by_role("tab", name="Requests")).to_have_text("Requests 3")
    expect(page.get_by_role("tab", name="Sites")).to_have_text("Sites")


def test_a_public_list_of_chargers_is_cut_to_the_scenarios_area(page):
    tables = {"depots.csv": "id,lat,lon\nD,50.9,6.9\n", "requests.csv": "id,lat,lon\nA,51,7\n"}
    import_files(page, tables | {"vehicles.csv": FILES["vehicles.csv"]})
    page.get_by_role("button", name="Replace tables").click()
    choose_files(page, {"register.csv": BNETZA})
    expect(page.locator(".sheet")).to_contain_text("4 sites from the Bundesnetzagentur")
    page.get_by_label("no power for DC fast chargers").select_option("150")
    press_import(page)
    expect(page.get_by_role("tab", name="Sites")).to_have_text("Sites 4")
    expect(page.locator("#notices")).to_contain_text("150 kW is assumed")
