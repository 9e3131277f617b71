"""The form that makes an account, and signing that account in."""

from __future__ import annotations

from django.contrib.auth import login
from django.contrib.auth.forms import UserCreationForm
from django.http import HttpRequest

from planner.accounts.models import User


class AccountForm(UserCreationForm):  # type: ignore[type-arg]
    """The fields `username`, `password1` and `password2`."""

    class Meta(UserCreationForm.Meta):
        model = User


def sign_in_new_account(request: HttpRequest, user: User) -> None:
    """No backend has vouched for it, so Django must be told which one finds it again."""
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
