"""What seeding guarantees. The budgets are so small that the searches by themselves are mostly noise."""

from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from solver import Settings, StudyOptions, study
from solver.siting.design import Design
from solver.siting.rounds import search, settle
from tests.solver.siting.valley import region

SLACK = 1e-4


def losses(costs):
    """The pairs of groups that would cost more together than apart."""
    pairs = [(one, other) for one, other in combinations(costs, 2) if not one & other and one | other in costs]
    return [(one, other) for one, other in pairs if costs[one | other] > costs[one] + costs[other] + SLACK]


@pytest.mark.parametrize(("seed", "companies"), [(0, 2), (1, 3), (2, 3), (3, 3), (4, 3), (5, 4)])
def test_noise_never_shows_sharing_as_a_loss_or_a_dearer_charger_as_a_saving(seed, companies):
    found = study(region(seed, companies), StudyOptions(iterations=6, seed=seed))
    costs = {frozenset(case.companies): case.cost for case in found.groups}
    assert not any(case.unserved for case in [*found.groups, *found.sensitivity])
    assert losses(costs) == []
    assert all(cheaper.cost <= dearer.cost + SLACK for cheaper, dearer in pairwise(found.sensitivity))
    for share in found.shares:
        assert share.shapley_saving >= -SLACK
        # Nor is the saving inflated: alone, a company could always keep its part of the joint plan.
        used = sum(site.daily_cost for site in found.sites if share.company in site.kwh_by_company)
        assert share.alone_cost <= share.route_cost + used + SLACK
    for split in ("shapley_cost", "energy_cost"):
        assert sum(getattr(share, split) for share in found.shares) == pytest.approx(found.plan.objective)


def test_settling_mends_what_independent_searches_get_wrong_and_then_has_no_more_to_do():
    design = Design(region(7), StudyOptions(iterations=0))
    apart = {case: search(design, case, 1, {}) for case in design.cases}
    settled = settle(design, apart, lambda: False)
    assert all(settled[case].objective <= apart[case].objective for case in design.cases)
    assert settled != apart
    assert losses({case.group: settled[case].objective for case in design.groups}) == []
    assert settle(design, settled, lambda: False) == settled


def test_under_fewest_vehicles_the_guarantees_hold_for_vehicles_first():
    problem = replace(region(8), settings=Settings(speed_kmh=60, fewest_vehicles=True))
    found = study(problem, StudyOptions(iterations=6))
    ranks = [(case.vehicles, round(case.cost, 4)) for case in found.sensitivity]
    assert ranks == sorted(ranks)
    apart = (sum(case.vehicles for case in found.groups[:3]), found.alone_cost + SLACK)
    assert (len(found.plan.routes), found.plan.objective) <= apart


def test_six_companies_get_sampled_values_that_still_sum_to_the_joint_cost():
    found = study(region(9, companies=6, requests=1), StudyOptions(iterations=2))
    assert len(found.groups) < 2**6 - 1
    assert sum(share.shapley_cost for share in found.shares) == pytest.approx(found.plan.objective)
    assert all(share.shapley_error >= 0 and share.shapley_saving >= -SLACK for share in found.shares)
