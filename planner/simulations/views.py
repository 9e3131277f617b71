"""The screens of comparisons, and the button that leads to them."""

from __future__ import annotations

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from planner.scenarios.models import Scenario
from planner.simulations import serializers
from planner.simulations.design import Design
from planner.simulations.models import Comparison

COMPARISONS_A_PAGE = 10


def _scenario(request: HttpRequest, pk: int) -> Scenario:
    return get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)


@require_safe
@never_cache
def button(request: HttpRequest, pk: int) -> HttpResponse:
    """It asks for itself again when the tables change, as they may come to hold rides."""
    scenario = _scenario(request, pk)
    context = {"scenario": scenario, "asked": True, "offered": scenario.has_rides() or scenario.comparisons.exists()}
    return render(request, "parts/scenario_simulations.html", context)


@require_safe
@never_cache
def comparisons(request: HttpRequest, pk: int) -> HttpResponse:
    scenario = _scenario(request, pk)
    listed = Comparison.objects.visible_to(request.user).filter(scenario=scenario).select_related("scenario")
    context = {
        "scenario": scenario,
        "page": Paginator(listed, COMPARISONS_A_PAGE).get_page(request.GET.get("page")),
        "has_rides": scenario.has_rides(),
        "rides": scenario.requests.count(),
        "booked": scenario.requests.filter(booked_at__isnull=False).count(),
        "defaults": Design(),
        "most": {
            "rows": serializers.MOST_ROWS,
            "seeds": serializers.MOST_SEEDS,
            "seconds": serializers.MOST_SECONDS,
            "lead": serializers.MOST_LEAD_MIN,
        },
    }
    return render(request, "pages/comparisons.html", context)


@require_safe
@never_cache
def comparison(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Comparison.objects.visible_to(request.user).select_related("scenario"), pk=pk)
    return render(request, "pages/comparison.html", {"comparison": found})
