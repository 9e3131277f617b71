"""The links by which another team comes to stand for a company, and what it starts with."""

from __future__ import annotations

from contextlib import suppress
from datetime import timedelta

from django.utils import timezone

from planner.accounts.keys import digest, new_key
from planner.accounts.models import Membership, Team, User
from planner.scenarios import storage
from planner.scenarios.models import LONGEST_NAME, Scenario
from planner.sharing.holdings import Holding, with_holdings
from planner.sharing.models import Participant
from solver._wording import quoted
from solver.errors import Fault, InputError


class Refused(Exception):
    """Why a link cannot be used, in words for whoever opened it."""


DEAD_LINK = "It has been used or revoked, or it has expired. Ask the host for a new one."


def invite(inviter: Membership, scenario: Scenario, *, company: str, days: int) -> tuple[Participant, str]:
    """A company's link, in place of any that it had, and its key, which cannot be had again."""
    key = new_key()
    link = {"inviter": inviter, "digest": digest(key), "expires_at": timezone.now() + timedelta(days=days)}
    with storage.locked(scenario):
        if scenario.participants.joined().filter(company=company).exists():
            message = f"A team stands for {quoted(company)} already."
            raise InputError([Fault(column="company", message=message, remedy="Remove it first, or name another.")])
        return scenario.participants.update_or_create(company=company, defaults=link)[0], key


def find(key: str) -> Participant | None:
    """The company that the key invites to, unless it is used, revoked or expired."""
    return Participant.objects.invited().select_related("scenario__team").filter(digest=digest(key)).first()


def require_newcomer(invited: Participant, team_id: int) -> None:
    """A team has one place in a scenario, so that it is clear whose rows are whose."""
    if invited.scenario.team_id == team_id or invited.scenario.participants.filter(team=team_id).exists():
        raise Refused("Your team takes part in this scenario already. The link still works for another team.")


def accept(invited: Participant, user: User) -> None:
    """Spend the link on the team that the user acts in. A new account is saved, with a team named after the company."""
    with storage.locked(invited.scenario):
        if not Participant.objects.invited().filter(pk=invited.pk, digest=invited.digest).exists():
            raise Refused(DEAD_LINK)
        if user.pk is None:
            user.save()
            Team.objects.filter(memberships__user=user).update(name=invited.company)
        team = Team.objects.visible_to(user).get()
        require_newcomer(invited, team.pk)
        Participant.objects.filter(pk=invited.pk).update(team=team, own_scenario=_first_scenario(invited, user))


def _first_scenario(invited: Participant, user: User) -> Scenario | None:
    """A copy of what the host has of the company, unless that lacks a depot or a vehicle."""
    hosts = storage.load(invited.scenario)
    with suppress(InputError):
        problem = with_holdings(hosts, Holding.of(hosts, lambda row: row.company == invited.company))
        return storage.create(user, f"{invited.company}: {invited.scenario.name}"[:LONGEST_NAME], problem)
    return None
