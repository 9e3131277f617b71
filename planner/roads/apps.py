"""Catches senseless settings for roads as the server starts."""

from __future__ import annotations

from django.apps import AppConfig
from django.core import checks
from django.core.exceptions import ImproperlyConfigured

from planner.roads.config import read_config


def _check_settings(**_: object) -> list[checks.CheckMessage]:
    try:
        read_config()
    except ImproperlyConfigured as error:
        return [checks.Error(str(error), id="roads.E001")]
    return []


class RoadsConfig(AppConfig):
    name = "planner.roads"

    def ready(self) -> None:
        checks.register(_check_settings)
