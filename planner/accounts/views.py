"""The pages that create the first account, sign in and change a password."""

from __future__ import annotations

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from planner.accounts import first_account
from planner.accounts.forms import AccountForm, sign_in_new_account
from planner.accounts.middleware import open_to_viewers
from planner.accounts.models import User


@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def setup(request: HttpRequest, token: str) -> HttpResponse:
    """Create the first account and sign in. A dead link leads to the sign-in page."""
    if not first_account.is_valid(token):
        return _dead_link(request)
    form = AccountForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/setup.html", {"form": form})
    user = form.save(commit=False)
    if not first_account.redeem(token, user):
        return _dead_link(request)
    sign_in_new_account(request, user)
    return redirect(settings.LOGIN_REDIRECT_URL)


def _dead_link(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        messages.warning(request, "That link has been used, or replaced by a newer one.")
    return redirect("login")


@open_to_viewers
class SignIn(views.LoginView):
    """registration/login.html, with `needs_setup` true while there is no account."""

    redirect_authenticated_user = True

    def get_context_data(self, **kwargs: object) -> dict[str, Any]:
        return super().get_context_data(needs_setup=not User.objects.exists(), **kwargs)


@open_to_viewers
class ChangePassword(views.PasswordChangeView):
    """registration/password_change_form.html, which leads to the front page with a message."""

    def get_success_url(self) -> str:
        messages.success(self.request, "Your password is changed.")
        return settings.LOGIN_REDIRECT_URL
