"""The columns of the scenario tables and the keys of the settings."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from solver._limits import POLICY_FORMS
from solver._wording import listed
from solver.problem import PHYSICAL_FIELDS

Kind = Literal["text", "word", "number", "minutes", "percent", "degrees", "time", "choice", "curve", "flag"]

NUMERIC_KINDS: tuple[Kind, ...] = ("number", "minutes", "percent", "degrees", "time")
"""Those whose cells may hold a single number."""
THING = "<thing>"
_USUAL_THINGS = ("kg", "seat", "wheelchair")
REQUIRED_TABLES = ("depots", "vehicles", "requests")


@dataclass(frozen=True)
class Column:
    """A column of a table, or a key of the settings. `<thing>` in a name stands for any word."""

    name: str
    kind: Kind
    description: str
    required: bool = False


_IDENTITY = (
    Column("id", "text", "A short label that no other row of the table has.", required=True),
    Column("name", "text", "A name to show."),
)
_PLACE = (
    Column("lat", "degrees", "Latitude in degrees. Every place needs lat and lon, or else x and y."),
    Column("lon", "degrees", "Longitude in degrees."),
    Column("x", "number", "Km east on a plane, in place of lat and lon for the whole scenario."),
    Column("y", "number", "Km north on a plane."),
    Column("elevation_m", "number", "Height in metres, for the slopes of the physical model. Blank: 0."),
)
_HOURS = (
    Column("opens", "time", "Opening time. Blank: 00:00."),
    Column("closes", "time", "Closing time. Blank: never."),
)

COLUMNS: dict[str, tuple[Column, ...]] = {
    "depots": (
        *_IDENTITY,
        *_PLACE,
        Column("company", "text", "The company that owns the vehicles that start here."),
        *_HOURS,
    ),
    "vehicles": (
        *_IDENTITY,
        Column("depot", "text", "The id of the depot where it is loaded and starts.", required=True),
        Column("count", "number", "How many there are of this kind, or unlimited. Blank: 1."),
        Column("end_depot", "choice", "Where it ends; A|B lets the plan choose. Blank: its depot."),
        Column("shift_start", "time", "The earliest time to leave. Blank: 00:00."),
        Column("shift_end", "time", "The latest time to end. Blank: no limit."),
        Column("max_duration_min", "minutes", "The longest route in minutes, waiting included. Blank: no limit."),
        Column("capacity", "number", "Room for the requests' plain load. Blank: no limit."),
        Column(f"capacity_{THING}", "number", "Room for one thing, such as capacity_kg. Blank: none."),
        Column("battery_kwh", "number", "The size of the battery. Blank: energy is no limit."),
        Column(
            "consumption_kwh_per_km",
            "number",
            "The energy that one km takes. A battery needs this or the physical model.",
        ),
        Column("max_charge_kw", "number", "The most power that the vehicle accepts. Blank: no limit."),
        Column("start_soc_pct", "percent", "The charge on leaving, in % of the battery. Blank: 100."),
        Column("reserve_soc_pct", "percent", "The charge to keep at every stop. Blank: 0."),
        Column("end_soc_pct", "percent", "The least charge at the end. Blank: 0."),
        Column("fixed_cost", "number", "The cost of using the vehicle at all. Blank: 0."),
        Column("cost_per_km", "number", "The cost of one km. Blank: 1, or 0 when cost_per_hour is given."),
        Column("cost_per_hour", "number", "The cost of an hour of driving, service or charging. Blank: 0."),
        Column(
            "mass_kg", "number", "The empty mass. With the next five, the physical model, in place of a consumption."
        ),
        Column("frontal_area_m2", "number", "The area that meets the air, such as 2.2."),
        Column("drag_coefficient", "number", "The coefficient of air resistance, such as 0.3."),
        Column("rolling_resistance", "number", "The coefficient of rolling resistance, such as 0.008."),
        Column("motor_kw", "number", "The rated power of the motor."),
        Column("accessory_w", "number", "The watts that heating, lights and the like take while driving."),
    ),
    "chargers": (
        *_IDENTITY,
        Column("power_kw", "number", "A constant power. Give this, curve or swap_min."),
        Column("curve", "curve", "Power by charge: 80:50|100:12 is 50 kW up to 80%, then 12 kW."),
        Column("swap_min", "minutes", "For a swap station: the minutes to exchange the battery for a full one."),
        Column("daily_cost", "number", "The cost of building one, by the day. Existing sites do not pay it."),
    ),
    "sites": (
        *_IDENTITY,
        *_PLACE,
        Column("charger", "text", "The id of the charger that it has. Give this, power_kw or candidates."),
        Column("power_kw", "number", "A constant power, for a site that names no charger."),
        Column("candidates", "choice", "For a site that could be built: the chargers to choose from, as in slow|fast."),
        Column("build", "flag", "With candidates: yes builds it even if unused, no never. Blank: the plan decides."),
        Column("company", "text", "The only company that may charge here. Blank: all."),
        *_HOURS,
        Column("stop_min", "minutes", "The minutes that it takes to plug in. Blank: 0."),
        Column("plugs", "number", "How many plugs. A plan may need more at once, and then comes with a warning."),
    ),
    "requests": (
        *_IDENTITY,
        *_PLACE,
        Column("company", "text", "The only company that may serve it. Blank: any."),
        Column("earliest", "time", "The earliest start of service. Blank: 00:00."),
        Column("latest", "time", "The latest start of service. Blank: no limit."),
        Column("service_min", "minutes", "The minutes spent at the stop, and at each end of a ride. Blank: 0."),
        Column(
            "load", "number", "The room that it takes of the plain capacity. Blank: 0, but 1 for a ride with no load."
        ),
        Column(f"load_{THING}", "number", "The room that it takes of one thing, such as load_kg. Blank: 0."),
        Column("weight_kg", "number", "Its weight, for the physical model. It takes no room: for that, use load_kg."),
        Column("dropoff_lat", "degrees", "Makes it a ride: the latitude at which it ends."),
        Column("dropoff_lon", "degrees", "The longitude at which the ride ends."),
        Column("dropoff_x", "number", "Makes it a ride, on a plane: km east at which it ends."),
        Column("dropoff_y", "number", "Km north at which the ride ends."),
        Column("dropoff_elevation_m", "number", "The height of the drop-off in metres. Blank: 0."),
        Column("dropoff_earliest", "time", "The earliest start of the drop-off. Blank: 00:00."),
        Column("dropoff_latest", "time", "The latest start of the drop-off. Blank: no limit."),
        Column("max_ride_min", "minutes", "The longest time on board, or unlimited. Blank: the settings decide."),
        Column("booked_at", "time", "When the ride was booked. Solving ignores it. Blank: in advance."),
    ),
    "travel": (
        Column("from", "text", "An id, after depot:, site: or request: if two tables share it.", required=True),
        Column("to", "text", "As in from; ID:dropoff is a ride's end. The way back needs its own row.", required=True),
        Column("km", "number", "The length of the trip.", required=True),
        Column("minutes", "minutes", "The driving time.", required=True),
    ),
    "settings": (
        Column("key", "word", "The name of a setting.", required=True),
        Column("value", "text", "Its value. Blank: the default."),
    ),
}

SETTINGS: tuple[Column, ...] = (
    Column("speed_kmh", "number", "The speed on trips that the travel table lacks. Blank: 40."),
    Column("detour_factor", "number", "Road km for each straight km. Blank: 1.3 on the globe, 1 on a plane."),
    Column("fewest_vehicles", "flag", "Whether fewer vehicles come before lower cost. Blank: no."),
    Column("charging", "word", f"How much to take at a charger: {listed(POLICY_FORMS)}. Blank: partial."),
    Column("site_visits", "number", "How often the whole fleet may visit each site. Blank: unlimited."),
    Column("time_unit", "word", "Whether bare numbers in time columns are minutes or hours."),
    Column("price_service", "flag", "Whether cost_per_hour applies to service. Blank: yes."),
    Column("price_charging", "flag", "Whether cost_per_hour applies to charging. Blank: yes."),
    Column("charge_with_passengers", "flag", "Whether a vehicle may charge or swap during a ride. Blank: no."),
    Column("excess_ride_cost_per_hour", "number", "The cost of an hour that rides last beyond direct trips. Blank: 0."),
    Column("max_ride_factor", "number", "Limits a ride with no max_ride_min to this times its direct trip."),
    Column("max_ride_extra_min", "minutes", "Adds to that limit. Alone, it adds to the direct trip."),
    Column("promise_min", "minutes", "The width of the pickup window to promise. Solving ignores it. Blank: 15."),
    Column("exclusive_ends", "flag", "Whether every vehicle must drive to an end depot of its own. Blank: no."),
)

SETTING_KINDS: dict[str, Kind] = {setting.name: setting.kind for setting in SETTINGS}

AMOUNT_STEMS = {"vehicles": "capacity", "requests": "load"}

_KINDS = {table: {column.name: column.kind for column in columns} for table, columns in COLUMNS.items()}


def kind_of(table: str, column: str) -> Kind | None:
    """What a column holds. None if the table has no such column."""
    stem, _, thing = column.partition("_")
    return "number" if thing and stem == AMOUNT_STEMS.get(table) else _KINDS[table].get(column)


def is_known(table: str, column: str) -> bool:
    """Whether the table has this column."""
    return kind_of(table, column) is not None


def is_idle(column: str, present: Collection[str]) -> bool:
    """Whether a known column means nothing among these. Where all sites exist, "build" may be a year or a make."""
    return column == "build" and "candidates" not in present


def usual_columns(table: str) -> list[str]:
    """The names of the table's columns, with the usual things in place of `<thing>`."""
    return list(dict.fromkeys(c.name.replace(THING, thing) for c in COLUMNS[table] for thing in _USUAL_THINGS))


def blank_template() -> dict[str, str]:
    """CSV text by file name, with the columns for a scenario on the globe: deliveries in kg, or rides in seats."""
    for_the_physical_model = ("elevation_m", "dropoff_elevation_m", "weight_kg", *PHYSICAL_FIELDS)
    left_out = ("x", "y", "dropoff_x", "dropoff_y", "capacity", "load", *for_the_physical_model)
    files = {
        f"{table}.csv": ",".join(name for name in usual_columns(table) if name not in left_out) + "\n"
        for table in COLUMNS
    }
    files["settings.csv"] += "".join(f"{setting.name},\n" for setting in SETTINGS)
    return files
