"""Making API tokens, and finding whom one stands for."""

from __future__ import annotations

from contextlib import suppress
from datetime import timedelta

from django.db import OperationalError
from django.utils import timezone

from planner.accounts.keys import digest, new_key
from planner.accounts.models import Membership, Token, User

PREFIX = "voltplan_"
"""Tells a person or a scanner what a leaked token is."""
USE_PRECISION = timedelta(minutes=1)
"""A program that polls must not turn each of its reads into a write."""


def issue(membership: Membership, name: str) -> tuple[Token, str]:
    """A new token and its key, which cannot be had again."""
    key = PREFIX + new_key()
    return membership.tokens.create(digest=digest(key), name=name), key


def holder(key: str) -> User | None:
    """The token's account, acting in the token's team whichever it has chosen on the screens."""
    usable = Token.objects.filter(membership__user__is_active=True)
    token = usable.select_related("membership__user", "membership__team").filter(digest=digest(key)).first()
    if token is None:
        return None
    _note_use(token)
    user = token.membership.user
    user.membership = token.membership
    return user


def _note_use(token: Token) -> None:
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at >= USE_PRECISION:
        # A busy database is no reason to refuse the call, and the next one notes the use.
        with suppress(OperationalError):
            Token.objects.filter(pk=token.pk).update(last_used_at=now)
