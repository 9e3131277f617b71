"""Who makes a request, and whether they may change anything. It holds for every page and API route alike."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin
from rest_framework.permissions import SAFE_METHODS

from planner.accounts import tokens
from planner.accounts.models import membership_of
from planner.accounts.refusals import refused
from planner.api.authentication import bearer_key, is_api_call

ViewT = TypeVar("ViewT", bound=Callable[..., object])

ONLY_READS = "You are a viewer in this team, so you cannot change anything. A planner can change your role."
NO_TEAM = "You are in no team, so you cannot change anything. Ask a planner for an invitation link."


def open_to_viewers(view: ViewT) -> ViewT:
    """Exempts a view function or class that changes nothing but the visitor's own account."""
    view.is_open_to_viewers = True  # type: ignore[attr-defined]
    return view


class Tokens(MiddlewareMixin):
    """An API call with a token is made by the token's holder or by nobody, whatever its cookies say."""

    def process_request(self, request: HttpRequest) -> None:
        if (key := bearer_key(request)) is not None:
            request.user = tokens.holder(key) or AnonymousUser()


class Roles(MiddlewareMixin):
    """Only a planner gets past with a method that may change something, unless the view is `open_to_viewers`."""

    def process_view(self, request: HttpRequest, view: object, args: object, kwargs: object) -> HttpResponse | None:
        # Somebody who is signed out is turned away by the checks that ask them to sign in.
        if request.method in SAFE_METHODS or not request.user.is_authenticated or _is_open(view):
            return None
        membership = membership_of(request.user)
        if membership and membership.is_planner:
            return None
        reason = ONLY_READS if membership else NO_TEAM
        if is_api_call(request):
            return JsonResponse({"detail": reason}, status=403)
        return refused(request, 403, "Not allowed", reason)


def _is_open(view: object) -> bool:
    return any(getattr(one, "is_open_to_viewers", False) for one in (view, getattr(view, "view_class", None)))
