"""The base of every API view, and the answer to a route that does not exist."""

from __future__ import annotations

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.csrf import csrf_exempt
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from planner.api.paging import Paging


class View(APIView):
    """Keeps answers out of caches, and pages bare lists."""

    @property
    def default_response_headers(self) -> dict[str, str]:
        return super().default_response_headers | {"Cache-Control": "no-store"}

    def finalize_response(self, request: Request, response: Response, *args: object, **kwargs: object) -> Response:
        if request.method == "GET" and isinstance(response, Response) and isinstance(response.data, list):
            response = self._paged_if_asked(request, response)
        return super().finalize_response(request, response, *args, **kwargs)

    def _paged_if_asked(self, request: Request, whole: Response) -> Response:
        """A route that was released as a bare list stays one for the callers who ask for no page."""
        paging = Paging()
        if not paging.is_asked_for(request):
            return whole
        try:
            return paging.get_paginated_response(paging.page_of(whole.data, request))
        except NotFound as error:
            return self.handle_exception(error)


def validated(serializer: type[Serializer[Any]], data: object) -> dict[str, Any]:
    """The fields of a body or a query. If any is bad, the call ends with all their faults."""
    reading = serializer(data=data)
    reading.is_valid(raise_exception=True)
    return dict(reading.validated_data)


def attachment(scenario_name: str, ending: str) -> dict[str, str | None]:
    """The header of a download. Only ASCII letters, digits, hyphens and underscores of the name reach it."""
    name = f"{slugify(scenario_name)[:60] or 'scenario'}-{ending}"
    return {"Content-Disposition": content_disposition_header(as_attachment=True, filename=name)}


@csrf_exempt
@login_not_required
def no_such_route(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"detail": "There is no such route. Routes begin with /api/v1/ and end with a /."}, status=404)
