"""Comparisons, the tables that each was started on, and the figures of the days that it has simulated."""

from __future__ import annotations

from typing import Any, Self

from django.db import models

from planner.accounts.models import Visitor
from planner.runs.models import Job, JobQuerySet
from planner.scenarios.models import Scenario
from planner.simulations.design import Design

DAY_COLUMNS = (
    *("seed", "dynamism", "lead_time_min", "policy", "requests", "served", "bookings", "accepted"),
    *("acceptance", "served_share", "cost", "hindsight_cost", "value_of_information"),
    *("answer_median_ms", "answer_p95_ms", "answer_max_ms"),
)


class ComparisonQuerySet(JobQuerySet["Comparison"]):
    def visible_to(self, user: Visitor) -> Self:
        """The comparisons of the scenarios that this user may see."""
        return self.filter(scenario__in=Scenario.objects.visible_to(user))

    def with_state(self) -> Self:
        """Ready for lists and polling. One `lacks_roads` until the worker has fetched them."""
        unfetched = Snapshot.objects.filter(comparison=models.OuterRef("pk"), comparison__roads=True, network=None)
        return self.select_related("scenario").annotate(lacks_roads=models.Exists(unfetched))


class Comparison(Job):
    """Charging policies, each tried on the same simulated days."""

    task = "voltplan.compare"
    executor = "planner.simulations.execution.execute"
    lane_order = (models.F("started_at").asc(nulls_first=True), "pk")  # they take turns between days

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="comparisons")
    scenario_revision = models.PositiveIntegerField()
    options = models.JSONField(help_text="The keywords of `Design`.")
    roads = models.BooleanField(default=False, help_text="Whether it is made on road distances.")
    warnings = models.JSONField(default=list, help_text="What it has to do without.")
    days_planned = models.PositiveIntegerField()
    days_done = models.PositiveIntegerField(default=0, help_text="Rises in the transaction that stores a day.")

    objects = ComparisonQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"Comparison {self.pk}"

    @property
    def design(self) -> Design:
        return Design(**self.options)

    @property
    def share_done(self) -> float:
        """Unlike `progress`, it outlasts a return to the queue."""
        return self.days_done / self.days_planned

    @property
    def scenario_changed(self) -> bool:
        """Whether the scenario's tables have been changed since this comparison copied them."""
        return self.scenario.revision != self.scenario_revision

    def day_figures(self) -> list[dict[str, Any]]:
        """The finished days in their order, each with the `DAY_COLUMNS`."""
        return list(self.days.values_list("figures", flat=True))


class Snapshot(models.Model):
    """The tables as they were when a comparison was started."""

    comparison = models.OneToOneField(Comparison, primary_key=True, on_delete=models.CASCADE, related_name="snapshot")
    tables = models.JSONField(help_text="Table name -> rows of column -> cell text.")
    network = models.BinaryField(null=True, help_text="The packed road legs, which the worker writes once.")

    def __str__(self) -> str:
        return f"Snapshot of comparison {self.pk}"


class SimulatedDay(models.Model):
    """One policy in one setting with one seed."""

    comparison = models.ForeignKey(Comparison, on_delete=models.CASCADE, related_name="days")
    number = models.PositiveIntegerField(help_text="Its place among the design's trials, from 0.")
    figures = models.JSONField()

    class Meta:
        ordering = ("number",)
        constraints = (models.UniqueConstraint(fields=("comparison", "number"), name="each_simulated_day_once"),)

    def __str__(self) -> str:
        return f"Day {self.number} of comparison {self.comparison_id}"
