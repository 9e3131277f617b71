"""Accounts, the teams that they work in, and the links and tokens that let people in."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Self

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AbstractUser, AnonymousUser
from django.db import models, transaction
from django.utils import timezone

LONGEST_NAME = 200

Visitor = AbstractBaseUser | AnonymousUser
_LAST_CHOSEN = ("-chosen_at", "-pk")


class Role(models.TextChoices):
    PLANNER = "planner"
    VIEWER = "viewer"


class User(AbstractUser):
    """Django's user under our own name, because the user model cannot be swapped once a database exists."""

    is_invited = False
    """Set before the first save, for an account that is made to join a team and so needs none of its own."""

    def save(self, *args: Any, **kwargs: Any) -> None:  # noqa: ANN401
        founds_team = self._state.adding and not self.is_invited
        with transaction.atomic():
            super().save(*args, **kwargs)
            if founds_team:
                self.memberships.create(team=Team.objects.create(name=self.username), role=Role.PLANNER)

    @cached_property
    def membership(self) -> Membership | None:
        """The one that the account acts in: the last chosen, or that of the token which a call came with."""
        return self.memberships.select_related("team").order_by(*_LAST_CHOSEN).first()


def membership_of(user: Visitor) -> Membership | None:
    """What decides all that a visitor may see and do. None for somebody who is signed out, or in no team."""
    return user.membership if isinstance(user, User) else None


def team_key(user: Visitor) -> models.Subquery | int | None:
    """The key of the team that the visitor acts in, to filter by. Nothing has the key None."""
    if isinstance(user, User) and "membership" not in vars(user):  # a subquery spares the request one of its own
        return models.Subquery(Membership.objects.filter(user=user.pk).order_by(*_LAST_CHOSEN).values("team")[:1])
    membership = membership_of(user)
    return membership.team_id if membership else None


class TeamQuerySet(models.QuerySet["Team"]):
    def visible_to(self, user: Visitor) -> Self:
        """The team that this user acts in. Their other teams are out of sight until they switch."""
        return self.filter(pk=team_key(user))


class Team(models.Model):
    """The people of one company."""

    name = models.CharField(max_length=LONGEST_NAME)

    objects = TeamQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name


class MembershipQuerySet(models.QuerySet["Membership"]):
    def visible_to(self, user: Visitor) -> Self:
        """The members of this user's team."""
        return self.filter(team__in=Team.objects.visible_to(user))


class Membership(models.Model):
    """An account's place in a team."""

    team = models.ForeignKey(Team, on_delete=models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    joined_at = models.DateTimeField(auto_now_add=True)
    chosen_at = models.DateTimeField(default=timezone.now, help_text="When the account last switched to this team.")

    objects = MembershipQuerySet.as_manager()

    class Meta:
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("team", "user"), name="one_membership_in_a_team"),)

    def __str__(self) -> str:
        return f"{self.user} in {self.team}"

    @property
    def is_planner(self) -> bool:
        return self.role == Role.PLANNER


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def open(self) -> Self:
        """Those that can still be accepted. One that is used or revoked has no row."""
        return self.filter(expires_at__gt=timezone.now())

    def visible_to(self, user: Visitor) -> Self:
        """The open invitations to this user's team."""
        return self.open().filter(inviter__in=Membership.objects.visible_to(user))


class Invitation(models.Model):
    """The right of one person to join the inviter's team."""

    inviter = models.ForeignKey(Membership, on_delete=models.CASCADE, related_name="invitations")
    digest = models.CharField(max_length=64, unique=True)
    role = models.CharField(max_length=20, choices=Role)
    note = models.CharField(max_length=LONGEST_NAME, blank=True, help_text="Whom the link is for.")
    expires_at = models.DateTimeField()

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return f"invitation to {self.inviter.team}"


class TokenQuerySet(models.QuerySet["Token"]):
    def visible_to(self, user: Visitor) -> Self:
        """This user's own tokens for their team."""
        membership = membership_of(user)
        return self.filter(membership=membership) if membership else self.none()


class Token(models.Model):
    """Lets a program call the API as one member of one team."""

    membership = models.ForeignKey(Membership, on_delete=models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=LONGEST_NAME)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True)

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return self.name


class SetupLink(models.Model):
    """The right to create the first account. Only a digest is kept, so a copy of the database does not give it away."""

    digest = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return "link to create the first account"
