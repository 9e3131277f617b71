"""Who takes part in a joint scenario. It gives no access to the host's scenario, whose `visible_to` stays closed."""

from __future__ import annotations

from typing import Self

from django.db import models
from django.utils import timezone

from planner.accounts.models import Membership, Role, Team, Visitor
from planner.scenarios.models import Scenario

LONGEST_COMPANY = 200
SHARED_TABLES = ("sites", "chargers", "settings")


class ParticipantQuerySet(models.QuerySet["Participant"]):
    def visible_to(self, user: Visitor) -> Self:
        """The places that this user's team holds in other teams' scenarios."""
        return self.filter(team__in=Team.objects.visible_to(user))

    def joined(self) -> Self:
        """Those whose link has been used."""
        return self.filter(team__isnull=False)

    def invited(self) -> Self:
        """Those whose link still works."""
        return self.filter(team=None, expires_at__gt=timezone.now(), inviter__role=Role.PLANNER)


class Participant(models.Model):
    """One company of a scenario, which another team is invited to stand for, or does."""

    scenario = models.ForeignKey(Scenario, on_delete=models.CASCADE, related_name="participants")
    company = models.TextField(help_text="As in the `company` columns, which need not have it.")

    inviter = models.ForeignKey(Membership, null=True, on_delete=models.SET_NULL, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    team = models.ForeignKey(Team, null=True, on_delete=models.CASCADE, related_name="participations")
    own_scenario = models.ForeignKey(
        Scenario,
        null=True,
        on_delete=models.SET_NULL,
        related_name="participations",
        help_text="The team's scenario that holds the company's depots, vehicles and requests.",
    )

    objects = ParticipantQuerySet.as_manager()

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.UniqueConstraint(fields=("scenario", "company"), name="one_team_for_a_company"),
            models.UniqueConstraint(fields=("scenario", "team"), name="one_company_for_a_team"),
        )

    def __str__(self) -> str:
        return f"{self.company} in {self.scenario}"

    @property
    def status(self) -> str:
        """How far the company has come, which is all that the host learns of its data."""
        if self.team_id is not None:
            return "joined" if self.own_scenario_id is None else "ready"
        works = self.expires_at > timezone.now() and self.inviter is not None and self.inviter.is_planner
        return "invited" if works else "expired"
