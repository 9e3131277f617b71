"""The API views of runs and plans."""

from __future__ import annotations

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from planner.api.paging import Paging
from planner.api.views import View, attachment, validated
from planner.runs import queue
from planner.runs.details import plan_details
from planner.runs.models import Run, Worker
from planner.runs.planned import plan_file
from planner.runs.serializers import OptionsSerializer, RunFilterSerializer, RunSerializer
from planner.scenarios.models import Scenario
from solver.solving import kernels_ready


def _run(request: Request, pk: int) -> Run:
    return get_object_or_404(Run.objects.visible_to(request.user).without_plan(), pk=pk)


def _run_with_plan(request: Request, pk: int) -> Run:
    run = get_object_or_404(Run.objects.visible_to(request.user).select_related("scenario"), pk=pk)
    if not run.plan:
        raise NotFound("This run has no plan." if run.finished_at else "This run has no plan yet.")
    return run


class ServerStatus(View):
    def get(self, request: Request) -> Response:
        compiled = list(Worker.objects.alive().values_list("kernels_ready", flat=True))
        ready = any(compiled) if compiled else kernels_ready()
        return Response({"kernels": "ready" if ready else "compiling", "worker_alive": bool(compiled)})


class Solve(View):
    def post(self, request: Request, pk: int) -> Response:
        scenario = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
        options = dict(validated(OptionsSerializer, request.data))
        roads = options.pop("roads")
        run = queue.start(scenario, options, roads=roads)
        return Response(RunSerializer(run).data, status=201)


class Runs(View):
    def get(self, request: Request) -> Response:
        wanted = validated(RunFilterSerializer, request.query_params)
        runs = Run.objects.visible_to(request.user).without_plan().filter(**wanted)
        paging = Paging()
        return paging.get_paginated_response(RunSerializer(paging.page_of(runs, request), many=True).data)


class OneRun(View):
    def get(self, request: Request, pk: int) -> Response:
        return Response(RunSerializer(_run(request, pk)).data)

    def delete(self, request: Request, pk: int) -> Response:
        _run(request, pk).delete()
        return Response(status=204)


class Stop(View):
    def post(self, request: Request, pk: int) -> Response:
        queue.stop(_run(request, pk).pk)
        return Response(RunSerializer(_run(request, pk)).data)


class PlanFile(View):
    def get(self, request: Request, pk: int) -> HttpResponse:
        run = _run_with_plan(request, pk)
        headers = attachment(run.scenario.name, f"plan-{run.pk}.json")
        return HttpResponse(plan_file(run), content_type="application/json", headers=headers)


class PlanDetails(View):
    def get(self, request: Request, pk: int) -> Response:
        return Response(plan_details(_run_with_plan(request, pk)))
