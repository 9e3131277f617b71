"""Signing in to the API with the site's own session."""

from __future__ import annotations

from rest_framework import authentication
from rest_framework.request import Request


class SessionAuthentication(authentication.SessionAuthentication):
    """Answers 401 to a visitor who is not signed in, so that a caller can tell that from a refused CSRF token."""

    def authenticate_header(self, request: Request) -> str:
        return "Session"
