"""Comparisons and their options as JSON."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers

from planner.api.fields import Number
from planner.runs.serializers import LimitsSerializer, PolicyField
from planner.simulations.design import DEFAULT_SECONDS, POLICIES, UNLIMITED
from planner.simulations.models import Comparison

MOST_ROWS = 8
MOST_SEEDS = 100
MOST_SECONDS = 300
"""For one day, which is also how long a run may have to wait for the worker."""
MOST_LEAD_MIN = 7 * 1440
MOST_VISITS = 10**6


class OptionsSerializer(LimitsSerializer):
    """What is left out takes the default of `Design`."""

    policies = serializers.ListField(child=PolicyField(required=True), required=False)
    dynamisms = serializers.ListField(child=Number(min_value=0.01, max_value=1), max_length=MOST_ROWS, required=False)
    at_lead_time_min = Number(min_value=0, max_value=MOST_LEAD_MIN, required=False)
    lead_times_min = serializers.ListField(
        child=Number(min_value=0, max_value=MOST_LEAD_MIN), max_length=MOST_ROWS, required=False
    )
    at_dynamism = Number(min_value=0.01, max_value=1, required=False)
    use_booked_at = serializers.BooleanField(required=False)
    seeds = serializers.IntegerField(min_value=1, max_value=MOST_SEEDS, required=False)
    time_limit_s = Number(min_value=0.1, max_value=MOST_SECONDS, allow_null=True, default=None)
    iterations = serializers.IntegerField(min_value=0, max_value=10**7, allow_null=True, default=None)
    site_visits = serializers.CharField(allow_null=True, default=None)

    def validate_policies(self, policies: list[str]) -> list[str]:
        if len(set(policies)) < 2:
            raise serializers.ValidationError("Choose at least two policies to compare.")
        if len(portions := set(policies) - set(POLICIES)) > 1:
            raise serializers.ValidationError("Choose at most one fixed portion for each comparison.")
        return [*(policy for policy in POLICIES if policy in policies), *portions]

    def validate_dynamisms(self, shares: list[float]) -> list[float]:
        return sorted(set(shares))

    def validate_lead_times_min(self, minutes: list[float]) -> list[float]:
        return sorted(set(minutes))

    def validate_site_visits(self, visits: str | None) -> int | str | None:
        if visits is None or visits == UNLIMITED:
            return visits
        wording = {"invalid": f'Give a whole number, or "{UNLIMITED}".'}
        whole = serializers.IntegerField(min_value=0, max_value=MOST_VISITS, error_messages=wording)
        return int(whole.run_validation(visits))

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["time_limit_s"] is None and attrs["iterations"] is None:
            return attrs | {"time_limit_s": DEFAULT_SECONDS}
        return attrs


class ComparisonSerializer(serializers.ModelSerializer[Comparison]):
    scenario_name = serializers.CharField(source="scenario.name")
    progress = serializers.FloatField(source="share_done")
    lacks_roads = serializers.BooleanField()

    class Meta:
        model = Comparison
        fields = (
            *("id", "scenario", "scenario_name", "scenario_changed", "options", "roads", "lacks_roads"),
            *("status", "phase", "progress", "days_done", "days_planned", "elapsed_s"),
            *("error", "warnings", "created_at", "finished_at"),
        )
