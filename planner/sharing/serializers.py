"""A company's place in a joint scenario as JSON, once for the host and once for its own team."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers

from planner.accounts.serializers import LinkSerializer
from planner.api.fields import row_id
from planner.sharing.models import LONGEST_COMPANY, Participant


class NewParticipantSerializer(LinkSerializer):
    company = serializers.CharField(max_length=LONGEST_COMPANY, help_text="As in the tables, or a new name.")


class OwnScenarioSerializer(serializers.Serializer[dict[str, Any]]):
    own_scenario = row_id(allow_null=True)


class ParticipantSerializer(serializers.ModelSerializer[Participant]):
    team = serializers.CharField(source="team.name", allow_null=True)

    class Meta:
        model = Participant
        fields = ("id", "company", "status", "team", "expires_at")


class JointScenarioSerializer(serializers.ModelSerializer[Participant]):
    name = serializers.CharField(source="scenario.name")
    host = serializers.CharField(source="scenario.team.name")
    own_scenario_name = serializers.CharField(source="own_scenario.name", allow_null=True)

    class Meta:
        model = Participant
        fields = ("id", "scenario", "name", "host", "company", "own_scenario", "own_scenario_name")
