"""The Celery application, which takes its settings from Django's."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "planner.settings")

app = Celery("voltplan", include=["planner.runs.tasks", "planner.siting.tasks", "planner.runs.housekeeping"])
app.config_from_object("django.conf:settings", namespace="CELERY")
