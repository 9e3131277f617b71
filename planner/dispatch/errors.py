"""The ways in which a sound call to a day can be turned down."""

from __future__ import annotations

from rest_framework.exceptions import APIException


class Conflict(APIException):
    """The day is no longer as the caller takes it to be."""

    status_code = 409


class KeyReused(APIException):
    status_code = 422
    default_detail = "This Idempotency-Key was used for another call. Nothing was changed. Give each call its own key."


class Unavailable(APIException):
    """Something that the call needs is down."""

    status_code = 503


class TryAgain(Unavailable):
    """It will pass by itself. `wait` becomes the Retry-After header."""

    wait = 1
