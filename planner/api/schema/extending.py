"""Gives a view its exact shapes from outside, so that it needs to know nothing of the schema."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from drf_spectacular.extensions import OpenApiViewExtension
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.views import APIView

from planner.api.paging import Paging
from planner.api.schema.shapes import FILE, WHOLE

Call = Callable[[Any], Any]

PAGING = (
    OpenApiParameter("page", WHOLE | {"minimum": 1}, description="From 1."),
    OpenApiParameter(
        "page_size",
        WHOLE | {"minimum": 1},
        description=f"By default {Paging.page_size}, at most {Paging.max_page_size}.",
    ),
)
OF_SCENARIO = (OpenApiParameter("scenario", int, description="Only those of this scenario."), *PAGING)


def describe(view: type[APIView], **calls: Call) -> None:
    """Register an extension of the view, with a `call` or a `download` for each method."""

    class Extension(OpenApiViewExtension):  # type: ignore[no-untyped-call]
        target_class = view

        def view_replacement(self) -> type[APIView]:
            twin = type(view.__name__, (view,), {"__module__": view.__module__, "__doc__": view.__doc__})
            return extend_schema_view(**calls)(twin)


def call(
    summary: str | None = None,
    answer: object = None,
    *,
    status: int = 200,
    body: object = None,
    form: object = None,
    parameters: Sequence[OpenApiParameter] = (),
    otherwise: dict[int, object] | None = None,
) -> Call:
    """`body` is JSON and `form` has files. No `answer` means 204, and no `summary` the docstring's."""
    bodies = {"application/json": body, "multipart/form-data": form}
    return extend_schema(
        summary=summary,
        request={media_type: shape for media_type, shape in bodies.items() if shape} or None,
        responses={status if answer else 204: answer} | (otherwise or {}),
        parameters=list(parameters),
    )


def download(summary: str, *media_types: str, parameters: Sequence[OpenApiParameter] = ()) -> Call:
    """A call whose answer is a file."""
    responses = {(200, media_type): FILE for media_type in media_types}
    return extend_schema(summary=summary, responses=responses, parameters=list(parameters))
