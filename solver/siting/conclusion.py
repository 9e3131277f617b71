"""From the settled plans of all cases to the findings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from solver.check import check
from solver.plan import Plan
from solver.siting import advice
from solver.siting.design import Case, Design
from solver.siting.results import Study, StudyCase
from solver.siting.splits import split, why_no_shapley
from solver.siting.usage import describe_sites


def conclude(design: Design, plans: Mapping[Case, Plan], *, stopped: bool = False) -> Study:
    """The study that these plans make."""
    joint = _with_asked_limits(design, plans[design.joint])
    report = check(design.problem_of(design.joint), joint)
    sensitivity = [_describe_case(design, case, plans[case]) for case in design.sensitivity]
    # A plan that leaves more customers out builds less for that reason, which says nothing about a site.
    compared = [case for case in sensitivity if case.unserved <= len(joint.unserved)]
    sites = list(describe_sites(design, joint, report, compared))
    shares = split(design, plans, report, sites)
    alone_cost = sum(share.alone_cost for share in shares)
    found = Study(
        options=design.options,
        plan=joint,
        alone_cost=alone_cost,
        saving=alone_cost - joint.objective if all(share.energy_saving is not None for share in shares) else None,
        shares=shares,
        why_no_shapley=why_no_shapley(design, plans),
        sites=sites,
        groups=[_describe_case(design, case, plans[case]) for case in design.groups],
        charger=design.charger.id if design.charger else None,
        sensitivity=sensitivity,
        compared=len(compared),
        stopped=stopped,
    )
    return replace(
        found,
        recommendation=list(advice.recommendation(design, found)),
        warnings=[*advice.warnings(design, found), *report.warnings],
    )


def _with_asked_limits(design: Design, plan: Plan) -> Plan:
    """The plan records the study's limits, and not those of whichever of its searches had the last word."""
    asked = design.options
    options = replace(plan.options, time_limit_s=asked.time_limit_s, iterations=asked.iterations, seed=asked.seed)
    return replace(plan, options=options)


def _describe_case(design: Design, case: Case, plan: Plan) -> StudyCase:
    prices = {charger.id: charger.daily_cost for charger in design.chargers_in(case)}
    return StudyCase(
        companies=sorted(case.group),
        price_factor=case.price_factor,
        cost=plan.objective,
        site_cost=sum((prices[opening.charger] for opening in plan.opened), 0.0),
        vehicles=len(plan.routes),
        unserved=len(plan.unserved),
        opened=plan.opened,
    )
