"""The screen that compares two runs."""

from __future__ import annotations

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from planner.runs.models import Run

MOST_CHOICES = 50
"""Of this scenario's runs, and as many again of other scenarios, such as its copies."""


@require_safe
@never_cache
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    """The run on the right, and on the left the one that `with` names or else the likeliest."""
    visible = Run.objects.visible_to(request.user).without_plan()
    run = get_object_or_404(visible, pk=pk)
    planned = visible.exclude(pk=pk).filter(plan_version__gt=0)
    own = planned.filter(scenario=run.scenario_id)
    if asked := request.GET.get("with"):
        is_id = asked.isascii() and asked.isdigit() and len(asked) < 19
        other: Run | None = get_object_or_404(visible, Q(pk=asked) if is_id else Q(pk__in=[]))
    else:
        parent = planned.filter(pk=run.origin["run"]).first() if run.origin else None
        # The address names both, so that it shows the same when there are more runs.
        if other := parent or own.filter(pk__lt=pk).first() or own.last():
            return redirect(f"{reverse('runs:compare', args=[pk])}?with={other.pk}")
    choices = [*own[:MOST_CHOICES], *planned.exclude(scenario=run.scenario_id)[:MOST_CHOICES]]
    if other and other not in choices:
        choices.append(other)
    choices.sort(key=lambda choice: (choice.scenario_id != run.scenario_id, -choice.scenario_id))
    context = {"run": run, "other": other, "sides": [other, run], "choices": choices}
    return render(request, "pages/compare.html", context)
