"""The study file: JSON of format 1, which the server stores too. It names no customer and holds no route."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, fields

from solver.formats.plan_file import Json, rounded
from solver.problem import Depot, Problem, Site
from solver.siting.options import StudyOptions
from solver.siting.results import Study, StudySite

FORMAT = 1


def study_to_dict(problem: Problem, study: Study) -> dict[str, Json]:
    """The findings, with all that a report needs from the problem: names, places and prices."""
    sites = {site.id: site for site in problem.sites}
    joint = study.groups[-1]
    document = {
        "format": FORMAT,
        "options": options_to_dict(study.options),
        "stopped": study.stopped,
        "recommendation": study.recommendation,
        "warnings": study.warnings,
        "cost": joint.cost,
        "site_cost": joint.site_cost,
        "alone_cost": study.alone_cost,
        "saving": study.saving,
        "shares": [asdict(share) for share in study.shares],
        "why_no_shapley": study.why_no_shapley,
        "sites": [_site(problem, sites[found.site], found) for found in study.sites],
        "groups": [asdict(case) for case in study.groups],
        "charger": study.charger,
        "sensitivity": [asdict(case) for case in study.sensitivity],
        "compared": study.compared,
        "on_globe": problem.on_globe,
        "depots": [{"id": depot.id, **_point(depot)} for depot in problem.depots],
        "chargers": [
            {
                "id": charger.id,
                "name": charger.name,
                "power_kw": charger.power_kw or _peak_kw(charger.curve),
                "swap_min": charger.swap_min,
                "daily_cost": charger.daily_cost,
            }
            for charger in problem.chargers
        ],
    }
    return {name: _plain(value) for name, value in document.items()}


def options_to_dict(options: StudyOptions) -> dict[str, Json]:
    """The keywords that make these options again."""
    return {name: _plain(value) for name, value in _fields(options).items()}


def _site(problem: Problem, site: Site, found: StudySite) -> dict[str, Json]:
    curve = () if found.status == "rejected" else problem.curve_at(site, found.charger)
    facts = {"candidates": site.candidates, "build": site.build, "plugs": site.plugs, "power_kw": _peak_kw(curve)}
    return _fields(found) | _point(site) | facts


def _peak_kw(curve: Sequence[tuple[float, float]]) -> float | None:
    """None for a swap station, which has no steps."""
    return max((kw for _, kw in curve), default=None)


def _point(row: Depot | Site) -> dict[str, Json]:
    place = row.place
    return {"name": row.name, "company": row.company, "lat": place.lat, "lon": place.lon, "x": place.x, "y": place.y}


def _fields(noun: StudyOptions | StudySite) -> dict[str, Json]:
    """`asdict` would try to copy the read-only mappings by filling them."""
    return {field.name: getattr(noun, field.name) for field in fields(noun)}


def _plain(value: Json) -> Json:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return rounded(value) if isinstance(value, float) else value
