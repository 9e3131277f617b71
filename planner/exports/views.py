"""The page of the drivers' sheets."""

from __future__ import annotations

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from planner.exports.schedules import only_route, schedule_of
from planner.runs.shown import run_with_plan
from solver.exports.sheet_style import STYLE
from solver.exports.sheets import sheets_markup, sheets_title


@require_safe
@never_cache
def sheets(request: HttpRequest, pk: int) -> HttpResponse:
    run, number = run_with_plan(request.user, pk), request.GET.get("route", "")
    schedule = schedule_of(run)
    chosen = only_route(schedule, number)
    context = {
        "run": run,
        "duties": schedule.duties,
        "number": chosen.duties[0].number if number else None,
        "unserved": len(chosen.unserved),
        "title": sheets_title(chosen),
        "sheets": mark_safe(sheets_markup(chosen)),  # escaped as it was built
    }
    return render(request, "exports/sheets.html", context)


@require_safe
@never_cache
def sheet_style(request: HttpRequest) -> HttpResponse:
    """The style that a downloaded sheet embeds, which a page under a strict policy may not."""
    return HttpResponse(STYLE, content_type="text/css; charset=utf-8")
