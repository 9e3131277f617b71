"""The findings in plain words."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence

from solver._wording import counted, listed
from solver.problem import Charger, Site
from solver.siting.design import Design
from solver.siting.results import Study, StudyCase, StudyShare

_CENT = 0.005
"""What rounds to nothing."""
_MOST_NAMED = 6


def recommendation(design: Design, study: Study) -> Iterator[str]:
    """What to build, what that saves, who pays, how firm it is, and what the most powerful charger is worth."""
    yield _what_to_build(design, study)
    if any(site.forced for site in study.sites):
        yield _what_is_forced(design, study)
    yield _what_it_saves(study)
    if 1 < len(study.shares) <= _MOST_NAMED and study.groups[-1].site_cost:
        yield _who_pays(study)
    if study.compared > 1 and any(site.firmness for site in study.sites):
        yield _how_firm(design, study)
    if design.charger:
        yield _without_the_charger(design, design.charger, study)


def warnings(design: Design, study: Study) -> Iterator[str]:
    """What the reader must know before trusting the figures."""
    if study.stopped:
        yield "The searches were cut short, so the costs may be well above the best and the choice of sites is rough."
    if left := len(study.plan.unserved):
        yield f"The joint plan leaves {counted(left, 'request')} unserved, and the costs do not cover what is left out."
    yield from (share.shortfall for share in study.shares if share.shortfall)
    if study.saving is not None and study.saving < -_CENT:
        yield f"Sharing is a loss here. {' '.join(_causes_of_loss(design, study))}"
    if idle := [site.site for site in study.sites if site.status == "opened" and not site.visits]:
        yield f"No vehicle charges at {_names(design.problem.sites, idle)}, but the cost of building there is counted."


def _what_to_build(design: Design, study: Study) -> str:
    opened = [site for site in study.sites if site.status == "opened"]
    if not opened:
        return "Build none of the candidate sites."
    kinds = [
        f"{_name(charger)} at {_names(design.problem.sites, sites)}"
        for charger in design.problem.chargers
        if (sites := [site.site for site in opened if site.charger == charger.id])
    ]
    candidates = counted(sum(site.status != "existing" for site in study.sites), "candidate site")
    cost = sum(site.daily_cost for site in opened)
    return f"Build {len(opened):,} of {candidates}, for {cost:,.2f} a day: {'; '.join(kinds)}."


def _what_is_forced(design: Design, study: Study) -> str:
    return " ".join(
        f"Forced {way}: {_names(design.problem.sites, sites)}."
        for way, status in (("open", "opened"), ("shut", "rejected"))
        if (sites := [site.site for site in study.sites if site.forced and site.status == status])
    )


def _what_it_saves(study: Study) -> str:
    cost = f"With the routes, a day costs {study.plan.objective:,.2f}"
    if len(study.shares) == 1:
        return f"{cost}. There is only one company, so there is nothing to share."
    if study.saving is None:
        return f"{cost}. That cannot be set against building alone, which serves a different number of requests."
    if abs(study.saving) < _CENT:
        return f"{cost}, the same as if each company built alone: sharing saves nothing here."
    sites = sum(len(case.opened) for case in _alone(study))
    return (
        f"{cost}. That is {_difference(-study.saving, study.alone_cost)} than if each company built alone, "
        f"which would take {counted(sites, 'site')}."
    )


def _who_pays(study: Study) -> str:
    def payment(share: StudyShare) -> str:
        amount = share.energy_site_cost if share.shapley_site_cost is None else share.shapley_site_cost
        return f"{share.company} {'receives' if amount < -_CENT else 'pays'} {abs(amount):,.2f}"

    split = "the energy drawn" if study.why_no_shapley else "Shapley values"
    return f"For the sites, split by {split}, {listed(map(payment, study.shares), 'and')} a day."


def _how_firm(design: Design, study: Study) -> str:
    def named(status: str, firmness: str) -> str:
        found = [site.site for site in study.sites if (site.status, site.firmness) == (status, firmness)]
        return _names(design.problem.sites, found) if found else ""

    if all(site.firmness in ("firm", "") for site in study.sites):
        return f"The choice is firm: the same sites and chargers are built in all {study.compared} sensitivity cases."
    phrases = {
        "Firm in every sensitivity case": named("opened", "firm"),
        "Built in every sensitivity case, but not always with the same charger": named("opened", "charger varies"),
        "Recommended, but not built in every case": named("opened", "not firm"),
        "Rejected, but built in some cases": named("rejected", "not firm"),
    }
    return " ".join(f"{phrase}: {names}." for phrase, names in phrases.items() if names)


def _without_the_charger(design: Design, charger: Charger, study: Study) -> str:
    without, joint = study.sensitivity[-1], study.groups[-1]
    opening = f"Without {_name(charger)}"
    if kept := [site.site for site in without.opened if site.charger == charger.id]:
        opening += f", except where it is forced ({_names(design.problem.sites, kept)})"
    if without.unserved > joint.unserved:
        return f"{opening}, {counted(without.unserved - joint.unserved, 'more request')} would go unserved."
    extra = without.cost - joint.cost
    outcome = f"{opening}, a day would cost {'the same' if abs(extra) < _CENT else _difference(extra, joint.cost)}"
    if without.vehicles > joint.vehicles:
        outcome += f", and take {counted(without.vehicles - joint.vehicles, 'more vehicle')}"
    return f"{outcome}."


def _causes_of_loss(design: Design, study: Study) -> list[str]:
    """The joint plan starts from the companies' own plans side by side, so a loss means that those will not do."""
    settings, causes = design.problem.settings, []
    if forced := [site.id for site in design.problem.sites if design.forced(site).build and not site.company]:
        causes.append(f"The joint venture is forced to build {_names(design.problem.sites, forced)}.")
    if settings.site_visits < math.inf:
        causes.append(f"The limit of {counted(int(settings.site_visits), 'visit')} to a site holds for all together.")
    spared = sum(case.vehicles for case in _alone(study)) - len(study.plan.routes)
    if settings.fewest_vehicles and spared > 0:
        causes.append(f"Fewer vehicles count for more than cost, and together the companies spare {spared:,}.")
    return causes or ["Alone, companies would build the same site with different chargers, but it takes only one."]


def _alone(study: Study) -> Sequence[StudyCase]:
    return study.groups[: len(study.shares)]


def _difference(extra: float, base: float) -> str:
    share = f" ({abs(extra) / base:.1%})" if base else ""
    return f"{abs(extra):,.2f}{share} {'more' if extra > 0 else 'less'}"


def _name(row: Site | Charger) -> str:
    return row.name or row.id


def _names(sites: Sequence[Site], ids: Iterable[str]) -> str:
    wanted = set(ids)
    names = [_name(site) for site in sites if site.id in wanted]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1:,} more"]
    return listed(names, "and")
