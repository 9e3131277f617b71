"""Who uses each site in the joint plan, when, and how firm the decision on it is."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from solver.plan import Plan, Stop
from solver.report import Report, SiteReport
from solver.siting.design import Design
from solver.siting.results import StudyCase, StudySite

Visit = tuple[str, Stop]
"""A charging stop, with the company that makes it."""


def describe_sites(design: Design, plan: Plan, report: Report, compared: Sequence[StudyCase]) -> Iterator[StudySite]:
    """Every site that is open to some of the companies, in the problem's order."""
    visits = defaultdict[str, list[Visit]](list)
    for route in plan.routes:
        for stop in (stop for stop in route.stops if stop.kind in ("charge", "swap")):
            visits[stop.id].append((design.owners[route.vehicle], stop))
    reports = {figures.site: figures for figures in report.sites}
    for site in design.problem_of(design.joint).sites:
        figures = reports.get(site.id, SiteReport(site=site.id))
        builds = [opening.charger for case in compared for opening in case.opened if opening.site == site.id]
        is_free = bool(site.candidates) and site.build is None
        yield StudySite(
            site=site.id,
            status="existing" if not site.candidates else "opened" if site.id in reports else "rejected",
            forced=site.build is not None,
            charger=figures.charger,
            daily_cost=figures.daily_cost,
            visits=figures.visits,
            charged_kwh=figures.charged_kwh,
            kwh_by_company=_energy_by_company(visits[site.id]),
            peak_vehicles=figures.peak_vehicles,
            occupancy=_occupancy([stop for _, stop in visits[site.id]]),
            firmness=_firmness(builds, len(compared)) if is_free else "",
            built_in=len(builds),
            same_charger_in=builds.count(figures.charger or ""),
        )


def _energy_by_company(visits: Sequence[Visit]) -> dict[str, float]:
    drawn = defaultdict[str, float](float)
    for company, stop in visits:
        drawn[company] += max(0.0, (stop.depart_kwh or 0.0) - (stop.arrive_kwh or 0.0))
    return dict(sorted(drawn.items()))


def _occupancy(stops: Sequence[Stop]) -> list[tuple[float, int]]:
    """Times are rounded, so that a vehicle that takes the plug which another is leaving makes no spike."""
    changes = Counter(round(stop.start_min, 2) for stop in stops)
    changes.subtract(round(stop.depart_min, 2) for stop in stops)
    times = sorted(time for time, change in changes.items() if change)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))


def _firmness(builds: Sequence[str], cases: int) -> str:
    if 0 < len(builds) < cases:
        return "not firm"
    return "charger varies" if len(set(builds)) > 1 else "firm"
