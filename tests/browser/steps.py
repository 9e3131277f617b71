"""What a person does and sees in more than one test."""

import re

from playwright.sync_api import expect

COMPILING_MS = 600_000
"""How long the first plan of a test session may take. It only ends a test that would hang."""

HOSTILE = "<img src=x onerror=alert(1)>"

INK = """canvas => {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const { left, top } = canvas.getBoundingClientRect();
  let [pixels, x, y] = [0, 0, 0];
  for (let index = 0; index < data.length / 4; index++) {
    if (data[4 * index + 3] === 0) continue;
    pixels++;
    x += index % width;
    y += Math.floor(index / width);
  }
  return pixels ? [left + x / pixels, top + y / pixels] : null;
}"""


def ink(page, layer):
    """The centre of all that is painted on a layer of the map, in the window's pixels; None if it is blank."""
    canvas = page.locator(f"canvas.{layer}-layer")
    canvas.evaluate("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return canvas.evaluate(INK)


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")


def choose_files(page, files):
    payloads = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    page.get_by_label("Choose files").set_input_files(payloads)


def import_files(page, files):
    """Ends on the Scenario screen, and gives the scenario's path in the API."""
    page.goto("/")
    choose_files(page, files)
    expect(page.locator("#grid tbody").first).to_be_visible()
    return re.search(r"scenarios/\d+/", page.url)[0]


def solve(page, seconds):
    page.get_by_label("Time limit").fill(str(seconds))
    page.get_by_role("button", name="Solve").click()
    page.wait_for_url("**/runs/*/")


def expect_status(page, text):
    expect(page.locator("#run-status")).to_have_text(text, timeout=COMPILING_MS)


def figure(page, label):
    return page.locator(".figure", has=page.locator("dt", has_text=label)).locator(".figure-value")


def cell(page, column, row):
    return page.get_by_label(f"{column} of {row}", exact=True)


def change(page, column, row, text):
    cell(page, column, row).fill(text)
    cell(page, column, row).press("Enter")
