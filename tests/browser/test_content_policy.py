from playwright.sync_api import expect

SMUGGLE = """() => {
  document.body.insertAdjacentHTML("beforeend", '<img src="/static/icon.svg" onload="window.ran = true">');
  document.body.insertAdjacentHTML("beforeend", '<style>h1 { display: none }</style>');
  return new Promise((resolve) => addEventListener("securitypolicyviolation", (event) =>
    event.effectiveDirective.startsWith("script") && resolve()));
}"""


def test_markup_that_gets_into_a_page_neither_runs_nor_styles_and_fails_the_test(page, complaints):
    page.goto("/accounts/tokens/")
    page.evaluate(SMUGGLE)
    assert page.evaluate("window.ran") is None
    expect(page.locator("h1")).to_be_visible()
    assert {"script-src-attr", "style-src-elem"} <= {complaint.split()[0] for complaint in complaints}
    complaints.clear()


def test_an_error_page_keeps_to_the_policy(page, complaints):
    assert page.goto("/nothing/").status == 404
    expect(page.locator("h1")).to_be_visible()
    complaints[:] = [complaint for complaint in complaints if "status of 404" not in complaint]
