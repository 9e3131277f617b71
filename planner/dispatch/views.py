"""The live board, and the list of a scenario's days."""

from __future__ import annotations

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from planner.dispatch.models import LiveDay
from planner.scenarios.models import Scenario


@require_safe
@never_cache
def board(request: HttpRequest, pk: int) -> HttpResponse:
    day = get_object_or_404(LiveDay.objects.visible_to(request.user).without_state(), pk=pk)
    return render(request, "pages/day.html", {"day": day})


@require_safe
@never_cache
def days(request: HttpRequest, pk: int) -> HttpResponse:
    """It is blank for a scenario that has neither rides nor days."""
    scenario = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
    listed = list(LiveDay.objects.visible_to(request.user).filter(scenario=scenario).without_state())
    context = {
        "days": listed,
        "running": sum(not day.ended_at for day in listed),
        "has_rides": scenario.has_rides(),
    }
    return render(request, "parts/days.html", context)
