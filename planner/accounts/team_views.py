"""The pages of a team and of tokens, joining a team, and switching between teams."""

from __future__ import annotations

from typing import cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from planner.accounts import invitations, members
from planner.accounts.forms import AccountForm, sign_in_new_account
from planner.accounts.middleware import open_to_viewers
from planner.accounts.models import Invitation, Membership, User
from planner.accounts.refusals import dead_invitation


@require_safe
@never_cache
def team(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/team.html")


@require_safe
@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/tokens.html")


@open_to_viewers
@require_POST
def switch(request: HttpRequest, pk: int) -> HttpResponse:
    """Act in another of one's own memberships from now on."""
    members.choose(get_object_or_404(cast(User, request.user).memberships, pk=pk))
    return redirect(settings.LOGIN_REDIRECT_URL)


@open_to_viewers
@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def join(request: HttpRequest, token: str) -> HttpResponse:
    """Only a POST spends the link, because chat programs open links to show a preview."""
    invitation = invitations.find(token)
    if invitation is None:
        return _dead_link(request)
    if isinstance(request.user, User):
        return _join_with_account(request, invitation, request.user)
    form = AccountForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/join.html", {"invitation": invitation, "form": form})
    user = form.save(commit=False)
    if not invitations.accept(invitation, user):
        return _dead_link(request)
    sign_in_new_account(request, user)
    return _welcome(request, invitation)


def _join_with_account(request: HttpRequest, invitation: Invitation, user: User) -> HttpResponse:
    if Membership.objects.filter(user=user, team=invitation.inviter.team).exists():
        messages.info(request, f"You are in {invitation.inviter.team} already. The link still works for somebody else.")
        return redirect("team")
    if request.method != "POST":
        return render(request, "accounts/join.html", {"invitation": invitation})
    return _welcome(request, invitation) if invitations.accept(invitation, user) else _dead_link(request)


def _welcome(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    messages.success(request, f"You have joined {invitation.inviter.team} as a {invitation.role}.")
    return redirect(settings.LOGIN_REDIRECT_URL)


def _dead_link(request: HttpRequest) -> HttpResponse:
    reason = "It has been used or revoked, or it has expired. Ask a planner of the team for a new one."
    return dead_invitation(request, reason)
