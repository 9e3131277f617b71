"""What a siting study finds. All costs are for one day."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver._frozen import freeze
from solver.plan import Opening, Plan
from solver.siting.options import StudyOptions


@dataclass(frozen=True, kw_only=True)
class StudyCase:
    """The best plan that was found for a group of companies, at one price of the most powerful charger."""

    companies: Sequence[str]
    price_factor: float | None
    """What that charger's daily cost is multiplied by. None for doing without it."""
    cost: float
    site_cost: float
    """The part of the cost that the sites built make up."""
    vehicles: int
    unserved: int
    opened: Sequence[Opening]

    def __post_init__(self) -> None:
        freeze(self, "companies", "opened")


@dataclass(frozen=True, kw_only=True)
class StudyShare:
    """What one company pays alone, and in the joint venture under each of the two splits.

    A `..._site_cost` is what it pays beyond its own routes. A saving is None if the company serves a different number
    of requests alone, as the costs are then not of the same work.
    """

    company: str
    alone_cost: float
    shortfall: str
    """Why it cannot serve its customers alone; blank if it can."""
    route_cost: float
    """Of its own routes in the joint plan."""
    charged_kwh: float
    energy_cost: float
    energy_site_cost: float
    energy_saving: float | None
    shapley_cost: float | None = None
    """None if some group of companies cannot serve its customers."""
    shapley_site_cost: float | None = None
    shapley_saving: float | None = None
    shapley_error: float | None = None
    """The standard error of a sampled value; None for an exact one."""


@dataclass(frozen=True, kw_only=True)
class StudySite:
    """One site in the joint plan, and how it fares in the sensitivity cases."""

    site: str
    status: str
    """One of "existing", "opened" and "rejected"."""
    forced: bool
    """Whether it was opened or rejected by order, and not by the search."""
    charger: str | None
    daily_cost: float
    visits: int
    charged_kwh: float
    kwh_by_company: Mapping[str, float]
    peak_vehicles: int
    occupancy: Sequence[tuple[float, int]]
    """Steps of (minutes after midnight, the vehicles at the site from then on)."""
    firmness: str
    """One of "firm", "charger varies" and "not firm"; blank where the search had no say."""
    built_in: int
    """In how many of the study's `compared` cases it is built."""
    same_charger_in: int
    """In how many of those it has the charger of the joint plan."""

    def __post_init__(self) -> None:
        freeze(self, "kwh_by_company", "occupancy")


@dataclass(frozen=True, kw_only=True)
class Study:
    """The findings. Only `plan` tells of customers and routes."""

    options: StudyOptions
    plan: Plan
    """The joint venture's. Its objective is the joint cost."""
    alone_cost: float
    """The sum over the companies, each building for itself."""
    saving: float | None
    """Negative for a loss, and None if alone and together are not the same work."""
    shares: Sequence[StudyShare]
    why_no_shapley: str
    """Blank if the shares have Shapley values."""
    sites: Sequence[StudySite]
    groups: Sequence[StudyCase]
    """From the single companies up to the joint venture."""
    charger: str | None
    """The most powerful candidate charger. None if every candidate site is shut."""
    sensitivity: Sequence[StudyCase]
    """The joint venture at each price of that charger, from the lowest, and lastly without it."""
    compared: int
    """How many of those serve as many requests as the joint plan, and so count towards firmness."""
    stopped: bool = False
    """Whether the searches were cut short."""
    recommendation: Sequence[str] = ()
    """Sentences."""
    warnings: Sequence[str] = ()

    def __post_init__(self) -> None:
        freeze(self, "shares", "sites", "groups", "sensitivity", "recommendation", "warnings")
