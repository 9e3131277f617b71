"""Catches senseless limits as the server starts."""

from __future__ import annotations

from django.apps import AppConfig
from django.core import checks

from planner.limits import check_limits


class ScenariosConfig(AppConfig):
    name = "planner.scenarios"

    def ready(self) -> None:
        checks.register(check_limits)
