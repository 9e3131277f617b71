"""The operator's settings for roads, read and checked."""

from __future__ import annotations

import math
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured


class Config(NamedTuple):
    """Each field is the setting OSRM_<FIELD>, which docs/roads.md explains."""

    url: str
    timeout_s: float
    table_size: int
    snap_m: float
    max_places: int
    cache_days: float


def read_config() -> Config:
    """Raises `ImproperlyConfigured` if a setting makes no sense."""
    return Config(
        url=_url(),
        timeout_s=_number("OSRM_TIMEOUT_S", 0.01, 3600),
        table_size=int(_number("OSRM_TABLE_SIZE", 2, 10_000)),
        snap_m=_number("OSRM_SNAP_M", 1, 100_000),
        max_places=int(_number("OSRM_MAX_PLACES", 2, 100_000)),
        cache_days=_number("OSRM_CACHE_DAYS", 0, 3650),
    )


def _url() -> str:
    url: str = settings.OSRM_URL.rstrip("/")
    try:
        parts = urlsplit(url)
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_sound = False
    if url and (not is_sound or any(sign in url for sign in "?#@ ")):
        raise ImproperlyConfigured("OSRM_URL must be the address of a server, such as http://127.0.0.1:5000.")
    return url


def _number(name: str, least: float, most: float) -> float:
    given = getattr(settings, name)
    try:
        number = float(given)
    except ValueError:
        number = math.nan
    if not least <= number <= most:
        raise ImproperlyConfigured(f'{name} is "{given}", but must be a number from {least:g} to {most:g}.')
    return number
