"""The cache of OSRM's answers. It is of points alone, belongs to nobody, and can be emptied at any time."""

from __future__ import annotations

from datetime import timedelta
from typing import Self, TypeVar

from django.db import models
from django.utils import timezone

from planner.roads.config import Config

AnswerT = TypeVar("AnswerT", bound="Answer")


class AnswerQuerySet(models.QuerySet[AnswerT]):
    def expire(self, config: Config) -> Self:
        """Delete what is too old, and give the rest of this server's answers."""
        self.filter(fetched_at__lte=timezone.now() - timedelta(days=config.cache_days)).delete()
        return self.filter(server=config.url)


class Answer(models.Model):
    server = models.TextField()
    origin = models.BigIntegerField(help_text="A packed point.")
    fetched_at = models.DateTimeField(db_index=True, help_text="Of its oldest part.")

    class Meta:
        abstract = True


class TableRow(Answer):
    """The known trips from one point. A row for each pair would be millions for one scenario."""

    snap_m = models.FloatField(help_text="How far the origin is from its road.")
    destinations = models.BinaryField(help_text="Packed points, as little-endian 64-bit integers.")
    trips = models.BinaryField(help_text="Metres and tenths of a second to each, as little-endian 32-bit floats.")

    objects = AnswerQuerySet["TableRow"].as_manager()

    class Meta:
        constraints = (models.UniqueConstraint(fields=("server", "origin"), name="one_row_for_each_origin"),)

    def __str__(self) -> str:
        return f"Trips from {self.origin}"


class Line(Answer):
    """The course of the road from one point to another."""

    destination = models.BigIntegerField()
    polyline = models.TextField(blank=True, help_text="Encoded, with five decimals. Blank if there is no road.")

    objects = AnswerQuerySet["Line"].as_manager()

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("server", "origin", "destination"), name="one_line_for_each_trip"),
        )

    def __str__(self) -> str:
        return f"Line from {self.origin} to {self.destination}"
