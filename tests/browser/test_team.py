"""Inviting, joining and viewing, tokens, and the API reference. Each test has a server of its own, for its team."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import HOSTILE, cell, overflow
from tests.planner.caller import PASSWORD, Caller
from tests.planner.dispatch import line


@pytest.fixture
def caller(chromium, start_server, tmp_path):
    server = start_server(tmp_path)
    return Caller(server).create_account(server.setup_link)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).press("Enter")


def test_a_person_is_invited_joins_is_promoted_and_is_removed(page, visit, caller, complaints):
    page.goto("/accounts/team/")
    press(page, "Leave team")
    press(page, "Leave")
    expect(page.get_by_role("alert")).to_contain_text("A team needs a planner")
    assert "409" in complaints.pop()
    press(page, "Cancel")

    press(page, "Invite")
    page.get_by_label("Whom it is for").fill(HOSTILE)
    page.keyboard.press("Enter")
    link = page.get_by_label("Invitation link").input_value()
    press(page, "Done")
    expect(page.locator("#invitations li")).to_contain_text(HOSTILE)

    guest = visit(caller.url)
    guest.goto(link)
    for name, text in (("username", "guest"), ("password1", PASSWORD), ("password2", PASSWORD)):
        guest.locator(f"[name={name}]").fill(text)
    press(guest, "Create account and join")
    expect(guest.get_by_text("You have joined first as a viewer.")).to_be_visible()
    expect(guest.get_by_text("Import your data", exact=True)).to_be_hidden()

    page.reload()
    press(page, "Change role: guest")
    page.get_by_role("combobox").select_option("planner")
    press(page, "Save")
    expect(page.locator("#members li").last).to_contain_text("Planner")
    guest.reload()
    expect(guest.get_by_text("Import your data", exact=True)).to_be_visible()
    page.set_viewport_size({"width": 360, "height": 740})
    assert overflow(page) == 0

    press(page, "Remove: guest")
    press(page, "Remove")
    expect(page.locator("#members li")).to_have_count(1)
    guest.reload()
    expect(guest.get_by_text("You are in no team.")).to_be_visible()


def test_a_viewer_reads_each_screen_and_is_offered_no_change(page, caller):
    day = line.start(caller)
    link = caller.post("team/invitations/", role="planner")["link"]
    Caller(caller).submit(link, username="second", password1=PASSWORD, password2=PASSWORD)
    line.send(caller, f"team/members/{caller.get('team/')['member']}/", {"role": "viewer"}, method="PATCH")

    def expect_no_buttons(*names):
        for name in names:
            expect(page.get_by_role("button", name=name)).to_have_count(0)

    page.goto("/scenarios/1/")
    expect(cell(page, "name", "ann")).not_to_be_editable()
    expect_no_buttons("Solve", "Rename", "Copy", "Replace tables", "Add row", "Delete")
    page.goto("/runs/1/")
    expect(page.locator(".route-head")).to_be_visible()
    expect_no_buttons("Start live day")
    page.goto("/" + day)
    expect(page.get_by_role("tabpanel", name="Rides")).to_contain_text("Ann")
    expect(page.get_by_label("Speed of the clock")).to_be_disabled()
    expect_no_buttons("End day", "Delete", "Get offer", "Cancel")


def test_a_token_is_shown_once_and_revoked_and_the_reference_makes_calls(page, caller):
    page.goto("/accounts/tokens/")
    press(page, "New token")
    page.get_by_label("Name").fill(HOSTILE)
    page.keyboard.press("Enter")
    assert page.get_by_label("Token", exact=True).input_value().startswith("voltplan_")
    press(page, "Done")
    expect(page.locator("#tokens li")).to_contain_text("never used")
    press(page, f"Revoke: {HOSTILE}")
    press(page, "Revoke")
    expect(page.get_by_text("You have no tokens.")).to_be_visible()

    page.goto("/accounts/api-reference/")
    page.get_by_text("Rename your team").click()
    press(page, "Try it out")
    page.locator("textarea").fill('{"name": "North"}')
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text('"name": "North"')
    assert caller.get("team/")["name"] == "North"
