"""Accounts, and the one-time link that creates the first."""

from __future__ import annotations

from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """Django's user under our own name, because the user model cannot be swapped once a database exists."""


class SetupLink(models.Model):
    """The right to create the first account. Only a digest is kept, so a copy of the database does not give it away."""

    digest = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return "link to create the first account"
