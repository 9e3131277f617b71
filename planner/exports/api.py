"""The API views that give plans and scenarios as files."""

from __future__ import annotations

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from planner.api.views import View, attachment
from planner.exports.schedules import only_route, schedule_of
from planner.runs.shown import run_with_plan
from planner.scenarios.importing import stored_tables
from planner.scenarios.models import Scenario
from solver.exports.files import PLAN_WRITERS, SCENARIO_WRITERS
from solver.exports.sheets import sheets_file

MEDIA_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".geojson": "application/geo+json",
    ".html": "text/html; charset=utf-8",
    ".zip": "application/zip",
}


def _download(content: bytes, scenario_name: str, stem: str, suffix: str) -> HttpResponse:
    return HttpResponse(content, content_type=MEDIA_TYPES[suffix], headers=attachment(scenario_name, stem + suffix))


class Download(View):
    """Answers whatever a client's Accept header asks for, which is likely the file's own type and not JSON."""

    suffix_of_file = ""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> tuple[BaseRenderer, str]:
        return super().perform_content_negotiation(request, force=True)


class PlanExport(Download):
    def get(self, request: Request, pk: int) -> HttpResponse:
        run, suffix = run_with_plan(request.user, pk), self.suffix_of_file
        schedule = schedule_of(run, drawn=suffix == ".geojson")
        return _download(PLAN_WRITERS[suffix](schedule), run.scenario.name, f"plan-{run.pk}", suffix)


class Sheets(Download):
    def get(self, request: Request, pk: int) -> HttpResponse:
        run, number = run_with_plan(request.user, pk), request.query_params.get("route", "")
        chosen = only_route(schedule_of(run), number)
        stem = f"plan-{run.pk}-route-{chosen.duties[0].number}" if number else f"plan-{run.pk}-sheets"
        return _download(sheets_file(chosen), run.scenario.name, stem, ".html")


class ScenarioExport(Download):
    def get(self, request: Request, pk: int) -> HttpResponse:
        scenario = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
        tables = stored_tables(scenario)
        return _download(SCENARIO_WRITERS[self.suffix_of_file](tables), scenario.name, "tables", self.suffix_of_file)
