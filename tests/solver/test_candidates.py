"""Choosing sites and chargers, and going on from earlier plans. The tiny van lacks 4 kWh, and an hour costs 60."""

from dataclasses import replace

import pytest

from solver import Charger, Depot, InputError, Opening, Options, Place, Plan, Request, Route, Site, check, solve
from tests.solver import tiny
from tests.solver.deliveries.invented import random_problem, with_candidates

ROUTE = 10 + 80 + 80 + 10
"""The tiny route's fixed cost, km, driving and service."""
SITE = Site(id="S", place=Place(x=30, y=0), candidates=["slow", "fast"])
ASIDE = Site(id="T", place=Place(x=0, y=50), candidates=["slow", "fast"])
BRIEFLY, ONLY_READ = Options(iterations=300), Options(iterations=0)


def siting(fast_cost=20, sites=(SITE,), **changes):
    """4 kWh take 40 minutes at the slow charger, and 4 at the fast one."""
    chargers = [Charger(id="slow", power_kw=6, daily_cost=5), Charger(id="fast", power_kw=60, daily_cost=fast_cost)]
    return tiny.problem(chargers=chargers, sites=sites, **changes)


def built(plan):
    return {opening.site: opening.charger for opening in plan.opened}


@pytest.mark.parametrize(("fast_cost", "charger", "cost"), [(40, "fast", 44), (42, "slow", 45)])
def test_the_fast_charger_is_built_only_where_it_pays(fast_cost, charger, cost):
    plan = solve(siting(fast_cost, [SITE, ASIDE]), BRIEFLY)
    assert (built(plan), plan.objective) == ({"S": charger}, pytest.approx(ROUTE + cost))


def test_a_detour_to_an_existing_site_can_beat_building_on_the_way():
    existing = Site(id="old", place=Place(x=41, y=0), power_kw=60)  # 2 km, 2 minutes and 4.4 minutes of charging
    plan = solve(siting(sites=[SITE, existing]), BRIEFLY)
    assert (built(plan), plan.objective) == ({}, pytest.approx(ROUTE + 8.4))


def test_a_site_that_must_be_built_is_paid_for_with_its_cheapest_charger():
    plan = solve(siting(sites=[SITE, replace(ASIDE, build=True)]), BRIEFLY)
    assert (built(plan), plan.objective) == ({"S": "fast", "T": "slow"}, pytest.approx(ROUTE + 24 + 5))


def test_a_site_that_may_not_be_built_is_no_help():
    plan = solve(siting(sites=[replace(SITE, build=False)]), BRIEFLY)
    assert ([entry.cause for entry in plan.unserved], plan.objective) == (["range"], 0)


def two_companies(sites):
    return siting(
        sites=sites,
        depots=[Depot(id=name, company=name, place=Place(x=0, y=0)) for name in "ab"],
        vehicles=[replace(tiny.VAN, id=name, depot=name) for name in "ab"],
        requests=[replace(tiny.REQUEST, id=name, company=name) for name in "ab"],
    )


def test_companies_pay_once_for_a_shared_site_and_each_for_a_private_one():
    assert solve(two_companies([SITE]), BRIEFLY).objective == pytest.approx(2 * (ROUTE + 4) + 20)
    private = [replace(SITE, id=name, company=name) for name in "ab"]
    assert solve(two_companies(private), BRIEFLY).objective == pytest.approx(2 * (ROUTE + 24))


def test_one_site_off_both_ways_replaces_two_that_routing_first_would_keep():
    requests = [Request(id=str(y), place=Place(x=40, y=y), load={"kg": 60}) for y in (-4, 4)]
    sites = [Site(id=str(y), place=Place(x=30, y=y), candidates=["fast"]) for y in (-3, 0, 3)]
    assert built(solve(siting(sites=sites, requests=requests, vehicles=[replace(tiny.VAN, count=2)]), BRIEFLY)) == {
        "0": "fast"
    }


def test_the_same_seed_and_iterations_give_the_same_sites_and_routes():
    problem, options = with_candidates(random_problem(5, 20, 6), 5), Options(iterations=1500, threads=2)
    assert solve(problem, options) == solve(problem, options)


@pytest.mark.parametrize("seed", range(25))
def test_a_search_never_ends_worse_than_its_start(seed):
    problem = with_candidates(random_problem(seed, 14, 5), seed)

    def rank(plan):
        return len(plan.unserved), len(plan.routes) * problem.settings.fewest_vehicles, round(plan.objective, 4)

    poor, good = solve(problem, ONLY_READ), solve(problem, Options(iterations=1000))
    for options in (ONLY_READ, Options(iterations=20, seed=2)):
        assert rank(solve(problem, options, starts=[poor, good])) <= rank(good)


@pytest.mark.parametrize("seed", range(25))
def test_a_start_from_another_problem_with_the_same_ids_is_mended(seed):
    foreign = solve(with_candidates(random_problem(seed + 50, 12, 6), seed), BRIEFLY)
    doubled = replace(foreign, routes=[*foreign.routes, *foreign.routes], opened=[*foreign.opened, *foreign.opened])
    problem = with_candidates(random_problem(seed, 9, 4), seed)
    assert check(problem, solve(problem, ONLY_READ, starts=[doubled])).ok


def test_a_start_keeps_its_charger_and_is_priced_anew():
    slow = solve(siting(fast_cost=100), BRIEFLY)
    plan = solve(siting(fast_cost=1), ONLY_READ, starts=[replace(slow, objective=0)])
    assert (built(plan), plan.objective) == ({"S": "slow"}, pytest.approx(ROUTE + 45))


def test_of_two_chargers_at_one_site_a_start_keeps_the_more_powerful():
    slow = solve(siting(fast_cost=100), BRIEFLY)
    both = replace(slow, opened=[*slow.opened, Opening(site="S", charger="fast"), Opening(site="T", charger="fast")])
    assert built(solve(siting(100, [SITE, ASIDE]), ONLY_READ, starts=[both])) == {"S": "fast"}


def test_an_empty_start_is_as_good_as_none():
    empty = Plan(objective=0, routes=[Route(vehicle="van", stops=[]), Route(vehicle="bus", stops=tiny.STOPS)])
    assert solve(siting(), ONLY_READ, starts=[empty]).objective == pytest.approx(ROUTE + 24)


@pytest.mark.parametrize("starts", [Plan(objective=0, routes=[]), ["plan.json"]])
def test_starts_that_are_no_list_of_plans_are_refused(starts):
    with pytest.raises(InputError, match="not a list of plans"):
        solve(siting(), ONLY_READ, starts=starts)
