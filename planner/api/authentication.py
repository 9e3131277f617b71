"""Signing in to the API, with a token or with the site's own session."""

from __future__ import annotations

from django.http import HttpRequest
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request


def is_api_call(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def bearer_key(request: HttpRequest) -> str | None:
    """The token that an API call comes with. Other schemes may be meant for a proxy, and pages take no tokens."""
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    return key.strip() if scheme.lower() == "bearer" and is_api_call(request) else None


class TokenAuthentication(authentication.BaseAuthentication):
    """Takes the holder from the middleware, which needs it earlier to check the role. No cookie, so no CSRF check."""

    def authenticate(self, request: Request) -> tuple[object, None] | None:
        if bearer_key(request) is None:
            return None
        if not (holder := request._request.user).is_authenticated:
            raise AuthenticationFailed("The token is not known. It may have been revoked.")
        return holder, None

    def authenticate_header(self, request: Request) -> str:
        return "Bearer, Session"


class SessionAuthentication(authentication.SessionAuthentication):
    """Answers 401 to a visitor who is not signed in, so that a caller can tell that from a refused CSRF token."""

    def authenticate_header(self, request: Request) -> str:
        return "Session"
