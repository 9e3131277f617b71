"""Puts the schema together."""

from __future__ import annotations

from typing import Any

from django.conf import settings
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.generators import SchemaGenerator

# Importing a module of shapes registers its extensions.
from planner.api.schema import (  # noqa: F401
    accounts,
    dispatch,
    editing,
    exports,
    runs,
    scenarios,
    sharing,
    simulations,
    siting,
)
from planner.api.schema.shapes import COMPONENTS, Shape


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "planner.api.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: object) -> Shape:
        return {"type": "http", "scheme": "bearer", "description": "Make one on the page API tokens."}


class SessionScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "planner.api.authentication.SessionAuthentication"
    name = "session"

    def get_security_definition(self, auto_schema: object) -> Shape:
        description = "With a change, also send the cookie csrftoken in the header X-CSRFToken."
        return {"type": "apiKey", "in": "cookie", "name": settings.SESSION_COOKIE_NAME, "description": description}


class Generator(SchemaGenerator):
    """Adds the named shapes to those that come from serializers."""

    def get_schema(self, request: object = None, public: bool = False) -> dict[str, Any]:
        schema: dict[str, Any] = super().get_schema(request, public)  # type: ignore[no-untyped-call]
        schema["components"]["schemas"] = dict(sorted((schema["components"].get("schemas", {}) | COMPONENTS).items()))
        return schema
