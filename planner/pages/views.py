"""The screens and their fragments."""

from __future__ import annotations

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from rest_framework.exceptions import APIException

from planner.pages.choices import METHOD_LABELS, policy_labels, portion_labels
from planner.runs import queue
from planner.runs.models import Phase, Run, Worker
from planner.runs.serializers import OptionsSerializer
from planner.scenarios.models import Scenario
from planner.sharing.models import Participant
from planner.siting.models import Study
from solver.errors import InputError

RUNS_A_PAGE = 10
_OF_STUDY = Coalesce("study", "part__study")


@require_safe
@never_cache
def scenarios(request: HttpRequest) -> HttpResponse:
    return render(request, "pages/scenarios.html")


@require_safe
@never_cache
def scenario(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
    context = {
        "scenario": found,
        "policies": policy_labels(found.charging),
        "methods": METHOD_LABELS,
        "has_roads": bool(settings.OSRM_URL) and found.on_globe,
        "guests": found.participants.joined(),
        "participations": found.participations.select_related("scenario"),
    }
    return render(request, "pages/scenario.html", context)


@require_POST
def solve(request: HttpRequest, pk: int) -> HttpResponse:
    """The Solve form as the browser sends it when it is pressed before the page's scripts have loaded."""
    found = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
    known = OptionsSerializer().fields
    given = {name: text for name, text in request.POST.items() if text and name in known}
    options = OptionsSerializer(data=given)
    try:
        if options.is_valid():
            chosen = dict(options.validated_data)
            roads = chosen.pop("roads")
            return redirect("pages:plan", queue.start(found, chosen, roads=roads).pk)
        reason = " ".join(f"{name}: {errors[0]}" for name, errors in options.errors.items())
    except (InputError, APIException) as error:
        reason = str(error)
    messages.error(request, f"No run was started. {reason}")
    return redirect("pages:scenario", found.pk)


@require_safe
@never_cache
def plan(request: HttpRequest, pk: int) -> HttpResponse:
    run = get_object_or_404(Run.objects.visible_to(request.user).without_plan().annotate(of_study=_OF_STUDY), pk=pk)
    return render(request, "pages/plan.html", {"run": run, "portions": portion_labels()})


@require_safe
@never_cache
def runs(request: HttpRequest, pk: int) -> HttpResponse:
    """A page of a scenario's runs, which asks for itself again while one of them is under way."""
    found = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
    listed = Run.objects.visible_to(request.user).filter(scenario=found).without_plan()
    listed = listed.annotate(of_study=_OF_STUDY, is_part=Q(part__isnull=False))
    page = Paginator(listed, RUNS_A_PAGE).get_page(request.GET.get("page"))
    under_way = any(run.phase != Phase.DONE for run in page)
    return render(request, "parts/runs.html", {"scenario": found, "page": page, "under_way": under_way})


@require_safe
@never_cache
def study(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Study.objects.readable_by(request.user).select_related("scenario").defer("report"), pk=pk)
    guest = Participant.objects.visible_to(request.user).filter(scenario=found.scenario).first()
    context = {"study": found, "guest": guest, "read_only": guest is not None}
    return render(request, "pages/study.html", context)


@require_safe
@never_cache
def studies(request: HttpRequest, pk: int) -> HttpResponse:
    """A page of a scenario's studies, as `runs` is of its runs. It is blank where there is nothing to study."""
    found = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
    listed = Study.objects.visible_to(request.user).filter(scenario=found).with_state()
    page = Paginator(listed, RUNS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "scenario": found,
        "page": page,
        "under_way": any(one.state.phase != Phase.DONE for one in page),
        "has_candidates": found.sites.filter(candidates__0__isnull=False).exists(),
    }
    return render(request, "parts/studies.html", context)


@require_safe
@never_cache
def banner(request: HttpRequest) -> HttpResponse:
    """Why solving has to wait, if it has. What is `shown` already is not sent again, lest it be read aloud again."""
    ready = list(Worker.objects.alive().values_list("kernels_ready", flat=True))
    state = "ready" if any(ready) else "compiling" if ready else "no-worker"
    # With the kernels for deliveries at hand, a run of rides or of a published method can still be compiling.
    if state == "ready" and Run.objects.visible_to(request.user).filter(phase=Phase.COMPILING).exists():
        state = "compiling-run"
    if request.GET.get("shown") == state:
        return HttpResponse(status=204)
    return render(request, "parts/banner.html", {"state": state})
