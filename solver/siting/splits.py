"""The two splits of the joint cost: by Shapley values, and by the energy drawn."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from solver._wording import counted, listed
from solver.plan import Plan, Unserved
from solver.report import Report
from solver.siting import shapley
from solver.siting.design import Case, Design
from solver.siting.results import StudyShare, StudySite

_NO_ENERGY_KWH = 1e-4
# The plans' own reasons quote loads and windows, which are not for a rival's eyes.
_CAUSES = {
    "fleet": "for lack of vehicles, time or visits to sites",
    "range": "out of range even by way of every site that it may use",
    "window": "not to be reached in time",
    "capacity": "too large for any of its vehicles",
}


def split(design: Design, plans: Mapping[Case, Plan], report: Report, sites: Sequence[StudySite]) -> list[StudyShare]:
    """Each company's share. `report` and `sites` are of the joint plan."""
    shares = list(_by_energy(design, plans, report, sites))
    if why_no_shapley(design, plans):
        return shares
    values = shapley.values(design.orders, {case.group: plans[case].objective for case in design.groups})
    return [_with_value(share, values[share.company]) for share in shares]


def why_no_shapley(design: Design, plans: Mapping[Case, Plan]) -> str:
    """The reason, if there is one. It names the smallest group that falls short."""
    for case in design.groups:
        if left := len(plans[case].unserved):
            names = listed(sorted(case.group), "and")
            who = f"{names} together leave" if len(case.group) > 1 else f"{names} alone leaves"
            return (
                f"There are no Shapley values, as they need the cost of serving every customer of each group of "
                f"companies, and {who} {counted(left, 'request')} unserved."
            )
    return ""


def _by_energy(
    design: Design, plans: Mapping[Case, Plan], report: Report, sites: Sequence[StudySite]
) -> Iterator[StudyShare]:
    joint, bills = plans[design.joint], _site_bills(design, sites)
    company_of = {request.id: request.company for request in design.problem.requests}
    left_jointly = Counter(company_of[entry.id] for entry in joint.unserved)
    for company in design.companies:
        alone = plans[design.alone[company]]
        route_cost = sum((route.cost for route in report.routes if design.owners[route.vehicle] == company), 0.0)
        cost = route_cost + bills[company]
        yield StudyShare(
            company=company,
            alone_cost=alone.objective,
            shortfall=_shortfall(company, alone.unserved),
            route_cost=route_cost,
            charged_kwh=sum(site.kwh_by_company.get(company, 0.0) for site in sites),
            energy_cost=cost,
            energy_site_cost=bills[company],
            energy_saving=alone.objective - cost if len(alone.unserved) == left_jointly[company] else None,
        )


def _site_bills(design: Design, sites: Sequence[StudySite]) -> dict[str, float]:
    """A site at which nobody draws energy is paid by its owner or, if it is shared, by all in equal parts."""
    owners = {site.id: site.company for site in design.problem.sites}
    bills = dict.fromkeys(design.companies, 0.0)
    for site in sites:
        weights = site.kwh_by_company
        if sum(weights.values()) < _NO_ENERGY_KWH:
            weights = dict.fromkeys([owners[site.site]] if owners[site.site] else design.companies, 1.0)
        for company, weight in weights.items():
            bills[company] += site.daily_cost * weight / sum(weights.values())
    return bills


def _shortfall(company: str, unserved: Sequence[Unserved]) -> str:
    if not unserved:
        return ""
    causes = Counter(_CAUSES.get(entry.cause, _CAUSES["fleet"]) for entry in unserved)
    parts = [f"{count:,} {cause}" for cause, count in causes.items()] if len(causes) > 1 else list(causes)
    return (
        f"{company} cannot serve its customers alone: it leaves {counted(len(unserved), 'request')} unserved, "
        f"{listed(parts, 'and')}."
    )


def _with_value(share: StudyShare, value: shapley.Value) -> StudyShare:
    return replace(
        share,
        shapley_cost=value.cost,
        shapley_site_cost=value.cost - share.route_cost,
        shapley_saving=share.alone_cost - value.cost,
        shapley_error=value.error,
    )
