"""The cases that a study solves, and the problem of each."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from solver._leg_ends import leg_ends
from solver._variants import varied
from solver.energy.power import mean_kw
from solver.errors import InputError
from solver.problem import Charger, Problem, Site
from solver.siting import shapley
from solver.siting.fitness import companies_of, owners_of_vehicles, study_faults
from solver.siting.options import StudyOptions
from solver.siting.shapley import Group

PRICE_FACTORS = (0.9, 1.0, 1.25, 1.5)
"""Koç et al. price their fast charger at 18, 20, 25 and 30."""


class Case(NamedTuple):
    """A group of companies that build together, at one price of the most powerful charger. None is without it."""

    group: Group
    price_factor: float | None = 1.0


class Design:
    """All that follows from a problem and the options before any search. An unfit problem raises `InputError`."""

    def __init__(self, problem: Problem, options: StudyOptions) -> None:
        if faults := study_faults(problem, options):
            raise InputError(faults)
        self.problem, self.options = problem, options
        self.companies = companies_of(problem)
        self.owners = owners_of_vehicles(problem)
        self.orders = shapley.orders_of(self.companies, options.seed)
        self.joint = Case(Group(self.companies))
        self.alone = {company: Case(Group([company])) for company in self.companies}
        groups = shapley.groups_in(self.orders) | {case.group for case in self.alone.values()}
        self.groups = [Case(group) for group in sorted(groups, key=lambda group: (len(group), sorted(group)))]
        self.charger = self._most_powerful()
        self.sensitivity = [Case(self.joint.group, factor) for factor in self._price_factors()]
        # The largest come first, so that the last searches of a round are short and leave no worker idle for long.
        self.cases = list(dict.fromkeys([self.joint, *self.sensitivity, *reversed(self.groups)]))

    def problem_of(self, case: Case) -> Problem:
        """The group's vehicles and requests, with the sites that are open to it."""
        problem, group = self.problem, case.group
        requests = [request for request in problem.requests if request.company in group]
        sites = [self._site_in(case, site) for site in problem.sites if not site.company or site.company in group]
        ends = set(leg_ends(problem.depots, sites, requests))
        # Checking it anew could refuse a row that is sound only beside another company's.
        return varied(
            problem,
            vehicles=tuple(vehicle for vehicle in problem.vehicles if self.owners[vehicle.id] in group),
            requests=tuple(requests),
            sites=tuple(sites),
            chargers=tuple(self.chargers_in(case)),
            travel=tuple(leg for leg in problem.travel if leg.origin in ends and leg.destination in ends),
        )

    def chargers_in(self, case: Case) -> list[Charger]:
        """The chargers at the case's prices."""
        factor = case.price_factor or 1.0
        return [
            replace(charger, daily_cost=charger.daily_cost * factor) if charger is self.charger else charger
            for charger in self.problem.chargers
        ]

    def forced(self, site: Site) -> Site:
        """The site with the options laid over its own `build`."""
        if site.id in self.options.forced_shut:
            return replace(site, build=False)
        if site.id in self.options.forced_open:
            charger = self.options.forced_open[site.id]
            return replace(site, build=True, candidates=site.candidates if charger is None else [charger])
        return site

    def _site_in(self, case: Case, site: Site) -> Site:
        forced = self.forced(site)
        # If each company had to pay for the joint venture's site when alone, too, that would inflate the saving.
        if forced.build and not site.company and case.group != self.joint.group:
            return replace(site, build=None)
        if case.price_factor is None and self.charger and self.charger.id in forced.candidates:
            if others := [charger for charger in forced.candidates if charger != self.charger.id]:
                return replace(forced, candidates=others)
            return forced if forced.build else replace(forced, build=False)
        return forced

    def _most_powerful(self) -> Charger | None:
        sites = (self.forced(site) for site in self.problem.sites if site.company in ("", *self.companies))
        offered = {charger for site in sites if site.build is not False for charger in site.candidates}
        chargers = [charger for charger in self.problem.chargers if charger.id in offered]
        return max(chargers, key=lambda charger: (mean_kw(self.problem, charger), charger.daily_cost), default=None)

    def _price_factors(self) -> tuple[float | None, ...]:
        if self.charger is None:
            return (1.0,)
        return (*PRICE_FACTORS, None) if self.charger.daily_cost else (1.0, None)
