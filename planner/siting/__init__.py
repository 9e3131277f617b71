"""Siting studies: their searches as Celery tasks, and their reports."""
