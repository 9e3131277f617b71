"""What is to be planned, in a dispatcher's words. Units are km, minutes and kWh.

Clock times are minutes after midnight, and `math.inf` stands for "no limit". Fields are named as the columns of
the scenario tables. They are all keywords, so that more can be added without breaking a caller.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from solver._frozen import freeze, frozen
from solver.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Place:
    """A point: `lat` and `lon` in degrees or, for the whole problem, `x` and `y` in km."""

    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    elevation_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Depot:
    """Where vehicles are loaded, start and end. Its company owns the vehicles that start there."""

    id: str
    place: Place
    name: str = ""
    company: str = ""
    opens: float = 0.0
    closes: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """One vehicle, or `count` of the same kind."""

    id: str
    depot: str
    name: str = ""
    count: float = 1
    """A whole number, or `math.inf`."""
    end_depots: Sequence[str] = ()
    """The depots among which the plan chooses where to end; none means `depot`."""
    shift_start: float = 0.0
    shift_end: float = math.inf
    max_duration_min: float = math.inf
    capacity: Mapping[str, float] = field(default_factory=dict)
    """Room by thing, such as "kg". The plain capacity is under ""."""
    battery_kwh: float = math.inf
    consumption_kwh_per_km: float | None = None
    max_charge_kw: float = math.inf
    start_soc_pct: float = 100.0
    reserve_soc_pct: float = 0.0
    end_soc_pct: float = 0.0
    fixed_cost: float = 0.0
    cost_per_km: float | None = None
    """Left out, it is 1, or 0 when `cost_per_hour` is given: see `km_price`."""
    cost_per_hour: float | None = None

    def __post_init__(self) -> None:
        freeze(self, "end_depots", "capacity")

    @property
    def ends(self) -> tuple[str, ...]:
        """The depots at which a route may end."""
        return tuple(self.end_depots) or (self.depot,)

    @property
    def has_battery(self) -> bool:
        """Whether energy limits this vehicle."""
        return self.battery_kwh < math.inf

    @property
    def km_price(self) -> float:
        """What one km costs."""
        if self.cost_per_km is not None:
            return self.cost_per_km
        return 1.0 if self.cost_per_hour is None else 0.0

    @property
    def minute_price(self) -> float:
        """What one minute of work costs."""
        return (self.cost_per_hour or 0.0) / 60

    def room(self, thing: str) -> float:
        """How much of a thing fits. Unless stated, plain room has no limit and named room is nil."""
        return self.capacity.get(thing, 0.0 if thing else math.inf)


@dataclass(frozen=True, kw_only=True)
class Charger:
    """A kind of charger, with either a constant `power_kw` or a `curve`."""

    id: str
    name: str = ""
    power_kw: float | None = None
    curve: Sequence[tuple[float, float]] = ()
    """Steps of (up to this % of the battery, kW). The last ends at 100."""
    daily_cost: float = 0.0

    def __post_init__(self) -> None:
        if isinstance(steps := frozen(self.curve), tuple):
            object.__setattr__(self, "curve", tuple(map(frozen, steps)))


@dataclass(frozen=True, kw_only=True)
class Site:
    """A place to charge. It exists, with the id of a `charger` or a `power_kw` of its own, or it has `candidates`."""

    id: str
    place: Place
    name: str = ""
    charger: str | None = None
    power_kw: float | None = None
    company: str = ""
    """The only company that may charge here; blank for all."""
    opens: float = 0.0
    closes: float = math.inf
    stop_min: float = 0.0
    plugs: int | None = None
    candidates: Sequence[str] = ()
    """The ids of the chargers that it may be built with. A plan builds at most one, and pays its `daily_cost`."""
    build: bool | None = None
    """For a site with candidates: True if every plan must build it, False if none may."""

    def __post_init__(self) -> None:
        freeze(self, "candidates")


@dataclass(frozen=True, kw_only=True)
class Request:
    """A delivery. The window bounds the start of its service."""

    id: str
    place: Place
    name: str = ""
    company: str = ""
    """The only company that may serve it; blank for any."""
    earliest: float = 0.0
    latest: float = math.inf
    service_min: float = 0.0
    load: Mapping[str, float] = field(default_factory=dict)
    """Amounts by thing, as in `Vehicle.capacity`."""
    weight_kg: float = 0.0

    def __post_init__(self) -> None:
        freeze(self, "load")


@dataclass(frozen=True, kw_only=True, slots=True)
class Leg:
    """One direction of a known trip. Its ends are "depot:ID", "site:ID" or "request:ID"."""

    origin: str
    destination: str
    km: float
    minutes: float


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The rules that hold for the whole problem."""

    speed_kmh: float = 40.0
    detour_factor: float | None = None
    """Left out, it is 1.3 on the globe and 1 on a plane."""
    fewest_vehicles: bool = False
    charging: str = "partial"
    site_visits: float = math.inf
    """How often the whole fleet may visit each site: a whole number, or `math.inf`."""
    price_service: bool = True
    price_charging: bool = True


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Everything that a plan must respect. Building a faulty one raises `InputError`."""

    depots: Sequence[Depot]
    vehicles: Sequence[Vehicle]
    requests: Sequence[Request]
    sites: Sequence[Site] = ()
    chargers: Sequence[Charger] = ()
    travel: Sequence[Leg] = ()
    settings: Settings = field(default_factory=Settings)

    def __post_init__(self) -> None:
        from solver._validation import problem_flaws  # which imports the classes above

        freeze(self, "depots", "vehicles", "requests", "sites", "chargers", "travel")
        if flaws := problem_flaws(self):
            raise InputError(flaws)

    def with_settings(self, settings: Settings) -> Problem:
        """The same problem under other settings. Unlike `dataclasses.replace`, it does not check every row again."""
        from solver._validation import settings_flaws

        if flaws := list(settings_flaws(settings)):
            raise InputError(flaws)
        twin = copy.copy(self)
        object.__setattr__(twin, "settings", settings)
        return twin

    def given_leg(self, origin: str, destination: str) -> Leg | None:
        """The travel table's row for a trip, whose ends are written as in `Leg`. None if it has to be estimated."""
        onward = self._legs.get(origin)
        return onward.get(destination) if onward else None

    @cached_property
    def _legs(self) -> dict[str, dict[str, Leg]]:
        legs: dict[str, dict[str, Leg]] = {}
        for leg in self.travel:
            legs.setdefault(leg.origin, {})[leg.destination] = leg
        return legs

    @property
    def on_globe(self) -> bool:
        """Whether places are latitudes and longitudes, and not points of a plane."""
        return self.depots[0].place.lat is not None

    @property
    def detour_factor(self) -> float:
        """How much longer than the straight line an estimated leg is."""
        if self.settings.detour_factor is not None:
            return self.settings.detour_factor
        return 1.3 if self.on_globe else 1.0

    def curve_at(self, site: Site, charger: str | None = None) -> tuple[tuple[float, float], ...]:
        """The site's power as steps of (up to this % of the battery, kW), before a vehicle's own limit.

        For a site with candidates, name the `charger` that it is built with.
        """
        if site.power_kw is not None:
            return ((100.0, site.power_kw),)
        row = next(row for row in self.chargers if row.id == (site.charger or charger))
        return tuple(row.curve) if row.power_kw is None else ((100.0, row.power_kw),)
