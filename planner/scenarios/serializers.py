"""The bodies of calls about scenarios, and scenarios as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from django.db.models import Count, OuterRef, Subquery
from rest_framework import serializers

from planner.runs.serializers import latest_runs
from planner.scenarios.models import LONGEST_NAME, Company, Leg, Row, Scenario
from planner.scenarios.rows import TABLES

_COUNTED: dict[str, type[Row]] = {table: model for table, (model, _) in TABLES.items()}
_COUNTED |= {"travel": Leg, "companies": Company}


def _files(*, required: bool) -> serializers.ListField:
    # An empty file is for the reader to judge: an empty travel.csv is how that table is cleared.
    file = serializers.FileField(allow_empty_file=True)
    return serializers.ListField(child=file, allow_empty=False, required=required)


class NewScenarioSerializer(serializers.Serializer[dict[str, Any]]):
    name = serializers.CharField(max_length=LONGEST_NAME, allow_blank=True, default="")
    files = _files(required=False)
    example = serializers.CharField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("files" in attrs) == ("example" in attrs):
            raise serializers.ValidationError("Give either files or an example.")
        return attrs


class UploadSerializer(serializers.Serializer[dict[str, Any]]):
    files = _files(required=True)


class NameSerializer(serializers.Serializer[dict[str, str]]):
    name = serializers.CharField(max_length=LONGEST_NAME)


class CellsSerializer(serializers.Serializer[dict[str, Any]]):
    cells = serializers.DictField(child=serializers.CharField(allow_blank=True), allow_empty=False)


class SearchSerializer(serializers.Serializer[dict[str, str]]):
    search = serializers.CharField(max_length=200, allow_blank=True, default="")


class ScenarioSerializer(serializers.ModelSerializer[Scenario]):
    class Meta:
        model = Scenario
        fields = ("id", "name", "on_globe", "revision", "created_at", "updated_at", "charging", "notices")


def describe_scenarios(scenarios: Sequence[Scenario]) -> list[dict[str, Any]]:
    """The scenarios with their counts and latest runs, in the same few queries however many there are."""
    counters = {
        f"{table}_count": Subquery(
            model.objects.filter(scenario=OuterRef("pk")).values("scenario").annotate(n=Count("*")).values("n")
        )
        for table, model in _COUNTED.items()
    }
    chosen = Scenario.objects.filter(pk__in=[scenario.pk for scenario in scenarios])
    counts = {pk: numbers for pk, *numbers in chosen.annotate(**counters).values_list("pk", *counters)}
    runs = latest_runs(chosen)
    return [
        {
            **ScenarioSerializer(scenario).data,
            "counts": {table: number or 0 for table, number in zip(_COUNTED, counts[scenario.pk], strict=True)},
            "latest_run": runs.get(scenario.pk),
        }
        for scenario in scenarios
        if scenario.pk in counts
    ]
