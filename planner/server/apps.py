"""System checks of the environment. `web` runs the tagged ones as it starts, and so does `check --deploy`."""

from __future__ import annotations

import gc
import sys

from django.apps import AppConfig
from django.conf import settings
from django.core import checks

from planner.deployment import KEY_RECIPE


def _check_variables(**_: object) -> list[checks.CheckMessage]:
    return [checks.Error(fault, id="server.E001") for fault in settings.DEPLOYMENT.faults]


def _check_services(**_: object) -> list[checks.CheckMessage]:
    hint = "Separate web servers and workers need both DATABASE_URL and REDIS_URL. `serve` needs neither."
    missing = [name for name in ("DATABASE_URL", "REDIS_URL") if not getattr(settings, name)]
    return [checks.Error(f"{name} is not set.", hint, id="server.E002") for name in missing]


def _check_secret_key(**_: object) -> list[checks.CheckMessage]:
    if settings.DEPLOYMENT.secret_key:
        return []
    hint = f"All web servers need the same one. Make it: {KEY_RECIPE}"
    return [checks.Error("VOLTPLAN_SECRET_KEY is not set.", hint, id="server.E003")]


class ServerConfig(AppConfig):
    name = "planner.server"

    def ready(self) -> None:
        # With Python's default, looking for cycles among a large scenario's objects takes a quarter of a call's time.
        gc.set_threshold(50_000)
        # A small request needs the interpreter's lock a dozen times, and beside a large one waits this long for each.
        sys.setswitchinterval(0.001)
        checks.register(_check_variables)
        checks.register(_check_services, "services", deploy=True)
        checks.register(_check_secret_key, "secret_key", deploy=True)
