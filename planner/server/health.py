"""The health endpoint, for load balancers and monitors. It needs no account, and tells nothing about any."""

from __future__ import annotations

from contextlib import closing
from http.client import HTTPConnection, HTTPException

import redis
from django.conf import settings
from django.core.management import CommandError
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin

from planner.logs import HEALTH_PATH
from planner.runs.models import Worker

_PATIENCE_S = 2


class Health(MiddlewareMixin):
    """Comes first, since a probe calls a machine by its address over plain HTTP, which later steps turn away."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if request.path != HEALTH_PATH or request.method not in ("GET", "HEAD"):
            return None
        workers = _count_workers()
        parts = {"database": workers is not None, "queue": _queue_answers(), "workers": bool(workers)}
        # Without a queue or a worker, pages work and runs wait, so the server must stay in its balancer.
        status = "ok" if all(parts.values()) else "degraded" if parts["database"] else "down"
        code = 200 if parts["database"] else 503
        return JsonResponse({"status": status} | parts, status=code, headers={"Cache-Control": "no-store"})


def ask(host: str, port: int) -> str:
    """A running server's answer. Raises `CommandError` unless it can serve."""
    try:
        with closing(HTTPConnection(host, port, timeout=10)) as server:
            server.request("GET", HEALTH_PATH)
            response = server.getresponse()
            answer = response.read(200).decode(errors="replace")
    except (OSError, OverflowError, HTTPException) as error:
        raise CommandError(f"No server answers on port {port} of {host}: {error}") from error
    if response.status != 200:
        raise CommandError(f"The server answers {response.status}: {answer}")
    return answer


def _count_workers() -> int | None:
    try:
        return Worker.objects.alive().count()
    except Error:
        return None


def _queue_answers() -> bool:
    if not settings.REDIS_URL:
        return True
    patience = {"socket_connect_timeout": _PATIENCE_S, "socket_timeout": _PATIENCE_S}
    try:
        with redis.Redis.from_url(settings.REDIS_URL, retry=None, **patience) as client:
            return bool(client.ping())
    except redis.RedisError:
        return False
