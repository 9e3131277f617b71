from dataclasses import replace

import pytest

from solver import Site, StudyOptions, study
from tests.solver.siting.valley import SITES, at, candidate, valley
from tests.solver.tiny import faults_of

OLD = Site(id="old", place=at(1), power_kw=11)


def nameless(*ids):
    return valley(requests=[replace(one, company="") if one.id in ids else one for one in valley().requests])


def test_each_request_without_a_company_is_named():
    faults = faults_of(study, nameless("R0", "R2"))
    assert [(fault.table, fault.id, fault.column) for fault in faults] == [
        ("requests", "R0", "company"),
        ("requests", "R2", "company"),
    ]


@pytest.mark.parametrize(
    ("problem", "options", "words"),
    [
        (nameless("R0", "R1", "R2"), {}, "No request has a company"),
        (valley(sites=[OLD]), {}, "No site has candidates"),
        (valley(vehicles=valley().vehicles[1:]), {}, '"Ash" has requests but no vehicle'),
        (valley({f"C{number}": 1 for number in range(21)}), {}, "at most 20"),
        (valley(), {"forced_open": {"easr": None}}, 'Did you mean "east"?'),
        (valley(), {"forced_open": {"east": "turbo"}}, 'does not allow the charger "turbo"'),
        (valley(sites=[*SITES, OLD]), {"forced_shut": ["old"]}, "exists already"),
        (
            valley(sites=[candidate("yard", 1, company="Cedar", build=True)], requests=valley().requests[:2]),
            {},
            "has no requests",
        ),
    ],
)
def test_an_unfit_problem_is_refused_with_the_reason(problem, options, words):
    (fault,) = faults_of(study, problem, StudyOptions(**options))
    assert words in str(fault)


@pytest.mark.parametrize(
    ("options", "column"),
    [
        ({"time_limit_s": -1}, "time_limit_s"),
        ({"seed": 1.5}, "seed"),
        ({"forced_open": ["east"]}, "forced_open"),
        ({"forced_open": {"east": 3}}, "forced_open"),
        ({"forced_shut": "east"}, "forced_shut"),
        ({"forced_open": {"east": None}, "forced_shut": ["east"]}, "forced_shut"),
    ],
)
def test_a_faulty_option_is_named(options, column):
    assert [fault.column for fault in faults_of(StudyOptions, **options)] == [column]
