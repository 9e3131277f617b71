"""Teams, members, invitations and tokens as JSON, and what the calls about them may say."""

from __future__ import annotations

from typing import Any

from rest_framework import serializers

from planner.accounts.models import LONGEST_NAME, Invitation, Membership, Role, Token


class NameSerializer(serializers.Serializer[dict[str, str]]):
    name = serializers.CharField(max_length=LONGEST_NAME)


class RoleSerializer(serializers.Serializer[dict[str, Any]]):
    role = serializers.ChoiceField(Role.choices)


class LinkSerializer(serializers.Serializer[dict[str, Any]]):
    days = serializers.IntegerField(min_value=1, max_value=30, default=7, help_text="How long the link works.")


class NewInvitationSerializer(RoleSerializer, LinkSerializer):
    note = serializers.CharField(max_length=LONGEST_NAME, allow_blank=True, default="", help_text="Whom it is for.")


class TeamSerializer(serializers.Serializer[Membership]):
    """A team, as one of its members sees it."""

    id = serializers.IntegerField(source="team_id")
    name = serializers.CharField(source="team.name")
    member = serializers.IntegerField(source="pk", help_text="Your id among the members.")
    role = serializers.ChoiceField(Role.choices)


class MemberSerializer(serializers.ModelSerializer[Membership]):
    username = serializers.CharField(source="user.username")

    class Meta:
        model = Membership
        fields = ("id", "username", "role", "joined_at")


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    invited_by = serializers.CharField(source="inviter.user.username")

    class Meta:
        model = Invitation
        fields = ("id", "role", "note", "invited_by", "expires_at")


class TokenSerializer(serializers.ModelSerializer[Token]):
    class Meta:
        model = Token
        fields = ("id", "name", "created_at", "last_used_at")
