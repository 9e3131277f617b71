"""A real browser on the real server and worker.

Every test fails if its page logs an error, throws, opens an alert, breaks its Content-Security-Policy, or asks
any host but the server for anything. Such a request is refused before it leaves the browser.
"""

import os
import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.conftest import ROOT
from tests.planner.caller import PASSWORD, Caller

PATIENCE_MS = 120_000
"""Only ends a test that would hang, so it leaves room for a busy machine."""
REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) =>
    console.error(`${event.effectiveDirective} refused ${event.blockedURI} in ${event.sourceFile}`))"""
# Chromium logs each refused call, and bad input is meant to be refused.
REFUSED_INPUT = re.compile(r"Failed to load resource: .* 400 ")


@pytest.fixture(scope="session")
def chromium():
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not found:
        pytest.skip("There is no chromium on the PATH.")
    return found


# Playwright keeps an event loop running, under which Django refuses its database, so it must not outlive a module.
@pytest.fixture(scope="module")
def browser(chromium):
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def caller(chromium, live_server_process):
    """The API, signed in as the account that `page` uses."""
    command = [sys.executable, ROOT / "manage.py", "account", "browser"]
    environment = os.environ | {
        "DJANGO_SETTINGS_MODULE": "planner.settings",
        "VOLTPLAN_DATA_DIR": str(live_server_process.data_dir),
    }
    subprocess.run(command, input=PASSWORD, text=True, env=environment, check=True)
    return Caller(live_server_process).sign_in("browser", PASSWORD)


@pytest.fixture
def complaints():
    """What went wrong in the browser. A test that provokes something takes it out."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def visit(browser, complaints):
    """Opens a watched page for the server at a URL, not signed in."""
    contexts = []

    def guard(route):
        complaints.append(f"A request for {route.request.url}")
        route.abort()

    def expect_policy(response):
        if response.request.resource_type == "document" and "content-security-policy" not in response.headers:
            complaints.append(f"No policy on {response.url}")

    def log(message):
        if message.type == "error" and not REFUSED_INPUT.match(message.text):
            complaints.append(message.text)

    def dialog(opened):
        if opened.type != "beforeunload":
            complaints.append(f"An alert: {opened.message}")
        opened.accept()

    def open_page(url):
        context = browser.new_context(base_url=url, viewport={"width": 1440, "height": 900})
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.route(lambda asked: not asked.startswith(url + "/"), guard)
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("response", expect_policy)
        page = context.new_page()
        page.on("console", log)
        page.on("dialog", dialog)
        page.on("pageerror", lambda error: complaints.append(error.stack))
        return page

    yield open_page
    for context in contexts:
        context.unroute_all(behavior="ignoreErrors")
        context.close()


@pytest.fixture
def page(caller, visit):
    """A signed-in page. `caller` comes first, so that a test's own server outlives the pages that poll it."""
    page = visit(caller.url)
    page.context.add_cookies([{"name": one.name, "value": one.value, "url": caller.url} for one in caller.cookies])
    return page
