import math

import pytest

from solver import Options
from tests.solver.tiny import faults_of, problem


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("time_limit_s", -1),
        ("time_limit_s", math.nan),
        ("time_limit_s", math.inf),
        ("iterations", 10.0),
        ("seed", -1),
        ("seed", 2**63),
        ("threads", 0),
        ("method", "genetic"),
        ("charging", "least"),
        ("site_visits", 1.5),
    ],
)
def test_a_senseless_option_is_refused_by_name(name, value):
    assert [fault.column for fault in faults_of(Options, **{name: value})] == [name]


def test_options_replace_only_the_settings_that_they_give():
    limited = problem(settings={"site_visits": 1, "charging": "full"})
    assert Options().applied_to(limited) is limited
    assert Options(site_visits=math.inf).applied_to(limited) == problem(settings={"charging": "full"})
