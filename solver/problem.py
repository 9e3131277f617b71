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

from solver._frozen import Amounts, freeze, frozen
from solver.errors import InputError

PHYSICAL_FIELDS = ("mass_kg", "frontal_area_m2", "drag_coefficient", "rolling_resistance", "motor_kw", "accessory_w")
DROPOFF_SUFFIX = ":dropoff"
"""What follows "request:ID" in the end of a `Leg` that is a ride's drop-off."""

_ONE_PASSENGER = Amounts({"": 1.0})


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
    mass_kg: float | None = None
    """Empty. With the five fields below it makes the physical model, which stands in for a consumption."""
    frontal_area_m2: float | None = None
    drag_coefficient: float | None = None
    rolling_resistance: float | None = None
    motor_kw: float | None = None
    accessory_w: float | None = None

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
    def is_physical(self) -> bool:
        """Whether the physical model decides the energy of a leg. A consumption that is given comes first."""
        has_model = all(getattr(self, name) is not None for name in PHYSICAL_FIELDS)
        return self.has_battery and self.consumption_kwh_per_km is None and has_model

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
    """A kind of charger, with one of a constant `power_kw`, a `curve` and `swap_min`."""

    id: str
    name: str = ""
    power_kw: float | None = None
    curve: Sequence[tuple[float, float]] = ()
    """Steps of (up to this % of the battery, kW). The last ends at 100."""
    daily_cost: float = 0.0
    swap_min: float | None = None
    """The time to exchange the battery for a full one."""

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
    """A delivery to `place`, or a ride from there to `dropoff`. A window bounds the start of service."""

    id: str
    place: Place
    name: str = ""
    company: str = ""
    """The only company that may serve it; blank for any."""
    earliest: float = 0.0
    latest: float = math.inf
    service_min: float = 0.0
    """For a ride, at each end."""
    load: Mapping[str, float] = field(default_factory=dict)
    """Amounts by thing, as in `Vehicle.capacity`."""
    weight_kg: float = 0.0
    """What it adds to the mass of a vehicle with the physical model."""
    dropoff: Place | None = None
    dropoff_earliest: float = 0.0
    dropoff_latest: float = math.inf
    max_ride_min: float | None = None
    """Left out, the settings decide: see `Settings.ride_limit`."""
    booked_at: float | None = None
    """When the ride becomes known; None for in advance. `solve` ignores it."""

    def __post_init__(self) -> None:
        freeze(self, "load")

    @property
    def is_ride(self) -> bool:
        """Whether it is picked up and dropped off, and not loaded at the depot."""
        return self.dropoff is not None

    @property
    def carried(self) -> Mapping[str, float]:
        """The room that it takes: its load, or 1 of the plain capacity for a ride that states none."""
        return _ONE_PASSENGER if self.is_ride and not self.load else self.load


@dataclass(frozen=True, kw_only=True, slots=True)
class Leg:
    """One direction of a known trip. Its ends are "depot:ID", "site:ID", "request:ID" or "request:ID:dropoff"."""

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
    charge_with_passengers: bool = False
    excess_ride_cost_per_hour: float = 0.0
    """The price of the time by which rides last longer than their direct trips."""
    max_ride_factor: float | None = None
    max_ride_extra_min: float | None = None
    promise_min: float = 15.0
    """The width of the pickup window that a caller is promised."""
    exclusive_ends: bool = False
    """Whether every vehicle has a route, even an empty one, and ends at a depot where no other does."""

    def ride_limit(self, request: Request, direct_min: float) -> float:
        """The longest that a ride may last, from the end of its pickup to the start of its drop-off."""
        if request.max_ride_min is not None:
            return request.max_ride_min
        if self.max_ride_factor is None and self.max_ride_extra_min is None:
            return math.inf
        factor = 1.0 if self.max_ride_factor is None else self.max_ride_factor
        return factor * direct_min + (self.max_ride_extra_min or 0.0)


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
        from solver._ride_rules import exclusive_end_flaws
        from solver._validation import settings_flaws

        if flaws := list(settings_flaws(settings)) or list(exclusive_end_flaws(self, settings)):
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

    @cached_property
    def has_rides(self) -> bool:
        """Whether the requests are rides. They are never mixed with deliveries."""
        return any(request.is_ride for request in self.requests)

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

        For a site with candidates, name the `charger` that it is built with. A swap station has no steps.
        """
        if site.power_kw is not None:
            return ((100.0, site.power_kw),)
        row = self._charger_at(site, charger)
        return tuple(row.curve) if row.power_kw is None else ((100.0, row.power_kw),)

    def swap_at(self, site: Site, charger: str | None = None) -> float | None:
        """The minutes of a battery swap at the site, without its `stop_min`, or None where vehicles plug in.

        `charger` is as in `curve_at`.
        """
        return None if site.power_kw is not None else self._charger_at(site, charger).swap_min

    def _charger_at(self, site: Site, charger: str | None) -> Charger:
        return next(row for row in self.chargers if row.id == (site.charger or charger))
