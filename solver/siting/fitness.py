"""What keeps a problem from being studied with some options."""

from __future__ import annotations

from collections.abc import Iterator

from solver._wording import quoted, suggestion
from solver.errors import Fault
from solver.problem import Problem, Site
from solver.siting.options import StudyOptions, option_fault

MOST_COMPANIES = 20


def study_faults(problem: Problem, options: StudyOptions) -> list[Fault]:
    """All that is wrong."""
    if problem.has_rides:
        message, remedy = "This version cannot study sites for rides.", "Study a scenario of deliveries."
        return [Fault(table="requests", message=message, remedy=remedy)]
    return [*_company_faults(problem), *_site_faults(problem, options), *_forcing_faults(problem, options)]


def companies_of(problem: Problem) -> tuple[str, ...]:
    """Those that take part: the companies with requests."""
    return tuple(sorted({request.company for request in problem.requests} - {""}))


def owners_of_vehicles(problem: Problem) -> dict[str, str]:
    """The company of each vehicle, by its id."""
    owners = {depot.id: depot.company for depot in problem.depots}
    return {vehicle.id: owners[vehicle.depot] for vehicle in problem.vehicles}


def _company_faults(problem: Problem) -> Iterator[Fault]:
    companies = companies_of(problem)
    if not companies:
        message = "No request has a company, but a study needs to know whose each one is."
        yield Fault(table="requests", column="company", message=message, remedy="Name them here and in the depots.")
        return
    for request in problem.requests:
        if not request.company:
            message, remedy = "In a study every request needs a company.", "Name the one that serves it."
            yield Fault(table="requests", id=request.id, column="company", message=message, remedy=remedy)
    if len(companies) > MOST_COMPANIES:
        message = f"There are {len(companies):,} companies, but a study takes at most {MOST_COMPANIES}."
        yield Fault(table="requests", column="company", message=message, remedy="Give the small ones a common name.")
        return
    owners = owners_of_vehicles(problem)
    with_fleet = {owners[vehicle.id] for vehicle in problem.vehicles if vehicle.count > 0}
    for company in companies:
        if company not in with_fleet:
            message = f"Company {quoted(company)} has requests but no vehicle, and no other may serve them."
            yield Fault(table="depots", column="company", message=message, remedy="Give it a depot with a vehicle.")


def _site_faults(problem: Problem, options: StudyOptions) -> Iterator[Fault]:
    if not any(site.candidates for site in problem.sites):
        message = "No site has candidates, so there is nothing to decide."
        remedy = "Add the places where a charger could be built, each with the chargers that it allows."
        yield Fault(table="sites", column="candidates", message=message, remedy=remedy)
    known = {"", *companies_of(problem)}
    for site in problem.sites:
        must_be_built = site.id in options.forced_open or (site.build and site.id not in options.forced_shut)
        if must_be_built and site.company not in known:
            message = f"It must be built, but its company, {quoted(site.company)}, has no requests and takes no part."
            yield Fault(table="sites", id=site.id, column="company", message=message, remedy="Do not force it open.")


def _forcing_faults(problem: Problem, options: StudyOptions) -> Iterator[Fault]:
    sites = {site.id: site for site in problem.sites}
    for name, forced in (("forced_open", options.forced_open), ("forced_shut", dict.fromkeys(options.forced_shut))):
        for site, charger in forced.items():
            if complaint := _forcing_complaint(sites, site, charger):
                yield option_fault(name, *complaint)


def _forcing_complaint(sites: dict[str, Site], site: str, charger: str | None) -> tuple[str, str] | None:
    if site not in sites:
        candidates = [other.id for other in sites.values() if other.candidates]
        return f"There is no site {quoted(site)}.", suggestion(site, candidates, "Give the id of a candidate site.")
    allowed = sites[site].candidates
    if not allowed:
        return f"Site {quoted(site)} exists already.", "Only a site with candidates can be forced open or shut."
    if charger is not None and charger not in allowed:
        remedy = suggestion(charger, allowed, "Name one of its candidates.")
        return f"Site {quoted(site)} does not allow the charger {quoted(charger)}.", remedy
    return None
