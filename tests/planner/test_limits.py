import pytest
from django.core import checks

from planner import limits
from tests.conftest import ROOT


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
