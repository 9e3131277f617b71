"""Importing, listing and deleting scenarios."""

import zipfile

from playwright.sync_api import expect

from tests.browser.steps import cell, choose_files, import_files
from tests.planner.samples import FILES


def test_a_refused_upload_lists_every_fault_and_goes_through_once_the_one_file_is_replaced(page):
    page.goto("/")
    choose_files(page, FILES | {"requests.csv": "id,x,y,earliest,latest\nA,1,0,10:00,09:30\nB,east,0,,\n"})

    rows = page.locator(".faults tbody tr")
    expect(rows).to_have_count(2)
    assert [row.locator("td").all_inner_texts()[:3] for row in rows.all()] == [
        ["requests.csv", "2", "latest"],
        ["requests.csv", "3", "x"],
    ]
    expect(rows.first).to_contain_text("33:30")

    choose_files(page, {"requests.csv": FILES["requests.csv"]})
    expect(page.get_by_role("tab", name="Requests")).to_have_text("Requests 3")
    expect(page.get_by_role("tab", name="Sites")).to_have_text("Sites 1")


def test_a_missing_table_can_be_added_to_the_files_already_given(page):
    page.goto("/")
    choose_files(page, {name: text for name, text in FILES.items() if name != "vehicles.csv"})
    expect(page.get_by_text("or add a file of vehicles")).to_be_visible()

    choose_files(page, {"vehicles.csv": FILES["vehicles.csv"]})
    expect(cell(page, "name", "far")).to_have_value("Mill")


def test_files_can_be_dropped_anywhere_on_the_page(page):
    page.goto("/")
    dragged = page.evaluate_handle(
        """files => {
          const transfer = new DataTransfer();
          for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
          return transfer;
        }""",
        FILES,
    )
    page.dispatch_event("h1", "drop", {"dataTransfer": dragged})
    expect(cell(page, "name", "near")).to_have_value("Bäckerei")


def test_the_blank_template_holds_the_required_tables(page):
    page.goto("/")
    with page.expect_download() as download:
        page.get_by_role("link", name="Blank template").click()
    with zipfile.ZipFile(download.value.path()) as archive:
        assert {"depots.csv", "vehicles.csv", "requests.csv"} <= set(archive.namelist())


def test_a_renamed_scenario_is_deleted_only_once_that_is_confirmed(page):
    import_files(page, FILES)
    page.get_by_role("button", name="Rename").click()
    page.get_by_label("Name", exact=True).fill("Last Friday")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Last Friday")

    page.goto("/")
    page.get_by_role("button", name="Delete Last Friday").click()
    page.get_by_role("button", name="Cancel").click()
    page.reload()
    page.get_by_role("button", name="Delete Last Friday").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    expect(page.get_by_role("link", name="Last Friday")).to_have_count(0)
