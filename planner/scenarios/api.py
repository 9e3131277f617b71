"""The API views of scenarios and their tables."""

from __future__ import annotations

import io
import zipfile
from dataclasses import asdict
from typing import Any, cast

from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework.request import Request
from rest_framework.response import Response

from planner.accounts.models import User
from planner.api.paging import Paging
from planner.api.views import View, validated
from planner.scenarios import editing, examples, importing, previews, serializers, storage, tables
from planner.scenarios.models import Scenario
from planner.scenarios.places import places
from solver.formats import COLUMNS, Choices, blank_template


def _scenario(request: Request, pk: int) -> Scenario:
    return get_object_or_404(Scenario.objects.visible_to(request.user), pk=pk)


def _scenario_with_table(request: Request, pk: int, table: str) -> Scenario:
    if table not in COLUMNS:
        raise Http404
    return _scenario(request, pk)


def _guidance(request: Request, given: dict[str, Any]) -> importing.Guidance:
    return importing.Guidance(
        choices=Choices(tables=given["tables"], columns=given["columns"], answers=given["answers"]),
        rows=given["rows"],
        earlier=_scenario(request, given["from_scenario"]) if "from_scenario" in given else None,
    )


def _upload(request: Request) -> tuple[dict[str, bytes], importing.Guidance]:
    given = validated(serializers.UploadSerializer, request.data)
    return importing.contents(given["files"]), _guidance(request, given)


def _described(scenario: Scenario, status: int = 200) -> Response:
    for body in serializers.describe_scenarios([scenario]):
        return Response(body, status=status)
    raise Http404


def table_page(request: Request, scenario: Scenario, table: str) -> Response:
    """The rows of one table that the query asks for."""
    search = validated(serializers.SearchSerializer, request.query_params)["search"]
    paging = Paging()
    with storage.locked(scenario):
        if table == "travel":
            legs = paging.page_of(tables.matching_legs(scenario, search), request)
            rows = page = tables.travel_rows(scenario, [leg.pk for leg in legs])
        else:
            rows = tables.all_rows(scenario, table)
            page = paging.page_of(tables.matching(rows, search), request)
    return Response(paging.get_paginated_response(page).data | tables.heading(scenario, table, rows))


class Examples(View):
    def get(self, request: Request) -> Response:
        return Response([asdict(example) for example in examples.all_examples()])


class Template(View):
    def get(self, request: Request) -> FileResponse:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, text in blank_template().items():
                archive.writestr(name, text)
        packed.seek(0)
        return FileResponse(packed, as_attachment=True, filename="voltplan-template.zip")


class Scenarios(View):
    def get(self, request: Request) -> Response:
        paging = Paging()
        page = paging.page_of(Scenario.objects.visible_to(request.user), request)
        return paging.get_paginated_response(serializers.describe_scenarios(page))

    def post(self, request: Request) -> Response:
        given = validated(serializers.NewScenarioSerializer, request.data)
        if "example" in given:
            example = examples.find(given["example"])
            files, name = example.files(), given["name"] or example.title
        else:
            files, name = importing.contents(given["files"]), given["name"]
        scenario = importing.import_scenario(cast(User, request.user), files, name, _guidance(request, given))
        return _described(scenario, status=201)


class OneScenario(View):
    def get(self, request: Request, pk: int) -> Response:
        return _described(_scenario(request, pk))

    def patch(self, request: Request, pk: int) -> Response:
        scenario = Scenario.objects.filter(pk=_scenario(request, pk).pk)
        scenario.update(name=validated(serializers.NameSerializer, request.data)["name"], updated_at=timezone.now())
        return _described(_scenario(request, pk))

    def delete(self, request: Request, pk: int) -> Response:
        scenario = _scenario(request, pk)
        with storage.locked(scenario):
            scenario.delete()
        return Response(status=204)


class Uploads(View):
    def post(self, request: Request, pk: int) -> Response:
        scenario = _scenario(request, pk)
        importing.replace_tables(scenario, *_upload(request))
        return _described(scenario)


class Previews(View):
    def post(self, request: Request) -> Response:
        return Response(previews.preview(*_upload(request), stored={}))


class UploadPreviews(View):
    def post(self, request: Request, pk: int) -> Response:
        scenario = _scenario(request, pk)
        return Response(previews.preview(*_upload(request), stored=importing.stored_tables(scenario)))


class Copies(View):
    def post(self, request: Request, pk: int) -> Response:
        original = _scenario(request, pk)
        name = validated(serializers.NewNameSerializer, request.data)["name"]
        return _described(importing.copy_scenario(cast(User, request.user), original, name), status=201)


class Places(View):
    def get(self, request: Request, pk: int) -> Response:
        return Response(places(_scenario(request, pk)))


class Table(View):
    def get(self, request: Request, pk: int, table: str) -> Response:
        return table_page(request, _scenario_with_table(request, pk, table), table)

    def post(self, request: Request, pk: int, table: str) -> Response:
        scenario = _scenario_with_table(request, pk, table)
        cells = validated(serializers.CellsSerializer, request.data)["cells"]
        return Response(editing.add_row(scenario, table, cells), status=201)


class TableRow(View):
    def patch(self, request: Request, pk: int, table: str, key: str) -> Response:
        scenario = _scenario_with_table(request, pk, table)
        cells = validated(serializers.CellsSerializer, request.data)["cells"]
        return Response(editing.change_row(scenario, table, key, cells))

    def delete(self, request: Request, pk: int, table: str, key: str) -> Response:
        editing.delete_row(_scenario_with_table(request, pk, table), table, key)
        return Response(status=204)
