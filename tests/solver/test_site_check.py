from dataclasses import replace

import pytest

from solver import Opening, Place, Plan, Route, Site, SiteReport, check
from tests.solver.tiny import BUILDING_PLAN, PLAN, REQUEST, SITE, STOPS, problem, with_candidate


def opening(*pairs):
    return replace(BUILDING_PLAN, opened=[Opening(site=site, charger=charger) for site, charger in pairs])


def test_an_opened_site_adds_its_daily_cost():
    report = check(with_candidate(), BUILDING_PLAN)
    assert (report.ok, report.cost, report.site_cost) == (True, 219, 7)
    use = {"visits": 1, "charged_kwh": 5, "charging_min": 32, "peak_vehicles": 1}
    assert report.sites == (SiteReport(site="S", charger="dc", daily_cost=7, **use),)


def test_sites_that_exist_pay_nothing_and_unbuilt_ones_have_no_report():
    others = [Site(id="T", place=Place(x=1, y=1), candidates=["dc"]), Site(id="U", place=Place(x=2, y=2), power_kw=9)]
    report = check(problem(charger={"daily_cost": 7}, sites=[*others, SITE]), PLAN)
    assert (report.ok, report.site_cost) == (True, 0)
    assert [(site.site, site.charger, site.peak_vehicles) for site in report.sites] == [("U", None, 0), ("S", "dc", 1)]


def test_charging_goes_at_the_power_of_the_charger_that_is_built():
    # 2 minutes to plug in, and 5 kWh at 5 kW.
    report = check(with_candidate(), opening(("S", "ac")))
    assert report.sites[0].charging_min == 62
    assert "30.000 minutes before the work is done" in report.faults[0]


@pytest.mark.parametrize(
    ("day", "plan", "words"),
    [
        (with_candidate(), PLAN, "the plan does not open it"),
        (with_candidate(), replace(BUILDING_PLAN, objective=212), "its routes and sites cost 219"),
        (with_candidate(), opening(("S", "dc"), ("S", "ac")), "opened twice"),
        (with_candidate(), opening(("S", "hpc")), 'it takes "dc" or "ac", not "hpc"'),
        (with_candidate(), opening(("S", "other")), 'not "other"'),
        (with_candidate(), opening(("T", "dc")), "no such site"),
        (with_candidate(build=False), BUILDING_PLAN, "may not be built"),
        (with_candidate(build=True), PLAN, "must be built"),
        (problem(), BUILDING_PLAN, "exists already"),
        (with_candidate(), opening((["S"], "dc")), "not a list of Opening"),
        (with_candidate(), opening(("S", None)), "not a list of Opening"),
        (with_candidate(), replace(PLAN, opened=None), "not a list of Opening"),
        (with_candidate(), replace(PLAN, opened={"S": "dc"}), "not a list of Opening"),
    ],
)
def test_a_wrong_or_malformed_opening_gives_a_fault_and_no_error(day, plan, words):
    assert words in check(day, plan).faults[0]


def test_a_site_that_must_be_built_is_paid_for_even_if_unused():
    day = replace(with_candidate(build=True), requests=[])
    assert check(day, Plan(objective=3, routes=[], opened=[Opening(site="S", charger="ac")])).ok


def convoy(delays, plugs):
    """The report on vans that drive the same route, each with its 32 minutes at the site, so many minutes late."""

    def delayed(stop, minutes, request):
        times = {name: getattr(stop, name) + minutes for name in ("arrive_min", "start_min", "depart_min")}
        return replace(stop, id=request if stop.kind == "delivery" else stop.id, **times)

    requests = [replace(REQUEST, id=f"R{number}") for number in range(len(delays))]
    routes = [
        Route(vehicle="van", stops=[delayed(stop, minutes, request.id) for stop in STOPS])
        for minutes, request in zip(delays, requests, strict=True)
    ]
    day = problem(van={"count": len(delays)}, site={"plugs": plugs, "name": "Market"}, requests=requests)
    return check(day, Plan(objective=212 * len(delays), routes=routes))


@pytest.mark.parametrize(
    ("delays", "peak"), [((0, 32), 1), ((0, 31.9999), 1), ((0, 31.99), 2), ((40, 20, 0), 2), ((0, 0, 31, 70), 3)]
)
def test_the_peak_counts_vehicles_at_once_but_not_one_that_leaves_as_another_starts(delays, peak):
    (site,) = convoy(delays, None).sites
    assert (site.visits, site.peak_vehicles) == (len(delays), peak)


def test_too_few_plugs_are_a_warning_and_no_fault():
    assert convoy((0, 1, 2), 3).warnings == convoy((0, 1, 2), None).warnings == ()
    report = convoy((0, 1, 2), 2)
    assert report.ok
    assert report.warnings == ("3 vehicles charge at Market at the same time, but it has 2 plugs.",)
