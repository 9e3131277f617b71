"""Studies and their options as JSON."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers

from planner.runs.serializers import LimitsSerializer
from planner.siting.models import Study


class OptionsSerializer(LimitsSerializer):
    iterations = serializers.IntegerField(min_value=0, allow_null=True, default=None)
    forced_open = serializers.DictField(child=serializers.CharField(allow_null=True), default=dict)
    forced_shut = serializers.ListField(child=serializers.CharField(), default=list)


class StudySerializer(serializers.ModelSerializer[Study]):
    scenario_name = serializers.CharField(source="scenario.name")
    run = serializers.IntegerField(source="own_run", allow_null=True)

    class Meta:
        model = Study
        fields = (
            "id",
            "scenario",
            "scenario_name",
            "scenario_changed",
            "options",
            "roads",
            "distances",
            "steps_planned",
            "figures",
            "run",
            "is_joint",
            "created_at",
        )

    def to_representation(self, instance: Study) -> dict[str, Any]:
        return super().to_representation(instance) | instance.state._asdict()
