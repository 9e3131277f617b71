"""Which sites a plan may charge at, and how much it uses each, for the checker."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from solver._replay import SLACK, Charge
from solver._wording import counted, listed, quoted
from solver.plan import Opening
from solver.problem import Problem, Site
from solver.report import SiteReport


def open_sites(problem: Problem, opened: Sequence[Opening]) -> dict[str, str | None]:
    """The charger of each site that exists or is opened, by the site's id. None for a site with its own power."""
    chargers = {site.id: site.charger for site in problem.sites if not site.candidates}
    sites, known = {site.id for site in problem.sites}, {charger.id for charger in problem.chargers}
    for opening in opened:
        if opening.site in sites and opening.charger in known:
            chargers.setdefault(opening.site, opening.charger)
    return chargers


def opening_faults(problem: Problem, opened: Sequence[Opening]) -> Iterator[str]:
    """The rules that the plan breaks by what it builds, or by what it does not."""
    sites = {site.id: site for site in problem.sites}
    seen: set[str] = set()
    for opening in opened:
        if opening.site in seen:
            yield f"Site {quoted(opening.site)} is opened twice."
        elif objection := _objection(sites.get(opening.site), opening.charger):
            yield f"Site {quoted(opening.site)} is opened, but {objection}."
        seen.add(opening.site)
    for site in problem.sites:
        if site.build and site.id not in seen:
            yield f"Site {quoted(site.id)} must be built, but is not opened."


def _objection(site: Site | None, charger: str) -> str | None:
    if site is None:
        return "there is no such site"
    if not site.candidates:
        return "it exists already"
    if site.build is False:
        return "it may not be built"
    if charger not in site.candidates:
        return f"it takes {listed(map(quoted, site.candidates))}, not {quoted(charger)}"
    return None


def site_reports(
    problem: Problem, chargers: Mapping[str, str | None], charges: Mapping[str, Sequence[Charge]]
) -> Iterator[SiteReport]:
    """The figures of each open site, given the `chargers` of `open_sites` and the charging stops by site."""
    daily_costs = {charger.id: float(charger.daily_cost) for charger in problem.chargers}
    for site in problem.sites:
        if site.id in chargers:
            charger, visits = chargers[site.id], charges.get(site.id, ())
            yield SiteReport(
                site=site.id,
                charger=charger,
                daily_cost=daily_costs[charger] if charger and site.candidates else 0.0,
                visits=len(visits),
                charged_kwh=sum((visit.kwh for visit in visits), 0.0),
                charging_min=sum((visit.minutes for visit in visits), 0.0),
                peak_vehicles=_most_at_once(visits),
            )


def _most_at_once(charges: Sequence[Charge]) -> int:
    """Stays are cut by the slack, so that rounding never keeps a vehicle from the plug that another is leaving."""
    stays = [(charge.start_min, charge.depart_min - SLACK) for charge in charges]
    events = sorted(event for start, end in stays if start < end for event in ((start, 1), (end, -1)))
    return max(accumulate(change for _, change in events), default=1 if charges else 0)


def plug_warnings(problem: Problem, reports: Sequence[SiteReport]) -> Iterator[str]:
    """A sentence for each site at which more vehicles charge at once than it has plugs."""
    peaks = {report.site: report.peak_vehicles for report in reports}
    for site in problem.sites:
        if site.plugs is not None and (peak := peaks.get(site.id, 0)) > site.plugs:
            plugs = counted(int(site.plugs), "plug")
            yield f"{peak} vehicles charge at {site.name or site.id} at the same time, but it has {plugs}."
