"""The API views of live days."""

from __future__ import annotations

from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from planner.api.fields import ScenarioFilterSerializer
from planner.api.paging import paged
from planner.api.views import View, attachment, validated
from planner.dispatch import bookings, course, events, kernels, store
from planner.dispatch.details import day_details
from planner.dispatch.models import LiveDay
from planner.dispatch.receipts import HEADER, Call
from planner.dispatch.serializers import (
    BookingSerializer,
    ClockSerializer,
    DaySerializer,
    RequestSerializer,
    StartSerializer,
)
from planner.runs.models import Run
from solver.formats import plan_to_dict


def _day(request: Request, pk: int) -> LiveDay:
    return get_object_or_404(LiveDay.objects.visible_to(request.user).without_state(), pk=pk)


class Start(View):
    def post(self, request: Request, pk: int) -> Response:
        run = get_object_or_404(Run.objects.visible_to(request.user), pk=pk)
        return Response(DaySerializer(course.start(run, validated(StartSerializer, request.data))).data, status=201)


class Days(View):
    def get(self, request: Request) -> Response:
        wanted = validated(ScenarioFilterSerializer, request.query_params)
        return paged(LiveDay.objects.visible_to(request.user).without_state().filter(**wanted), DaySerializer, request)


class OneDay(View):
    def get(self, request: Request, pk: int) -> Response:
        row = _day(request, pk)
        if not row.ended_at:
            kernels.begin()  # somebody has the board open, and may be rung
        return Response(DaySerializer(row).data)

    def delete(self, request: Request, pk: int) -> Response:
        _day(request, pk).delete()
        return Response(status=204)


class Details(View):
    def get(self, request: Request, pk: int) -> Response:
        return Response(day_details(*store.present(_day(request, pk).pk)))


class Clock(View):
    def patch(self, request: Request, pk: int) -> Response:
        course.set_clock(_day(request, pk).pk, validated(ClockSerializer, request.data))
        return Response(DaySerializer(_day(request, pk)).data)


class Offers(View):
    def post(self, request: Request, pk: int) -> Response:
        return Response(bookings.offer(_day(request, pk).pk, validated(RequestSerializer, request.data)))


class Bookings(View):
    def post(self, request: Request, pk: int) -> Response:
        row, fields = _day(request, pk), validated(BookingSerializer, request.data)
        status, body = bookings.book(row.pk, fields, Call.of(request.headers.get(HEADER, ""), "bookings", fields))
        return Response(body, status=status)


class Events(View):
    def post(self, request: Request, pk: int) -> Response:
        row, fields = _day(request, pk), events.read(request.data)
        status, body = events.report(row.pk, fields, Call.of(request.headers.get(HEADER, ""), "events", fields))
        return Response(body, status=status)


class End(View):
    def post(self, request: Request, pk: int) -> Response:
        course.end(_day(request, pk).pk)
        return Response(DaySerializer(_day(request, pk)).data)


class PlanFile(View):
    def get(self, request: Request, pk: int) -> JsonResponse:
        row, day = store.present(_day(request, pk).pk)
        return JsonResponse(plan_to_dict(day.plan()), headers=attachment(row.scenario.name, f"day-{row.pk}.json"))
