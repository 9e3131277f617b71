"""Reading a JSON body."""

from __future__ import annotations

from typing import Any

from rest_framework import parsers
from rest_framework.exceptions import ParseError


class JSONParser(parsers.JSONParser):
    """Brackets without end are a fault of the caller's, and not of the server's."""

    def parse(self, *args: Any, **kwargs: Any) -> Any:  # noqa: ANN401
        try:
            return super().parse(*args, **kwargs)
        except RecursionError:
            raise ParseError("The JSON is nested too deeply.") from None
