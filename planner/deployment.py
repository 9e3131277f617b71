"""What the environment says about where Voltplan runs.

Reading never raises: a slip is noted in `faults`, which a system check reports without quoting any password.
"""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlsplit

import dj_database_url

_LOG_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR")
_SHORTEST_KEY, _FEWEST_SIGNS = 50, 5
_ESCAPING = "In a password, write signs such as / ? # @ as %2F %3F %23 %40."
_HOST = re.compile(r"[a-z0-9][a-z0-9.-]*|\[[a-f0-9:]+\]")
_USUAL_PORTS = {"http": 80, "https": 443}
_TLS_OPTIONS = {
    "ssl_ca_certs": ".+",
    "ssl_certfile": ".+",
    "ssl_keyfile": ".+",
    "ssl_cert_reqs": "required|none",
}
"""Those that Celery and the health check read alike, and their values."""

KEY_RECIPE = "python3 -c 'import secrets; print(secrets.token_urlsafe(50))'"


class Deployment:
    """The variables of docs/deployment.md. Text that is not set is ""."""

    def __init__(self, environment: Mapping[str, str] = os.environ) -> None:
        self._environment = environment
        self.faults: list[str] = []
        self.database_url = self._text("DATABASE_URL")
        self.database = self._database() if self.database_url else None
        self.redis_url = self._redis_url()
        self.secret_key = self._secret_key()
        self.host, self.origin = self._address()
        self.is_https = self.origin.startswith("https:")
        self.proxies = self._count("VOLTPLAN_PROXIES", 1 if self.is_https else 0)
        self.hsts_s = self._count("VOLTPLAN_HSTS_S", 180 * 24 * 3600)
        self.log_level = self._log_level()
        if self.is_https and not self.proxies:
            self.faults.append("VOLTPLAN_PROXIES is 0, but an https VOLTPLAN_URL needs a proxy. Set it to 1 or more.")

    def _text(self, name: str) -> str:
        return self._environment.get(name, "").strip()

    def _database(self) -> dict[str, Any]:
        parts = _split(self.database_url, "postgres", "postgresql")
        if not parts or not re.fullmatch(r"/[^/@]+", parts.path):
            self.faults.append(f"DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/NAME. {_ESCAPING}")
            # Not SQLite, where a command that skips the checks would put data that nobody looks for.
            return {"ENGINE": "django.db.backends.dummy"}
        database = dj_database_url.parse(
            self.database_url, "planner.postgresql", conn_max_age=300, conn_health_checks=True
        )
        return {**database, "OPTIONS": {"connect_timeout": 5} | (database.get("OPTIONS") or {})}

    def _redis_url(self) -> str:
        url = self._text("REDIS_URL")
        parts = _split(url, "redis", "rediss")
        if url and not (parts and parts.hostname and re.fullmatch(r"(/[0-9]*)?", parts.path)):
            self.faults.append(f"REDIS_URL must look like redis://:PASSWORD@HOST:6379/0. {_ESCAPING}")
            return url
        return self._secured(parts) if parts and (parts.query or parts.scheme == "rediss") else url

    def _secured(self, redis: SplitResult) -> str:
        """Unless it is told to check the certificate, Celery hands the password to any server."""
        options = dict(parse_qsl(redis.query, keep_blank_values=True))
        known = _TLS_OPTIONS if redis.scheme == "rediss" else {}
        if not all(name in known and re.fullmatch(known[name], value) for name, value in options.items()):
            self.faults.append(
                "REDIS_URL has an option that is not known. Only rediss:// takes any: ssl_ca_certs, ssl_certfile "
                "and ssl_keyfile, which name files, and ssl_cert_reqs=none."
            )
        if "ssl_cert_reqs" not in options:
            redis = redis._replace(query=f"{redis.query}&ssl_cert_reqs=required".lstrip("&"))
        return redis.geturl()

    def _secret_key(self) -> str:
        key = self._text("VOLTPLAN_SECRET_KEY")
        if key and (len(key) < _SHORTEST_KEY or len(set(key)) < _FEWEST_SIGNS):
            self.faults.append(f"VOLTPLAN_SECRET_KEY needs {_SHORTEST_KEY} random characters. Make them: {KEY_RECIPE}")
        return key

    def _address(self) -> tuple[str, str]:
        """The host, and the origin as a browser writes it."""
        if not (url := self._text("VOLTPLAN_URL").lower()):
            return "", ""
        parts = _split(url, *_USUAL_PORTS)
        host = re.sub(r":[0-9]*$", "", parts.netloc) if parts else ""
        if not parts or not _HOST.fullmatch(host) or parts.path.strip("/") or parts.query:
            self.faults.append("VOLTPLAN_URL must be an address with no path, such as https://plan.example.com.")
            return "", ""
        port = "" if parts.port in (None, _USUAL_PORTS[parts.scheme]) else f":{parts.port}"
        return host, f"{parts.scheme}://{host}{port}"

    def _count(self, name: str, usual: int) -> int:
        if re.fullmatch(r"[0-9]{1,9}", text := self._text(name)):
            return int(text)
        if text:
            self.faults.append(f'{name} is "{text}", but must be a whole number, 0 or more.')
        return usual

    def _log_level(self) -> str:
        if (level := self._text("VOLTPLAN_LOG_LEVEL").upper()) in _LOG_LEVELS:
            return level
        if level:
            self.faults.append(f'VOLTPLAN_LOG_LEVEL is "{level}", but must be one of {", ".join(_LOG_LEVELS)}.')
        return "INFO"


def _split(url: str, *schemes: str) -> SplitResult | None:
    try:
        parts = urlsplit(url)
        return parts if parts.scheme in schemes and parts.port != 0 and not parts.fragment else None
    except ValueError:
        return None
