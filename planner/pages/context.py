"""What every template knows about the map."""

from __future__ import annotations

from django.conf import settings
from django.http import HttpRequest


def tiles(request: HttpRequest) -> dict[str, object]:
    return {"tiles": {"url": settings.TILE_URL, "attribution": settings.TILE_ATTRIBUTION}}
