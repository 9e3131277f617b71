"""The form that makes an account."""

from __future__ import annotations

from django.contrib.auth.forms import UserCreationForm

from planner.accounts.models import User


class AccountForm(UserCreationForm):  # type: ignore[type-arg]
    """The fields `username`, `password1` and `password2`."""

    class Meta(UserCreationForm.Meta):
        model = User
