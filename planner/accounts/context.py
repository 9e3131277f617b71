"""What every template knows about the visitor's teams."""

from __future__ import annotations

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from planner.accounts.models import Membership, membership_of


def teams(request: HttpRequest) -> dict[str, object]:
    """`membership` and `other_memberships`. They are lazy, so that a fragment without the top bar pays nothing."""

    def others() -> list[Membership]:
        own = membership_of(request.user)
        return list(own.user.memberships.exclude(pk=own.pk).select_related("team")) if own else []

    return {
        "membership": SimpleLazyObject(lambda: membership_of(request.user)),
        "other_memberships": SimpleLazyObject(others),
    }
