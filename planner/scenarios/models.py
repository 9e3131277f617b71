"""A scenario and the rows of its tables.

Fields are named as in `solver.problem`, except that the id which people give to a row is its `code`. NULL stands for
"no limit" or "not given", so no infinity is stored. Rows keep the order in which they were added.

References between rows are DO_NOTHING: the database still refuses a dangling one at commit, and Django can delete a
whole table in one query.
"""

from __future__ import annotations

from typing import Any, Self, TypeVar

from django.conf import settings
from django.db import models

from planner.accounts.models import Team, Visitor, team_key

LONGEST_NAME = 200

RowT = TypeVar("RowT", bound="Row")


class ScenarioQuerySet(models.QuerySet["Scenario"]):
    def visible_to(self, user: Visitor) -> Self:
        """The scenarios of this user's team. Every other model's rule follows from this one."""
        return self.filter(team=team_key(user))


class Scenario(models.Model):
    """One problem to be planned, with its settings."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.PROTECT, related_name="scenarios")
    team = models.ForeignKey(Team, on_delete=models.PROTECT, related_name="scenarios")
    name = models.CharField(max_length=LONGEST_NAME)
    on_globe = models.BooleanField(default=True)
    revision = models.PositiveIntegerField(default=1, help_text="Rises with each change to the tables.")
    notices = models.JSONField(default=list, help_text="What the last upload may not have meant.")
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    speed_kmh = models.FloatField(default=40.0)
    detour_factor = models.FloatField(null=True)
    fewest_vehicles = models.BooleanField(default=False)
    charging = models.TextField(default="partial")
    site_visits = models.IntegerField(null=True)
    price_service = models.BooleanField(default=True)
    price_charging = models.BooleanField(default=True)
    charge_with_passengers = models.BooleanField(default=False)
    excess_ride_cost_per_hour = models.FloatField(default=0.0)
    max_ride_factor = models.FloatField(null=True)
    max_ride_extra_min = models.FloatField(null=True)
    promise_min = models.FloatField(default=15.0)
    exclusive_ends = models.BooleanField(default=False)

    objects = ScenarioQuerySet.as_manager()

    class Meta:
        ordering = ("-updated_at", "-pk")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:  # noqa: ANN401
        """A new scenario belongs to the team that its maker acts in, and stays there when they leave."""
        if self._state.adding and not hasattr(self, "team"):
            self.team = Team.objects.visible_to(self.owner).get()
        super().save(*args, **kwargs)

    def has_rides(self) -> bool:
        return self.requests.exclude(dropoff_elevation_m=None).exists()


class RowQuerySet(models.QuerySet[RowT]):
    def visible_to(self, user: Visitor) -> Self:
        """The rows of the scenarios that this user may see."""
        return self.filter(scenario__in=Scenario.objects.visible_to(user))


class Row(models.Model):
    """Something that belongs to one scenario."""

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="%(class)ss")

    objects = RowQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ("pk",)


class Company(Row):
    """A name that the `company` column of some row uses."""

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="companies")
    name = models.TextField()

    class Meta(Row.Meta):
        verbose_name_plural = "companies"
        constraints = (models.UniqueConstraint(fields=("scenario", "name"), name="company_name_is_unique"),)

    def __str__(self) -> str:
        return self.name


class NamedRow(Row):
    """A row with an id of its own."""

    code = models.TextField()
    name = models.TextField(blank=True)

    class Meta(Row.Meta):
        abstract = True
        constraints = (models.UniqueConstraint(fields=("scenario", "code"), name="%(class)s_code_is_unique"),)

    def __str__(self) -> str:
        return self.name or self.code


class PlacedRow(NamedRow):
    """A row that is a point on the map, and may be one company's."""

    company = models.ForeignKey(Company, null=True, on_delete=models.DO_NOTHING, related_name="%(class)ss")
    lat = models.FloatField(null=True)
    lon = models.FloatField(null=True)
    x = models.FloatField(null=True)
    y = models.FloatField(null=True)
    elevation_m = models.FloatField()

    class Meta(NamedRow.Meta):
        abstract = True


class Depot(PlacedRow):
    opens = models.FloatField()
    closes = models.FloatField(null=True)


class Vehicle(NamedRow):
    depot = models.ForeignKey(Depot, on_delete=models.DO_NOTHING, related_name="vehicles")
    count = models.IntegerField(null=True)
    end_depots = models.JSONField(default=list, help_text="Codes of depots.")
    shift_start = models.FloatField()
    shift_end = models.FloatField(null=True)
    max_duration_min = models.FloatField(null=True)
    capacity = models.JSONField(default=dict, help_text="Room by thing.")
    battery_kwh = models.FloatField(null=True)
    consumption_kwh_per_km = models.FloatField(null=True)
    max_charge_kw = models.FloatField(null=True)
    start_soc_pct = models.FloatField()
    reserve_soc_pct = models.FloatField()
    end_soc_pct = models.FloatField()
    fixed_cost = models.FloatField()
    cost_per_km = models.FloatField(null=True)
    cost_per_hour = models.FloatField(null=True)
    mass_kg = models.FloatField(null=True)
    frontal_area_m2 = models.FloatField(null=True)
    drag_coefficient = models.FloatField(null=True)
    rolling_resistance = models.FloatField(null=True)
    motor_kw = models.FloatField(null=True)
    accessory_w = models.FloatField(null=True)


class Charger(NamedRow):
    power_kw = models.FloatField(null=True)
    curve = models.JSONField(default=list, help_text="Steps of [up to this % of the battery, kW].")
    daily_cost = models.FloatField()
    swap_min = models.FloatField(null=True)


class Site(PlacedRow):
    charger = models.ForeignKey(Charger, null=True, on_delete=models.DO_NOTHING, related_name="sites")
    power_kw = models.FloatField(null=True)
    opens = models.FloatField()
    closes = models.FloatField(null=True)
    stop_min = models.FloatField()
    plugs = models.IntegerField(null=True)
    candidates = models.JSONField(default=list, help_text="Codes of the chargers that it may be built with.")
    build = models.BooleanField(null=True, help_text="NULL leaves it to the search.")


class Request(PlacedRow):
    earliest = models.FloatField()
    latest = models.FloatField(null=True)
    service_min = models.FloatField()
    load = models.JSONField(default=dict, help_text="Amounts by thing.")
    weight_kg = models.FloatField()
    dropoff_lat = models.FloatField(null=True)
    dropoff_lon = models.FloatField(null=True)
    dropoff_x = models.FloatField(null=True)
    dropoff_y = models.FloatField(null=True)
    dropoff_elevation_m = models.FloatField(null=True, help_text="NULL for a delivery, like the rest of the place.")
    dropoff_earliest = models.FloatField(default=0.0)
    dropoff_latest = models.FloatField(null=True)
    max_ride_min = models.FloatField(null=True, help_text="NULL leaves it to the settings, unless ride_is_unlimited.")
    ride_is_unlimited = models.BooleanField(default=False)
    booked_at = models.FloatField(null=True)


class Leg(Row):
    """A row of the travel table. Its ends are "depot:CODE", "site:CODE" or "request:CODE[:dropoff]"."""

    origin = models.TextField()
    destination = models.TextField()
    km = models.FloatField()
    minutes = models.FloatField()

    def __str__(self) -> str:
        return f"{self.origin} to {self.destination}"
