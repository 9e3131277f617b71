import pytest
from django.core import checks

from planner import limits
from tests.conftest import ROOT

SCENARIOS = "/api/v1/scenarios/"
FORM = "multipart/form-data; boundary=x"


def test_the_manual_states_every_limit_with_its_default():
    manual = (ROOT / "docs" / "limits.md").read_text()
    assert [one for one in limits.every_limit() if f"| {one.default:,} | `{one.variable}` |" not in manual] == []


@pytest.mark.parametrize("text", ["many", "0", "-1", "1.5", "nan", "9" * 5000], ids=lambda text: text[:5])
@pytest.mark.parametrize("variable", ["VOLTPLAN_MAX_UPLOAD_MB", "VOLTPLAN_MAX_UNPACKED_MB"])
def test_a_senseless_limit_stops_the_server_as_it_starts(monkeypatch, variable, text):
    monkeypatch.setenv(variable, text)
    (error,) = checks.run_checks()
    assert error.is_serious()
    assert error.msg.startswith(f"{variable} is ")


class Untouchable:
    def read(self, *size):
        pytest.fail("The body was read.")

    readline = read


@pytest.mark.parametrize(
    ("url", "kind", "headers", "status", "words"),
    [
        (SCENARIOS, FORM, {"CONTENT_LENGTH": str(200 * 2**20 + 1)}, 413, "over 200 MB"),
        ("/api/v1/previews/", FORM, {"CONTENT_LENGTH": str(10**15)}, 413, "over 200 MB"),
        (SCENARIOS, "application/json", {"CONTENT_LENGTH": "3000000"}, 413, "over 2.5 MB"),
        ("/accounts/login/", FORM, {"CONTENT_LENGTH": "3000000"}, 413, "over 2.5 MB"),
        (SCENARIOS, "application/json", {"CONTENT_LENGTH": "", "HTTP_TRANSFER_ENCODING": "chunked"}, 411, "length"),
        (SCENARIOS, "application/json", {"CONTENT_LENGTH": "-1"}, 400, "not a number"),
    ],
)
def test_a_body_that_is_too_long_or_of_unknown_length_is_refused_unread(owner, url, kind, headers, status, words):
    response = owner.generic("POST", url, content_type=kind, **headers, **{"wsgi.input": Untouchable()})
    assert response.status_code == status
    assert words in response.text
