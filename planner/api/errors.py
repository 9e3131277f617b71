"""Every failure of an API call, as JSON that a person can read."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence

import psycopg
from django.core.exceptions import SuspiciousOperation
from django.db import OperationalError
from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from solver._wording import counted
from solver.errors import Fault, InputError

logger = logging.getLogger(__name__)

_FAULT_FIELDS = ("file", "row", "column", "table", "id", "message", "remedy")
_NOT_FOUND = "There is no such thing, or it is not yours."


class Missing(Http404):
    """Something that the visitor may see lacks this part. A page is "not found", and the API gives the message."""


def error_response(error: Exception, context: dict[str, object]) -> Response:
    """The answer to any exception that a view raises."""
    if isinstance(error, InputError):
        return _bad_input(error.faults)
    if isinstance(error, exceptions.ValidationError):
        return _bad_input(list(_field_faults(error.detail)))
    if isinstance(error, exceptions.ParseError | SuspiciousOperation):
        return _bad_input([Fault(message=f"The request could not be read: {error}")])
    if isinstance(error, Http404):
        error = exceptions.NotFound(str(error) if isinstance(error, Missing) else _NOT_FOUND)
    if response := exception_handler(error, context):
        return response
    if _met_another_writer(error):
        return Response({"detail": "The database is busy. Nothing was changed; try again in a moment."}, status=503)
    if isinstance(error, OperationalError) and isinstance(error.__cause__, psycopg.OperationalError):
        logger.warning("An API call lost the database: %s", error)
        detail = "The database is out of reach. Try again in a moment, and look first whether a change was stored."
        return Response({"detail": detail}, status=503)
    logger.error("An API call failed.", exc_info=error)
    return Response({"detail": "Voltplan ran into a fault of its own. The server's log has the details."}, status=500)


def describe_fault(fault: Fault) -> dict[str, object]:
    """A fault as JSON."""
    return {name: _encodable(getattr(fault, name)) for name in _FAULT_FIELDS} | {"text": _encodable(str(fault))}


def _met_another_writer(error: Exception) -> bool:
    """SQLite has one writer at a time. PostgreSQL lets them race, and undoes the transaction of the one that loses."""
    lost = psycopg.errors.DeadlockDetected | psycopg.errors.ForeignKeyViolation
    return isinstance(error.__cause__, lost) or (isinstance(error, OperationalError) and "locked" in str(error))


def _bad_input(faults: Sequence[Fault]) -> Response:
    detail = f"The input has {counted(len(faults), 'fault')}. Nothing was changed."
    return Response({"detail": detail, "faults": [describe_fault(fault) for fault in faults]}, status=400)


def _encodable(value: object) -> object:
    """A fault may quote its input, which may hold half of a surrogate pair (no UTF-8) or a NUL (no database)."""
    return value.encode(errors="replace").decode().replace("\0", "?") if isinstance(value, str) else value


def _field_faults(detail: object, field: str = "") -> Iterator[Fault]:
    """A serializer's nested messages, each under the innermost name above it."""
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _field_faults(inner, key if isinstance(key, str) and key != "non_field_errors" else field)
    elif isinstance(detail, list):
        for inner in detail:
            yield from _field_faults(inner, field)
    else:
        yield Fault(message=str(detail), column=field)
