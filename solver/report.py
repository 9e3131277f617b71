"""What the checker finds: the broken rules, and the figures of each route, ride and site."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver._frozen import freeze


@dataclass(frozen=True, kw_only=True)
class RouteReport:
    """The figures of one route, worked out from the problem. They are nil if the route cannot be followed."""

    vehicle: str
    km: float = 0.0
    driving_min: float = 0.0
    service_min: float = 0.0
    charging_min: float = 0.0
    """With swaps, and the time to plug in."""
    waiting_min: float = 0.0
    """The rest of the time between leaving and ending."""
    used_kwh: float = 0.0
    """Less what is regenerated."""
    charged_kwh: float = 0.0
    lowest_kwh: float | None = None
    """None without a battery."""
    load: Mapping[str, float] = field(default_factory=dict)
    """What leaves the depot, by thing."""
    cost: float = 0.0
    leg_km: tuple[float, ...] = ()
    """From each stop to the next, so one fewer than there are stops."""
    peak_load: Mapping[str, float] = field(default_factory=dict)
    """The most that is on board at once, by thing."""
    swaps: int = 0
    excess_ride_min: float = 0.0
    """The sum over its rides."""
    on_board: tuple[tuple[str, ...], ...] = ()
    """For each stop, the ids of the rides that are on board on leaving it."""

    def __post_init__(self) -> None:
        freeze(self, "load", "peak_load")

    @property
    def duration_min(self) -> float:
        """The time between leaving and ending."""
        return self.driving_min + self.service_min + self.charging_min + self.waiting_min


@dataclass(frozen=True, kw_only=True)
class RideReport:
    """One ride that a route picks up and drops off."""

    request: str
    vehicle: str
    route: int
    """The index in the plan's routes."""
    pickup_min: float
    """When the service starts, as does `dropoff_min`."""
    dropoff_min: float
    ride_min: float
    """From the end of the pickup's service to the start of the drop-off's."""
    direct_min: float
    limit_min: float
    """The longest that it may last, or `math.inf`."""

    @property
    def excess_min(self) -> float:
        """The detour: how much longer the ride lasts than the direct trip."""
        return self.ride_min - self.direct_min


@dataclass(frozen=True, kw_only=True)
class SiteReport:
    """The figures of one site that exists or is opened, from the routes that can be followed."""

    site: str
    charger: str | None = None
    """None for a site with a `power_kw` of its own."""
    daily_cost: float = 0.0
    """Nil unless the plan opens it."""
    visits: int = 0
    """To charge or to swap."""
    charged_kwh: float = 0.0
    charging_min: float = 0.0
    """With the time to plug in."""
    peak_vehicles: int = 0
    """The most that are plugged in at once, each from its `start_min` to its `depart_min`."""


@dataclass(frozen=True, kw_only=True)
class Report:
    """The verdict on a plan."""

    faults: tuple[str, ...]
    """A sentence for each broken rule."""
    routes: tuple[RouteReport, ...] = ()
    """One for each route of the plan, in the same order."""
    sites: tuple[SiteReport, ...] = ()
    """One for each site that exists or is opened, in the problem's order."""
    warnings: tuple[str, ...] = ()
    """A sentence for each site whose peak exceeds its plugs. That breaks no rule."""
    rides: tuple[RideReport, ...] = ()
    """One for each ride that is completed, by route and then by pickup time."""

    @property
    def ok(self) -> bool:
        """Whether the plan keeps every rule."""
        return not self.faults

    @property
    def cost(self) -> float:
        """What the routes and the opened sites cost, whatever the plan states."""
        return sum((route.cost for route in self.routes), 0.0) + self.site_cost

    @property
    def site_cost(self) -> float:
        """The part of the cost that is paid for the opened sites."""
        return sum((site.daily_cost for site in self.sites), 0.0)

    @property
    def km(self) -> float:
        """The length of all routes."""
        return sum((route.km for route in self.routes), 0.0)
