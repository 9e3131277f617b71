"""Finding and fixing data on the Scenario screen."""

import re

from playwright.sync_api import expect

from tests.browser.steps import cell, change, choose_files, import_files, ink
from tests.planner.samples import FILES, many_stops


def stored(caller, scenario, table="requests"):
    return {row["cells"]["id"]: row["cells"] for row in caller.get(f"{scenario}tables/{table}/")["results"]}


def expect_saved(page):
    expect(page.locator("#saved")).to_have_text("Saved")


def test_a_faulty_cell_keeps_its_text_and_holds_up_solving_until_it_is_fixed(page, caller):
    scenario = import_files(page, FILES)
    change(page, "latest", "far", "soon")
    expect(page.locator(".row-note:visible")).to_contain_text("soon")
    expect(cell(page, "latest", "far")).to_have_attribute("aria-invalid", "true")

    page.get_by_role("tab", name="Depots").click()
    expect(cell(page, "name", "D")).to_be_visible()
    page.get_by_role("button", name="Solve").click()
    expect(page.locator("#solve-error")).to_contain_text("Requests are not saved")
    page.get_by_role("tab", name="Requests").click()
    expect(cell(page, "latest", "far")).to_have_value("soon")
    assert stored(caller, scenario)["far"]["latest"] == ""

    change(page, "latest", "far", "25:30")
    expect_saved(page)
    expect(page.locator(".row-note:visible")).to_have_count(0)
    assert stored(caller, scenario)["far"]["latest"] == "25:30"


def test_escape_takes_a_refused_change_back(page):
    import_files(page, FILES)
    change(page, "x", "far", "east")
    expect(page.get_by_role("tab", name="Requests")).to_contain_text("unsaved")
    page.keyboard.press("Escape")
    expect(cell(page, "x", "far")).to_have_value("30")
    expect(page.get_by_role("tab", name="Requests")).to_have_text("Requests 3")


def test_two_cells_that_are_right_only_together_are_saved_together(page, caller):
    scenario = import_files(page, FILES)
    page.get_by_role("button", name="Add column").click()
    page.get_by_role("combobox", name="Column").select_option("earliest")
    page.get_by_role("dialog").get_by_role("button", name="Add column").click()

    change(page, "earliest", "near", "09:00")
    expect(page.locator(".row-note:visible")).to_contain_text("08:15")
    change(page, "latest", "near", "10:00")
    expect_saved(page)
    near = stored(caller, scenario)["near"]
    assert (near["earliest"], near["latest"]) == ("09:00", "10:00")


def test_a_new_row_keeps_what_was_typed_until_it_is_whole_and_can_then_be_deleted(page, caller):
    scenario = import_files(page, FILES)
    page.get_by_role("button", name="Add row").click()
    page.keyboard.type("extra")
    change(page, "x", "the new row", "4")
    expect(page.locator(".row-note .field-fault")).to_be_visible()
    change(page, "y", "the new row", "3")
    expect(cell(page, "x", "extra")).to_have_value("4")
    assert "extra" in stored(caller, scenario)

    page.get_by_role("button", name="Delete extra").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    expect(page.get_by_role("tab", name="Requests")).to_have_text("Requests 3")


def test_a_row_that_is_added_while_a_tab_opens_goes_into_that_table(page):
    import_files(page, FILES)
    held = []
    page.route("**/tables/travel/*", lambda route: held.append(route))
    with page.expect_request("**/tables/travel/*"):
        page.get_by_role("tab", name="Travel").click()
    page.get_by_role("button", name="Add row").click()
    held[0].continue_()
    expect(cell(page, "from", "the new row")).to_be_focused()


def test_a_depot_that_vehicles_start_from_is_not_deleted_and_the_dialog_says_why(page, caller):
    scenario = import_files(page, FILES)
    page.get_by_role("tab", name="Depots").click()
    page.get_by_role("button", name="Delete D").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("depot")
    assert list(stored(caller, scenario, "depots")) == ["D"]


def test_the_solve_form_follows_the_charging_setting(page):
    import_files(page, FILES)
    page.get_by_role("tab", name="Settings").click()
    change(page, "value", "charging", "full")
    expect(page.locator("#charging")).to_have_value("full")


def test_an_uploaded_table_replaces_its_namesake_alone(page):
    import_files(page, FILES)
    page.get_by_role("button", name="Replace tables").click()
    choose_files(page, {"requests.csv": "id,x,y\nonly,1,1\n"})
    expect(cell(page, "x", "only")).to_have_value("1")
    expect(page.get_by_role("tab", name="Requests")).to_have_text("Requests 1")
    expect(page.get_by_role("tab", name="Sites")).to_have_text("Sites 1")


def test_the_notices_of_an_import_are_shown_as_text_until_an_upload_has_others_or_none(page):
    import_files(page, FILES | {"requests.csv": "id,x,y,<b>phone</b>\nA,1,1,555\n"})
    notices = page.locator("#notices li")
    expect(notices).to_be_visible()
    expect(notices).to_have_text('requests.csv, row 1, column "<b>phone</b>": Ignored: requests have no such column.')

    page.locator("#notices summary").click()
    change(page, "x", "A", "2")
    expect_saved(page)
    expect(notices).to_be_hidden()

    page.get_by_role("button", name="Replace tables").click()
    choose_files(page, {"requests.csv": "id,x,y,driver\nA,1,1,any\nTotal,0,0,\n"})
    expect(page.locator("#notices summary")).to_contain_text("2 notices")
    expect(notices).to_contain_text(['column "driver": Ignored', "If it is a total"])
    expect(notices.first).to_be_visible()

    page.get_by_role("button", name="Replace tables").click()
    choose_files(page, {"requests.csv": FILES["requests.csv"]})
    expect(page.locator("#notices")).to_be_hidden()


def test_the_map_turns_from_a_plane_into_a_globe_with_the_tables(page):
    import_files(page, FILES)
    page.get_by_role("button", name="Replace tables").click()
    files = {"depots.csv": "id,lat,lon\nD,52,7\n", "requests.csv": "id,lat,lon\nR,52,7.2\n"}
    choose_files(page, files | {"sites.csv": "id,lat,lon,power_kw\nS,52,7.1,50\n"})
    expect(page.locator(".leaflet-control-scale")).to_have_text(re.compile(r"^(1 km|500 m)$"))
    expect(page.locator("canvas.places-layer")).to_have_count(1)


def test_a_row_found_by_search_rings_its_marker_and_the_marker_turns_to_the_rows_page(page):
    import_files(page, many_stops(120))
    expect(page.locator("#pager")).to_contain_text(re.compile("1.50 of 120"))
    page.get_by_label("Search this table").fill("r117")
    expect(page.locator("#grid tbody")).to_have_count(1)

    cell(page, "id", "R117").hover()
    marker = ink(page, "emphasis")
    page.get_by_role("tab", name="Vehicles").click()
    page.mouse.click(*marker)
    expect(page.locator("#grid .chosen input").first).to_have_value("R117")
    expect(page.locator("#grid .chosen")).to_be_in_viewport()
    expect(page.locator("#pager")).to_contain_text(re.compile("101.120 of 120"))
