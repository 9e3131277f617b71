"""The API views of studies and their reports."""

from __future__ import annotations

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from planner.api.fields import ScenarioFilterSerializer
from planner.api.paging import paged
from planner.api.views import View, attachment, validated
from planner.roads.distances import describe_distances
from planner.scenarios.models import Scenario
from planner.siting import course
from planner.siting.models import Part, Snapshot, Study
from planner.siting.serializers import OptionsSerializer, StudySerializer
from solver.formats import problem_from_tables
from solver.siting.options import StudyOptions
from solver.siting.spreadsheet import study_to_csv


def _study(request: Request, pk: int) -> Study:
    return get_object_or_404(Study.objects.readable_by(request.user).with_state(), pk=pk)


def _own_study(request: Request, pk: int) -> Study:
    """A guest may read a joint study, but only its host may end it."""
    return get_object_or_404(Study.objects.visible_to(request.user).defer("report"), pk=pk)


def _study_with_report(request: Request, pk: int) -> Study:
    study = get_object_or_404(Study.objects.readable_by(request.user).select_related("scenario"), pk=pk)
    if study.report is None:
        raise NotFound("This study has no report." if study.state.finished_at else "This study has no report yet.")
    return study


class Start(View):
    def post(self, request: Request, pk: int) -> Response:
        scenario = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
        options = validated(OptionsSerializer, request.data)
        roads = options.pop("roads")
        study = course.start(scenario, StudyOptions(**options), roads=roads)
        return Response(StudySerializer(_study(request, study.pk)).data, status=201)


class Studies(View):
    def get(self, request: Request) -> Response:
        wanted = validated(ScenarioFilterSerializer, request.query_params)
        studies = Study.objects.readable_by(request.user).with_state().filter(**wanted)
        return paged(studies, StudySerializer, request)


class OneStudy(View):
    def get(self, request: Request, pk: int) -> Response:
        study = _study(request, pk)
        if study.distances is None:  # it is older than that field
            problem = problem_from_tables(get_object_or_404(Snapshot.objects.only("tables"), study=pk).tables)
            study.distances = describe_distances(problem, by_road=study.roads)
        return Response(StudySerializer(study).data)

    def delete(self, request: Request, pk: int) -> Response:
        study = _own_study(request, pk)
        with course.locked(study.pk):
            study.delete()
        return Response(status=204)


class Stop(View):
    def post(self, request: Request, pk: int) -> Response:
        course.stop(_own_study(request, pk).pk)
        return Response(StudySerializer(_study(request, pk)).data)


class Report(View):
    def get(self, request: Request, pk: int) -> Response:
        study = _study_with_report(request, pk)
        own = Part.objects.visible_to(request.user).filter(study=study).first() if study.is_joint else None
        return Response({**(study.report or {}), "depots": own.depots} if own else study.report)


class Spreadsheet(View):
    def get(self, request: Request, pk: int) -> HttpResponse:
        study = _study_with_report(request, pk)
        headers = attachment(study.scenario.name, f"study-{study.pk}.csv")
        return HttpResponse(study_to_csv(study.report), content_type="text/csv; charset=utf-8", headers=headers)
