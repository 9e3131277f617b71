"""The links by which people join a team."""

from __future__ import annotations

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from planner.accounts.keys import digest, new_key
from planner.accounts.models import Invitation, Membership, User


def issue(inviter: Membership, *, role: str, note: str, days: int) -> tuple[Invitation, str]:
    """A new invitation and its key, which cannot be had again."""
    key, expires_at = new_key(), timezone.now() + timedelta(days=days)
    return inviter.invitations.create(digest=digest(key), role=role, note=note, expires_at=expires_at), key


def find(key: str) -> Invitation | None:
    """The invitation, unless it is used, revoked or expired."""
    return Invitation.objects.open().select_related("inviter__team", "inviter__user").filter(digest=digest(key)).first()


def accept(invitation: Invitation, user: User) -> bool:
    """Spend the invitation on an account, which is saved if it is new. Only the caller who deletes its row wins."""
    with transaction.atomic():
        spent, _ = Invitation.objects.open().filter(pk=invitation.pk).delete()
        if not spent:
            return False
        if user.pk is None:
            user.is_invited = True
            user.save()
        user.memberships.get_or_create(team=invitation.inviter.team, defaults={"role": invitation.role})
        return True
