"""What the calls to a day may say, and a day's row as JSON."""

from __future__ import annotations

from datetime import timedelta
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django.utils import timezone
from rest_framework import serializers

from planner.api.fields import Number, Strict
from planner.dispatch import kernels
from planner.dispatch.models import LiveDay
from planner.runs.serializers import PolicyField
from planner.scenarios.models import LONGEST_NAME
from planner.scenarios.places import Json

FASTEST = 600
LATEST_MIN = 14 * 24 * 60

_zones = cache(available_timezones)


def minutes(**options: Any) -> Number:  # noqa: ANN401
    """A time of the day."""
    return Number(min_value=0, max_value=LATEST_MIN, **options)


def _text() -> serializers.CharField:
    return serializers.CharField(max_length=LONGEST_NAME, allow_blank=True, default="")


class PaceSerializer(Strict):
    speed = Number(min_value=0.1, max_value=FASTEST, required=False)
    paused = serializers.BooleanField(required=False)


class ClockSerializer(PaceSerializer):
    now_min = minutes(required=False)


class StartSerializer(PaceSerializer):
    clock = serializers.ChoiceField(["real", "replay"])
    time_zone = serializers.CharField(required=False)
    date = serializers.DateField(required=False, allow_null=True)
    start_min = minutes(required=False, allow_null=True)
    charging = PolicyField()
    recall_min = minutes(allow_null=True, default=None)

    def validate(self, attrs: Json) -> Json:
        is_real = attrs["clock"] == "real"
        foreign = ("start_min", "speed", "paused") if is_real else ("time_zone", "date")
        faults = {name: f"A {attrs['clock']} clock has no such field." for name in foreign if name in attrs}
        if is_real and attrs.get("time_zone") not in _zones():
            faults["time_zone"] = 'Name the time zone of the plan\'s times, such as "Europe/Berlin".'
        if faults:
            raise serializers.ValidationError(faults)
        return attrs


class PlaceSerializer(Strict):
    lat = Number(allow_null=True, default=None)
    lon = Number(allow_null=True, default=None)
    x = Number(allow_null=True, default=None)
    y = Number(allow_null=True, default=None)
    elevation_m = Number(default=0.0)


class RequestSerializer(Strict):
    """A caller's ride. The day itself checks what the values mean."""

    id = serializers.CharField(allow_null=True, default=None, trim_whitespace=False, max_length=LONGEST_NAME)
    name = _text()
    company = _text()
    pickup = PlaceSerializer()
    dropoff = PlaceSerializer()
    earliest_min = minutes(default=0.0)
    latest_min = Number(allow_null=True, default=None)
    dropoff_earliest_min = minutes(default=0.0)
    dropoff_latest_min = Number(allow_null=True, default=None)
    service_min = Number(default=0.0)
    max_ride_min = Number(allow_null=True, default=None)
    weight_kg = Number(default=0.0)
    load = serializers.DictField(child=Number(), default=dict)

    def validate_load(self, load: dict[str, float]) -> dict[str, float]:
        return {_text().run_validation(thing): amount for thing, amount in load.items()}


class BookingSerializer(RequestSerializer):
    alert = serializers.IntegerField(allow_null=True, default=None)


class DaySerializer(serializers.ModelSerializer[LiveDay]):
    scenario_name = serializers.CharField(source="scenario.name")
    clock = serializers.SerializerMethodField()
    ready = serializers.SerializerMethodField()

    class Meta:
        model = LiveDay
        fields = (
            "id",
            "scenario",
            "scenario_name",
            "run",
            "version",
            "charging",
            "roads",
            "clock",
            "ready",
            "created_at",
            "ended_at",
        )

    def get_clock(self, row: LiveDay) -> Json:
        moment = timezone.now()
        now_min = row.minutes_at(moment)
        return {
            "kind": "real" if row.date else "replay",
            "now_min": now_min,
            "running": row.minutes_at(moment + timedelta(seconds=1)) > now_min,
            "speed": row.speed,
            "paused": row.paused,
            "time_zone": row.time_zone or None,
            "date": row.date,
        }

    def get_ready(self, row: LiveDay) -> bool:
        return kernels.are_loaded()
