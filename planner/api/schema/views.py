"""The route that serves the schema."""

from __future__ import annotations

import threading
from functools import cache
from typing import Any

from drf_spectacular.settings import spectacular_settings
from rest_framework.request import Request
from rest_framework.response import Response

from planner.api.views import View

# The generator swaps each route's class for its extension while it looks at it, so two must not run at once.
_GENERATING = threading.Lock()


@cache
def _schema() -> dict[str, Any]:
    with _GENERATING:
        return dict(spectacular_settings.DEFAULT_GENERATOR_CLASS().get_schema(public=True))


class Schema(View):
    def get(self, request: Request) -> Response:
        """Read this schema."""
        return Response(_schema())
