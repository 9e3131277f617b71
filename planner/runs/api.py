"""The API views of runs and plans."""

from __future__ import annotations

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from planner.api.fields import ScenarioFilterSerializer
from planner.api.paging import Paging, paged
from planner.api.views import View, attachment, validated
from planner.runs import moves, queue
from planner.runs.details import plan_details
from planner.runs.differences import differences
from planner.runs.figures import key_figures
from planner.runs.models import ACTIVE, Run, Worker
from planner.runs.planned import plan_file, plan_problem, run_plan
from planner.runs.replans import Start, chosen_policy
from planner.runs.serializers import (
    MoveSerializer,
    OptionsSerializer,
    OtherRunSerializer,
    ReplanSerializer,
    RunSerializer,
)
from planner.runs.shown import run_with_plan, visible_plan
from planner.scenarios.models import Scenario
from solver.check import check
from solver.errors import Fault, InputError
from solver.solving import kernels_ready


def _run(request: Request, pk: int) -> Run:
    return get_object_or_404(Run.objects.visible_to(request.user).without_plan(), pk=pk)


def _ended_run(request: Request, pk: int) -> Run:
    """Routes are named by their indices, which change for as long as the search goes on."""
    run = run_with_plan(request.user, pk)
    if run.status in ACTIVE:
        raise InputError([Fault(message="The run is still under way.", remedy="Stop it, or wait until it ends.")])
    return run


class ServerStatus(View):
    def get(self, request: Request) -> Response:
        compiled = list(Worker.objects.alive().values_list("kernels_ready", flat=True))
        ready = any(compiled) if compiled else kernels_ready()
        return Response({"kernels": "ready" if ready else "compiling", "worker_alive": bool(compiled)})


class Solve(View):
    def post(self, request: Request, pk: int) -> Response:
        scenario = get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)
        options = validated(OptionsSerializer, request.data)
        roads = options.pop("roads")
        run = queue.start(scenario, options, roads=roads)
        return Response(RunSerializer(run).data, status=201)


class Runs(View):
    def get(self, request: Request) -> Response:
        wanted = validated(ScenarioFilterSerializer, request.query_params)
        runs = Run.objects.visible_to(request.user).without_plan().filter(**wanted)
        return paged(runs, RunSerializer, request)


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
        run = run_with_plan(request.user, pk)
        headers = attachment(run.scenario.name, f"plan-{run.pk}.json")
        return HttpResponse(plan_file(run), content_type="application/json", headers=headers)


class PlanDetails(View):
    def get(self, request: Request, pk: int) -> Response:
        return Response(plan_details(visible_plan(request.user, pk)))


class Differences(View):
    def get(self, request: Request, pk: int) -> Response:
        """Compare a run with the one that `with` names."""
        second = visible_plan(request.user, pk)
        first = visible_plan(request.user, validated(OtherRunSerializer, request.query_params)["with"])
        found, paging = differences(first, second), Paging()
        requests = paging.get_paginated_response(paging.page_of(found["requests"], request)).data
        return Response(found | {"requests": requests})


class Moves(View):
    def post(self, request: Request, pk: int) -> Response:
        """Try a request on another vehicle, or keep that as a new run."""
        run = _ended_run(request, pk)
        asked, plan = validated(MoveSerializer, request.data), run_plan(run)
        keeps = asked.pop("keep")
        move = moves.try_move(run, plan, **asked)
        answer = {"ok": move.plan is not None, "rules": move.rules, "reason": move.reason, "figures": None, "run": None}
        if move.plan is None:
            return Response(answer | {"detail": move.reason}, status=409) if keeps else Response(answer)
        if keeps:
            kept = moves.keep(run, plan, move.plan, asked["locked"])
            return Response(answer | {"figures": kept.figures, "run": RunSerializer(kept).data}, status=201)
        problem = plan_problem(run, move.plan)
        return Response(answer | {"figures": key_figures(problem, move.plan, check(problem, move.plan))})


class Replan(View):
    def post(self, request: Request, pk: int) -> Response:
        """Plan again from a run, on its scenario as it is now."""
        earlier = _ended_run(request, pk)
        options = validated(ReplanSerializer, request.data)
        start = Start.of(earlier, options.pop("locked"), freely=options.pop("freely"))
        options["charging"] = options["charging"] or chosen_policy(earlier)
        # The distances stay those of the earlier run: roads never give way to straight lines unasked.
        roads = options.pop("roads")
        run = queue.start(earlier.scenario, options, roads=earlier.roads if roads is None else roads, earlier=start)
        return Response(RunSerializer(run).data, status=201)
