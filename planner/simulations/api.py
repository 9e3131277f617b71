"""The API views of comparisons and their results."""

from __future__ import annotations

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from planner.api.fields import ScenarioFilterSerializer
from planner.api.paging import Paging, paged
from planner.api.views import View, attachment, validated
from planner.scenarios.models import Scenario
from planner.simulations import course
from planner.simulations.design import Design
from planner.simulations.models import Comparison
from planner.simulations.results import results
from planner.simulations.serializers import ComparisonSerializer, OptionsSerializer
from planner.simulations.spreadsheet import days_to_csv, results_to_csv


def _comparison(request: Request, pk: int) -> Comparison:
    return get_object_or_404(Comparison.objects.visible_to(request.user).with_state(), pk=pk)


def _download(comparison: Comparison, text: str, ending: str) -> HttpResponse:
    headers = attachment(comparison.scenario.name, f"comparison-{comparison.pk}{ending}")
    return HttpResponse(text, content_type="text/csv; charset=utf-8", headers=headers)


class Start(View):
    def post(self, request: Request, pk: int) -> Response:
        scenario = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
        options = validated(OptionsSerializer, request.data)
        roads = options.pop("roads")
        comparison = course.start(scenario, Design(**options), roads=roads)
        return Response(ComparisonSerializer(_comparison(request, comparison.pk)).data, status=201)


class Comparisons(View):
    def get(self, request: Request) -> Response:
        wanted = validated(ScenarioFilterSerializer, request.query_params)
        found = Comparison.objects.visible_to(request.user).with_state().filter(**wanted)
        return paged(found, ComparisonSerializer, request)


class OneComparison(View):
    def get(self, request: Request, pk: int) -> Response:
        return Response(ComparisonSerializer(_comparison(request, pk)).data)

    def delete(self, request: Request, pk: int) -> Response:
        course.delete(_comparison(request, pk).pk)
        return Response(status=204)


class Stop(View):
    def post(self, request: Request, pk: int) -> Response:
        course.stop(_comparison(request, pk).pk)
        return Response(ComparisonSerializer(_comparison(request, pk)).data)


class Results(View):
    def get(self, request: Request, pk: int) -> Response:
        comparison = _comparison(request, pk)
        return Response(results(comparison.design, comparison.day_figures()))


class ResultsSpreadsheet(View):
    def get(self, request: Request, pk: int) -> HttpResponse:
        comparison = _comparison(request, pk)
        return _download(comparison, results_to_csv(results(comparison.design, comparison.day_figures())), ".csv")


class Days(View):
    def get(self, request: Request, pk: int) -> Response:
        paging, days = Paging(), _comparison(request, pk).days.values_list("figures", flat=True)
        return paging.get_paginated_response(paging.page_of(days, request))


class DaysSpreadsheet(View):
    def get(self, request: Request, pk: int) -> HttpResponse:
        comparison = _comparison(request, pk)
        return _download(comparison, days_to_csv(comparison.day_figures()), "-days.csv")
