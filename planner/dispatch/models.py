"""Live days, the problem that each was started on, and the answers that their calls were given."""

from __future__ import annotations

from datetime import datetime
from typing import Self
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models.signals import pre_delete
from django.dispatch import receiver
from django.utils import timezone

from planner.accounts.models import Visitor
from planner.dispatch.clocks import RealClock, ReplayClock
from planner.runs.models import Run
from planner.scenarios.models import Scenario

LONGEST_KEY = 200


class LiveDayQuerySet(models.QuerySet["LiveDay"]):
    def visible_to(self, user: Visitor) -> Self:
        """The days of the scenarios that this user may see."""
        return self.filter(scenario__in=Scenario.objects.visible_to(user))

    def without_state(self) -> Self:
        """All but the large field, for lists and polling."""
        return self.select_related("scenario").defer("state")

    def running(self) -> Self:
        """Those that have not been ended."""
        return self.filter(ended_at=None)


class LiveDay(models.Model):
    """A stored `solver.Day` with its clock. After it is created, it changes only by conditional UPDATEs."""

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="days")
    run = models.ForeignKey(Run, null=True, on_delete=models.SET_NULL, related_name="days")
    charging = models.TextField()
    roads = models.BooleanField(default=False, help_text="Whether new places get their legs from the road server.")
    created_at = models.DateTimeField(auto_now_add=True)
    ended_at = models.DateTimeField(null=True)

    time_zone = models.TextField(blank=True, help_text="Of a real clock.")
    date = models.DateField(null=True, help_text="Of a real clock. A day without one is a replay.")
    set_min = models.FloatField(default=0.0, help_text="What a replay clock showed when it was last set.")
    set_at = models.DateTimeField(default=timezone.now)
    speed = models.FloatField(default=1.0)
    paused = models.BooleanField(default=False)

    improve_at = models.DateTimeField(null=True, default=timezone.now, help_text="When the next slice is due, if any.")
    idle_slices = models.PositiveIntegerField(default=0, help_text="How many slices in a row have gained nothing.")
    slice_sent_at = models.DateTimeField(null=True, help_text="Set while a slice is with a worker.")

    version = models.PositiveIntegerField(default=1, help_text="Rises with each change to the state.")
    reached_min = models.FloatField(default=0.0, help_text="The present moment of the state.")
    state = models.TextField(help_text="`Day.to_dict`, as JSON.")

    objects = LiveDayQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"Day {self.pk}"

    @property
    def clock(self) -> RealClock | ReplayClock:
        if self.date:
            return RealClock(self.date, ZoneInfo(self.time_zone))
        return ReplayClock(self.set_min, self.set_at, 0.0 if self.paused else self.speed)

    def minutes_at(self, moment: datetime) -> float:
        """The day's time. It is never before that of the state, even if the machine's clock has been put back."""
        return self.reached_min if self.ended_at else max(self.reached_min, self.clock.minutes_at(moment))

    def unchanged(self) -> LiveDayQuerySet:
        """This row, unless its state or its clock has changed since it was read."""
        return LiveDay.objects.filter(pk=self.pk, version=self.version, set_at=self.set_at)


@receiver(pre_delete, sender=LiveDay)
def _lock(instance: LiveDay, **_: object) -> None:
    """So that no booking adds its receipt while the others are deleted, be it with the day or with its scenario."""
    list(LiveDay.objects.select_for_update().filter(pk=instance.pk).values_list("pk"))


class Origin(models.Model):
    """The day's own copy of its run's snapshot, so that it outlives the run and changes to the scenario."""

    day = models.OneToOneField(LiveDay, primary_key=True, on_delete=models.CASCADE, related_name="origin")
    tables = models.JSONField()
    network = models.BinaryField(null=True)

    def __str__(self) -> str:
        return f"Origin of day {self.pk}"


class Receipt(models.Model):
    """The answer to a call that changed a day, to be given again if the call is repeated."""

    day = models.ForeignKey(LiveDay, on_delete=models.CASCADE, related_name="receipts")
    key = models.CharField(max_length=LONGEST_KEY)
    digest = models.CharField(max_length=64, help_text="Of the call's route and body.")
    status = models.PositiveSmallIntegerField()
    body = models.TextField(help_text="As JSON.")

    class Meta:
        constraints = (models.UniqueConstraint(fields=("day", "key"), name="one_receipt_a_key"),)

    def __str__(self) -> str:
        return f"Receipt {self.pk}"
