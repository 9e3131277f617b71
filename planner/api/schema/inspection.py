"""What the schema says of any view, also of one that has no extension."""

from __future__ import annotations

import inspect
import re
from http import HTTPStatus
from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import Direction
from rest_framework.permissions import SAFE_METHODS

from planner.api.schema.shapes import BAD_INPUT, ERROR, OBJECT, Shape

_TAGS = {"accounts": "teams", "api": "schema"}


def _error(description: str, shape: Shape = ERROR) -> Shape:
    return {"description": description, "content": {"application/json": {"schema": shape}}}


def _app(thing: object) -> str:
    return type(thing).__module__.removeprefix("planner.").partition(".")[0]


class Inspector(AutoSchema):
    """The handler's docstring is the summary, the app is the tag, and bodies are JSON objects."""

    def get_tags(self) -> list[str]:
        return [_TAGS.get(_app(self.view), _app(self.view))]

    def get_operation_id(self) -> str:
        """From the method and the path, since those never change: `get_runs_id_plan`."""
        return "_".join([self.method.lower(), *re.findall(r"\w+", self.path.removeprefix(self.path_prefix))])

    def get_summary(self) -> str:
        return self._docstring().partition("\n")[0].removesuffix(".")

    def get_description(self) -> str:  # type: ignore[override]
        return self._docstring().partition("\n")[2].strip()

    def get_serializer_name(self, serializer: object, direction: Direction) -> str:
        """Several apps have a serializer of the same name."""
        return _app(serializer).title() + type(serializer).__name__

    def get_request_serializer(self) -> Any:  # noqa: ANN401
        return {"application/json": OpenApiTypes.OBJECT}

    def get_response_serializers(self) -> Any:  # noqa: ANN401
        return {204: None} if self.method == "DELETE" else {"2XX": OBJECT}

    def get_operation(self, *args: Any, **kwargs: Any) -> Shape | None:  # noqa: ANN401
        operation = super().get_operation(*args, **kwargs)
        if operation:
            for status, response in operation["responses"].items():
                usual = HTTPStatus(int(status)).phrase if status.isdigit() else "Success"
                response["description"] = response.get("description") or usual
            operation["responses"] = self._errors(operation) | operation["responses"]
        return operation

    def _docstring(self) -> str:
        return inspect.cleandoc(getattr(self.view, self.method.lower()).__doc__ or type(self.view).__doc__ or "")

    def _errors(self, operation: Shape) -> dict[str, Shape]:
        places = {parameter["in"] for parameter in operation.get("parameters", [])}
        errors = {"401": _error("Not signed in, or the token is not known"), "default": _error("Any other error")}
        if "requestBody" in operation or "query" in places:
            errors["400"] = _error("Bad input. Nothing was changed", BAD_INPUT)
        if self.method not in SAFE_METHODS:
            errors["403"] = _error("Not allowed for this caller, or the CSRF token is wrong")
        if "path" in places:
            errors["404"] = _error("No such thing, or not yours")
        return errors
