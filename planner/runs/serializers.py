"""Runs and their options as JSON."""

from __future__ import annotations

from typing import Any, ClassVar

from django.core.validators import MaxValueValidator
from django.db.models import Max, QuerySet
from rest_framework import serializers
from rest_framework.fields import empty

from planner import limits
from planner.api.fields import Number, Strict, row_id
from planner.runs.models import Run
from planner.scenarios.models import Scenario
from solver._limits import POLICY_FORMS, policy_complaint
from solver._sizes import Limit
from solver.options import METHODS


class PolicyField(serializers.CharField):
    """A charging policy or, unless one is required, null for the scenario's own."""

    def __init__(self, *, required: bool = False) -> None:
        optional: dict[str, Any] = {} if required else {"allow_null": True, "default": None}
        super().__init__(help_text=f"One of {', '.join(POLICY_FORMS)}.", **optional)

    def run_validation(self, data: object = empty) -> object:
        return super().run_validation(None if data == "" else data)

    def to_internal_value(self, data: str) -> str:
        if complaint := policy_complaint(data):
            raise serializers.ValidationError(f"{complaint.message} {complaint.remedy}")
        return data


class LimitsSerializer(Strict):
    """The options that every kind of search has."""

    noun = "option"
    _CEILINGS: ClassVar[dict[str, Limit]] = {
        "time_limit_s": limits.TIME_LIMIT_S,
        "iterations": limits.ITERATIONS,
        "threads": limits.THREADS,
        "searches": limits.SEARCHES,
    }

    time_limit_s = Number(min_value=0.1, allow_null=True, default=None)
    seed = serializers.IntegerField(min_value=0, max_value=2**31 - 1, default=1)
    roads = serializers.BooleanField(allow_null=True, default=None)

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        """With the server's limits, which are read as late as this so that a slip in one stops no import."""
        fields = super().get_fields()
        for name in fields.keys() & self._CEILINGS.keys():
            limit = self._CEILINGS[name]
            message = f"This server allows at most {limit.value}. {limit.remedy('Ask for less')}"
            fields[name].validators.append(MaxValueValidator(limit.value, message))
        return fields


class OptionsSerializer(LimitsSerializer):
    charging = PolicyField()
    method = serializers.ChoiceField(METHODS, required=False)
    threads = serializers.IntegerField(min_value=1, default=1)
    iterations = serializers.IntegerField(min_value=0, allow_null=True, required=False)
    searches = serializers.IntegerField(min_value=1, default=1)


class ReplanSerializer(OptionsSerializer):
    locked = serializers.ListField(child=serializers.IntegerField(min_value=0), default=list)
    freely = serializers.BooleanField(default=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name, usual in (("searches", 1), ("method", "default")):
            if attrs.get(name, usual) != usual and not attrs["freely"]:
                raise serializers.ValidationError(
                    {name: "Only a free re-plan searches. Set freely, or leave this out."}
                )
        return attrs


class MoveSerializer(Strict):
    noun = "option"

    request = serializers.CharField()
    route = serializers.IntegerField(min_value=0, allow_null=True, default=None)
    vehicle = serializers.CharField(allow_null=True, default=None)
    locked = serializers.ListField(child=serializers.IntegerField(min_value=0), default=list)
    keep = serializers.BooleanField(default=False)


class OtherRunSerializer(serializers.Serializer[dict[str, int]]):
    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return {"with": row_id()}  # a keyword in Python


class RunSerializer(serializers.ModelSerializer[Run]):
    scenario_name = serializers.CharField(source="scenario.name")

    class Meta:
        model = Run
        fields = (
            "id",
            "scenario",
            "scenario_name",
            "scenario_changed",
            "status",
            "phase",
            "progress",
            "elapsed_s",
            "iterations",
            "stop_requested",
            "error",
            "options",
            "searches",
            "roads",
            "distances",
            "origin",
            "plan_version",
            "figures",
            "created_at",
            "started_at",
            "finished_at",
        )


def latest_runs(scenarios: QuerySet[Scenario]) -> dict[int, dict[str, Any]]:
    """The newest run of each scenario that has one, as JSON, by the scenario's id."""
    newest = Run.objects.filter(scenario__in=scenarios).values("scenario").annotate(newest=Max("pk")).values("newest")
    return {run.scenario_id: RunSerializer(run).data for run in Run.objects.without_plan().filter(pk__in=newest)}
