"""The one-time link that creates the first account, in place of a default password."""

from __future__ import annotations

from django.db import transaction

from planner.accounts.keys import digest, new_key
from planner.accounts.models import SetupLink, User


def issue_token() -> str | None:
    """A new token that replaces all earlier ones, or None if there is an account already."""
    with transaction.atomic():
        SetupLink.objects.all().delete()
        if User.objects.exists():
            return None
        token = new_key()
        SetupLink.objects.create(digest=digest(token))
        return token


def is_valid(token: str) -> bool:
    """Whether the token could still create the first account."""
    return SetupLink.objects.filter(digest=digest(token)).exists() and not User.objects.exists()


def redeem(token: str, user: User) -> bool:
    """Spend the token to save the first account. Of several callers at once, only the one who deletes its row wins."""
    with transaction.atomic():
        spent, _ = SetupLink.objects.filter(digest=digest(token)).delete()
        if not spent or User.objects.exists():
            return False
        user.is_superuser = True
        user.save()
        return True
