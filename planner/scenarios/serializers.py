"""The bodies of calls about scenarios, and scenarios as JSON."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Count, OuterRef, Subquery
from rest_framework import serializers
from rest_framework.fields import empty

from planner.api.fields import row_id
from planner.runs.serializers import latest_runs
from planner.scenarios.models import LONGEST_NAME, Company, Leg, Row, Scenario
from planner.scenarios.rows import TABLES

_COUNTED: dict[str, type[Row]] = {table: model for table, (model, _) in TABLES.items()}
_COUNTED |= {"travel": Leg, "companies": Company}


def _files(*, required: bool) -> serializers.ListField:
    # An empty file is for the reader to judge: an empty travel.csv is how that table is cleared.
    file = serializers.FileField(allow_empty_file=True)
    return serializers.ListField(child=file, allow_empty=False, required=required)


class _JsonPart(serializers.DictField):
    """A form with files can hold an object only as JSON text."""

    def get_value(self, dictionary: Mapping[Any, Any]) -> Any:  # noqa: ANN401
        return dictionary.get(self.field_name, empty)

    def to_internal_value(self, data: Any) -> dict[Any, Any]:  # noqa: ANN401
        try:
            return super().to_internal_value(json.loads(data) if isinstance(data, str) else data)
        except (ValueError, RecursionError):
            raise serializers.ValidationError("This is not valid JSON.") from None


def _text() -> serializers.CharField:
    return serializers.CharField(allow_blank=True)


class UploadSerializer(serializers.Serializer[dict[str, Any]]):
    files = _files(required=True)
    tables = _JsonPart(child=_text(), default=dict)
    columns = _JsonPart(child=serializers.DictField(child=_text()), default=dict)
    answers = _JsonPart(child=_text(), default=dict)
    rows = _JsonPart(child=serializers.ListField(child=serializers.DictField(child=_text())), default=dict)
    from_scenario = row_id(required=False)


class NewNameSerializer(serializers.Serializer[dict[str, Any]]):
    name = serializers.CharField(max_length=LONGEST_NAME, allow_blank=True, default="")


class NewScenarioSerializer(NewNameSerializer, UploadSerializer):
    files = _files(required=False)
    example = serializers.CharField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("files" in attrs) == ("example" in attrs):
            raise serializers.ValidationError("Give either files or an example.")
        return attrs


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
