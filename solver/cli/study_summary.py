"""A siting study in a screenful of text."""

from __future__ import annotations

from collections.abc import Iterator

from solver.cli.terminal import table
from solver.siting.results import Study

Row = tuple[str, ...]

_TEXT_HEADINGS = ("Site", "Decision", "Charger", "Firmness", "Company", "Case")


def study_summary(study: Study) -> list[str]:
    """The recommendation, then tables of the sites, the shares and the sensitivity, then the warnings."""
    lines = list(study.recommendation)
    for rows in (_sites(study), _shares(study), _sensitivity(study)):
        lines += ["", *table(rows, _TEXT_HEADINGS)]
    if warnings := [*study.warnings, *filter(None, [study.why_no_shapley])]:
        lines += ["", *(f"Warning: {warning}" for warning in warnings)]
    return lines


def _sites(study: Study) -> Iterator[Row]:
    yield "Site", "Decision", "Charger", "Daily cost", "Visits", "kWh", "Peak", "Firmness", "Built in"
    for site in study.sites:
        use = (_money(site.daily_cost), str(site.visits), f"{site.charged_kwh:,.1f}", str(site.peak_vehicles))
        yield (
            site.site,
            site.status + (" (forced)" if site.forced else ""),
            site.charger or "-",
            *(("-",) * len(use) if site.status == "rejected" else use),
            site.firmness or "-",
            f"{site.built_in} of {study.compared}" if site.firmness else "-",
        )


def _shares(study: Study) -> Iterator[Row]:
    yield "Company", "Alone", "Routes", "Shapley", "To sites", "Saving", "By energy", "To sites", "Saving"
    for share in study.shares:
        error = "" if share.shapley_error is None else f" ± {_money(share.shapley_error)}"
        yield (
            share.company,
            *map(_money, (share.alone_cost, share.route_cost)),
            _money(share.shapley_cost) + error,
            *map(_money, (share.shapley_site_cost, share.shapley_saving)),
            *map(_money, (share.energy_cost, share.energy_site_cost, share.energy_saving)),
        )


def _sensitivity(study: Study) -> Iterator[Row]:
    yield "Case", "Cost", "Change", "Sites", "Site cost", "Vehicles", "Unserved"
    for case in study.sensitivity:
        name = f"{study.charger} at {case.price_factor:.0%}" if case.price_factor else f"without {study.charger}"
        yield (
            "as planned" if case.price_factor == 1 else name,
            _money(case.cost),
            _money(case.cost - study.plan.objective),
            str(len(case.opened)),
            _money(case.site_cost),
            str(case.vehicles),
            str(case.unserved),
        )


def _money(amount: float | None) -> str:
    return "-" if amount is None else f"{amount:z,.2f}"
