"""The Celery application, which takes its settings from Django's."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "planner.settings")

_TASKS = ("runs.tasks", "runs.housekeeping", "siting.tasks", "dispatch.tasks", "simulations.tasks")

app = Celery("voltplan", include=[f"planner.{module}" for module in _TASKS])
app.config_from_object("django.conf:settings", namespace="CELERY")
