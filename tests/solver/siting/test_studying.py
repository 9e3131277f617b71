"""Studies whose findings are worked out in valley.py."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest

from solver import Leg, Opening, Request, Site, StudyOptions, check, read_problem, study
from tests.solver.siting.valley import CHARGERS, QUICK, SITES, at, candidate, region, valley

EXAMPLE = Path(__file__).parents[3] / "examples" / "three-companies"


def near(expected):
    return pytest.approx(expected, abs=1e-3)


def column(entries, name):
    return [getattr(entry, name) for entry in entries]


def built(case):
    return {opening.site: opening.charger for opening in case.opened}


@pytest.fixture(scope="module")
def found():
    return study(valley(), QUICK)


def test_two_companies_share_a_better_charger_than_either_would_build(found):
    assert built(found.plan) == {"east": "fast", "west": "slow"}
    assert check(valley(), found.plan).ok
    assert column(found.groups, "cost") == near([104, 104, 104, 196, 208, 208, 300])
    assert (found.alone_cost, found.saving) == near((312, 12))
    assert found.recommendation[:3] == (
        "Build 2 of 3 candidate sites, for 27.00 a day: slow at west; fast at east.",
        "With the routes, a day costs 300.00. That is 12.00 (3.8%) less than if each company built alone, "
        "which would take 3 sites.",
        "For the sites, split by Shapley values, Ash pays 8.50, Birch pays 8.50 and Cedar pays 10.00 a day.",
    )


def test_the_saving_goes_to_those_who_make_it(found):
    for split in ("shapley", "energy"):
        assert column(found.shares, f"{split}_cost") == near([98, 98, 104])
        assert column(found.shares, f"{split}_site_cost") == near([8.5, 8.5, 10])
        assert column(found.shares, f"{split}_saving") == near([6, 6, 0])
    assert column(found.shares, "shapley_error") == [None] * 3


def test_the_splits_differ_where_one_company_draws_more():
    # At +45 Birch drives 90 km and draws 40 kWh: alone 117 either way, and 101 at the shared fast charger.
    shares = study(valley({"Ash": 40, "Birch": 45}), QUICK).shares
    assert column(shares, "energy_site_cost") == near([17 * 3 / 7, 17 * 4 / 7])
    assert column(shares, "shapley_saving") == near([(104 + 117 - 207.5) / 2] * 2)


def test_a_dearer_fast_charger_gives_way_to_the_slow_one(found):
    assert (found.charger, column(found.sensitivity, "price_factor")) == ("fast", [0.9, 1, 1.25, 1.5, None])
    assert column(found.sensitivity, "cost") == near([298.3, 300, 302, 302, 302])
    firmness = [(site.status, site.firmness, site.built_in, site.same_charger_in) for site in found.sites]
    assert firmness == [("opened", "charger varies", 5, 2), ("opened", "firm", 5, 5), ("rejected", "firm", 0, 0)]
    assert found.recommendation[-1] == "Without fast, a day would cost 2.00 (0.7%) more."


def test_each_site_tells_who_charges_there_and_when(found):
    east = found.sites[0]
    assert east.kwh_by_company == near({"Ash": 30, "Birch": 30})
    pairs = zip(east.occupancy, east.occupancy[1:], strict=False)
    assert sum(vehicles * (end - start) for (start, vehicles), (end, _) in pairs) == near(2 * 15)
    assert max(vehicles for _, vehicles in east.occupancy) == east.peak_vehicles
    assert found.warnings == check(valley(), found.plan).warnings


def test_a_study_is_a_value(found):
    assert hash(pickle.loads(pickle.dumps(found))) == hash(found)


def test_a_site_that_only_the_fast_charger_fits_is_not_firm():
    sites = [candidate("east", 35, candidates=["fast"]), candidate("bend", 34, 1, candidates=["slow"])]
    found = study(valley({"Ash": 40, "Birch": 40}, sites=sites), QUICK)
    assert [(site.status, site.firmness) for site in found.sites] == [("opened", "not firm"), ("rejected", "not firm")]


def test_a_case_that_leaves_customers_out_does_not_count_against_a_site():
    found = study(valley({"Ash": 40}, sites=[candidate("east", 35, candidates=["fast"])]), QUICK)
    assert (found.compared, found.sites[0].firmness) == (4, "firm")
    assert found.recommendation[-1] == "Without fast, 1 more request would go unserved."
    assert "only one company" in found.recommendation[1]


@pytest.mark.parametrize(
    ("sites", "options"),
    [(SITES, replace(QUICK, forced_open={"hill": None})), ([*SITES[:2], replace(SITES[2], build=True)], QUICK)],
)
def test_a_site_forced_open_binds_only_the_joint_venture_and_all_pay_if_it_is_idle(sites, options):
    found = study(valley(sites=sites), options)
    assert (found.alone_cost, found.saving) == near((312, 2))
    assert ["hill" in built(case) for case in found.groups] == [False] * 6 + [True]
    assert all("hill" in built(case) for case in found.sensitivity)
    assert column(found.shares, "energy_site_cost") == near([8.5 + 10 / 3, 8.5 + 10 / 3, 10 + 10 / 3])
    assert any(warning.startswith("No vehicle charges at hill") for warning in found.warnings)


def test_a_private_site_forced_open_binds_its_owner_everywhere():
    problem = valley(sites=[*SITES[:2], replace(SITES[2], company="Cedar")])
    found = study(problem, replace(QUICK, forced_open={"hill": None}))
    assert all(("hill" in built(case)) == ("Cedar" in case.companies) for case in found.groups)
    assert column(found.shares, "energy_site_cost") == near([8.5, 8.5, 20])


def test_a_forced_charger_that_makes_sharing_a_loss_is_named_as_the_cause():
    found = study(valley(), replace(QUICK, forced_open={"hill": "fast"}))
    assert found.saving == near(-5)
    assert "Sharing is a loss here. The joint venture is forced to build hill." in found.warnings
    assert built(found.sensitivity[-1]) == {"east": "slow", "west": "slow", "hill": "fast"}
    assert "except where it is forced (hill)" in found.recommendation[-1]


def test_a_limit_on_visits_that_makes_sharing_a_loss_is_named_as_the_cause():
    sites = [candidate("east", 40), candidate("detour", 40, 5)]
    found = study(valley({"Ash": 40, "Birch": 40}, {"site_visits": 1}, sites=sites), QUICK)
    assert found.saving < -1
    assert "Sharing is a loss here. The limit of 1 visit to a site holds for all together." in found.warnings


def test_the_options_overrule_the_build_column():
    sites = [replace(SITES[0], build=False), SITES[1], replace(SITES[2], build=True)]
    found = study(valley(sites=sites), replace(QUICK, forced_open={"east": "slow"}, forced_shut=["hill"]))
    assert found.plan.opened == (Opening(site="east", charger="slow"), Opening(site="west", charger="slow"))
    assert found.recommendation[1] == "Forced open: east. Forced shut: hill."


def test_a_company_that_a_shut_site_strands_is_named_and_the_energy_split_stands_alone():
    found = study(valley(), replace(QUICK, forced_shut=["west"]))
    assert not any("west" in built(case) for case in [*found.groups, *found.sensitivity])
    assert [share.shortfall for share in found.shares] == [
        "",
        "",
        "Cedar cannot serve its customers alone: it leaves 1 request unserved, "
        "out of range even by way of every site that it may use.",
    ]
    assert "Cedar alone leaves 1 request unserved" in found.why_no_shapley
    assert column(found.shares, "shapley_cost") == [None] * 3
    assert column(found.shares, "energy_cost") == near([98, 98, 0])


def test_a_company_that_only_a_rivals_private_site_could_help_is_named():
    found = study(valley({"Ash": 40, "Birch": 40}, sites=[candidate("east", 35, company="Ash")]), QUICK)
    ash, birch = column(found.shares, "shortfall")
    assert not ash
    assert birch.endswith("every site that it may use.")
    assert birch in found.warnings


def test_no_saving_is_claimed_where_together_they_serve_fewer():
    found = study(valley({"Ash": 40, "Birch": 40}, {"site_visits": 1}, sites=[candidate("east", 40)]), QUICK)
    assert (len(found.plan.unserved), found.saving) == (1, None)
    assert "Ash and Birch together leave 1 request unserved" in found.why_no_shapley


def test_a_private_site_serves_its_owner_and_an_existing_one_everybody():
    sites = [candidate("east", 35, company="Ash"), Site(id="old", place=at(30), power_kw=6), SITES[1]]
    found = study(valley(sites=sites), QUICK)
    assert [list(site.kwh_by_company) for site in found.sites] == [["Ash"], ["Birch"], ["Cedar"]]
    assert (found.sites[1].status, found.sites[1].firmness, found.saving) == ("existing", "", near(0))


def test_with_every_candidate_shut_there_is_no_charger_to_vary():
    found = study(valley({"Ash": 10, "Birch": 20}), replace(QUICK, forced_shut=[site.id for site in SITES]))
    assert (found.charger, len(found.sensitivity), found.plan.objective) == (None, 1, near(66))
    assert found.recommendation[0] == "Build none of the candidate sites."


def test_a_free_charger_is_only_done_without():
    found = study(valley({"Ash": 40}, chargers=[CHARGERS[0], replace(CHARGERS[1], daily_cost=0)]), QUICK)
    assert column(found.sensitivity, "price_factor") == [1, None]


def test_each_group_keeps_its_own_rows_of_the_travel_table():
    legs = [Leg(origin=f"depot:{name}", destination=f"request:R{n}", km=12, minutes=10) for n, name in enumerate("AB")]
    found = study(valley({"A": 10, "B": 10}, travel=legs), QUICK)
    assert column(found.groups, "cost") == near([24, 24, 48])


def test_the_same_seed_and_iterations_give_the_same_study_on_any_number_of_threads():
    options = StudyOptions(iterations=40, seed=5)
    assert study(region(1), options, threads=1) == study(region(1), options, threads=3)


def test_a_study_that_is_stopped_is_whole_and_says_so():
    seen = []
    found = study(region(2), StudyOptions(iterations=10**12), seen.append, should_stop=lambda: True)
    assert found.stopped
    assert "cut short" in found.warnings[0]
    assert check(region(2), found.plan).ok
    assert (seen[-1].phase, seen[-1].fraction, seen[-1].plan) == ("done", 1, found.plan)


def test_only_the_plan_tells_of_customers():
    problem = valley()
    lost = Request(id="Secret", name="Secret", company="Ash", place=at(900))
    found = study(replace(problem, requests=[*problem.requests, lost]), QUICK)
    assert "Secret" in repr(found.plan)
    assert "Secret" not in repr(replace(found, plan=None))


def test_the_example_serves_everybody_and_saves_by_sharing():
    found = study(read_problem(EXAMPLE), StudyOptions(iterations=300))
    assert (len(found.shares), found.plan.unserved, found.why_no_shapley) == (3, (), "")
    assert found.saving > 0


def test_a_company_with_only_named_capacities_and_a_plain_load_can_be_studied_beside_others():
    plain = valley()
    ash, birch, cedar = plain.vehicles
    vehicles = [replace(ash, capacity={"kg": 5}), replace(birch, capacity={"": 5}), cedar]
    loaded = valley(vehicles=vehicles, requests=[replace(request, load={"": 1}) for request in plain.requests])
    assert study(loaded, QUICK).saving == near(12)
