"""The Content-Security-Policy of every answer: nothing inline, and nothing from elsewhere but map tiles."""

from __future__ import annotations

import re

from csp.constants import NONE, SELF

_ORIGIN = re.compile(r"(?:(https?://)|//)(?:[^/?#@]*@)?([\w.{}:\[\]-]+)(?:[/?#]|$)", re.IGNORECASE)
_SUBDOMAINS = "abc"  # what Leaflet puts for {s}


def content_policy(tile_url: str) -> dict[str, dict[str, list[str]]]:
    """The setting that django-csp reads."""
    return {
        "DIRECTIVES": {
            "default-src": [NONE],
            "script-src": [SELF],
            "style-src": [SELF],
            "connect-src": [SELF],
            # Leaflet cancels a tile by giving it a blank data: image, and the API reference has its icons in such URLs.
            "img-src": [SELF, "data:", *_tile_origins(tile_url)],
            "form-action": [SELF],
            "base-uri": [NONE],
            "frame-ancestors": [NONE],
        }
    }


def _tile_origins(tile_url: str) -> list[str]:
    """An address on this server has none."""
    if not (found := _ORIGIN.match(tile_url)):
        return []
    origin = (found[1] or "") + found[2]
    return sorted({origin.replace("{s}", subdomain) for subdomain in _SUBDOMAINS})
