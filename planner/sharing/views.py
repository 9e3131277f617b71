"""The host's page of companies, the page of a link, and a guest's page of a joint scenario."""

from __future__ import annotations

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from planner.accounts.forms import AccountForm, sign_in_new_account
from planner.accounts.models import User, membership_of
from planner.accounts.refusals import dead_invitation
from planner.scenarios.models import Scenario
from planner.sharing import joining
from planner.sharing.models import SHARED_TABLES, Participant


@require_safe
@never_cache
def share(request: HttpRequest, pk: int) -> HttpResponse:
    scenario = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
    return render(request, "sharing/share.html", {"scenario": scenario})


@require_safe
@never_cache
def joint(request: HttpRequest, pk: int) -> HttpResponse:
    guest = get_object_or_404(Participant.objects.visible_to(request.user).select_related("scenario__team"), pk=pk)
    return render(request, "sharing/joint.html", {"guest": guest, "tables": SHARED_TABLES})


@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def join(request: HttpRequest, token: str) -> HttpResponse:
    """Only a POST spends the link, because chat programs open links to show a preview."""
    try:
        if (invited := joining.find(token)) is None:
            raise joining.Refused(joining.DEAD_LINK)
        return _join(request, invited)
    except joining.Refused as refusal:
        return dead_invitation(request, str(refusal))


def _join(request: HttpRequest, invited: Participant) -> HttpResponse:
    if isinstance(request.user, User):
        if membership := membership_of(request.user):
            joining.require_newcomer(invited, membership.team_id)
        if request.method != "POST":
            return render(request, "sharing/join.html", {"invited": invited})
        joining.accept(invited, request.user)
    else:
        form = AccountForm(request.POST if request.method == "POST" else None)
        if not form.is_valid():
            return render(request, "sharing/join.html", {"invited": invited, "form": form})
        user = form.save(commit=False)
        joining.accept(invited, user)
        sign_in_new_account(request, user)
    messages.success(request, f"Your team has joined {invited.scenario.name} as {invited.company}.")
    return redirect("sharing:joint", invited.pk)
