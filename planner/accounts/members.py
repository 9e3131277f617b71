"""Changing who is in a team, so that it always keeps a planner."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils import timezone
from rest_framework.exceptions import APIException

from planner.accounts.models import Membership, Role, Team


class LastPlanner(APIException):
    status_code = 409
    default_detail = "A team needs a planner, and this is its last. Make another member a planner first."


def set_role(member: Membership, role: str) -> None:
    """A planner's open invitations end with the role: they could otherwise use one to get it back."""
    with _keeping_a_planner(member.team_id):
        Membership.objects.filter(pk=member.pk).update(role=role)
        if role != Role.PLANNER:
            member.invitations.all().delete()
    member.role = role


def remove(member: Membership) -> None:
    """The member's tokens and open invitations go too."""
    with _keeping_a_planner(member.team_id):
        member.delete()


def choose(member: Membership) -> None:
    """Make this the membership that its account acts in."""
    Membership.objects.filter(pk=member.pk).update(chosen_at=timezone.now())


@contextmanager
def _keeping_a_planner(team_id: int) -> Iterator[None]:
    """The lock keeps two planners from each leaving the team to the other."""
    with transaction.atomic():
        team = Team.objects.select_for_update(no_key=True).get(pk=team_id)
        yield
        if not team.memberships.filter(role=Role.PLANNER).exists():
            raise LastPlanner
