"""What the serializers of several apps are made of."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, ClassVar

from rest_framework import serializers


class Number(serializers.FloatField):
    """A finite one: NaN would pass every comparison with a limit."""

    def to_internal_value(self, data: float | str) -> float:
        if isinstance(data, bool) or not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


def row_id(**options: Any) -> serializers.IntegerField:  # noqa: ANN401
    """A primary key, within what the database can look up."""
    return serializers.IntegerField(min_value=1, max_value=2**63 - 1, **options)


class Strict(serializers.Serializer[dict[str, Any]]):
    noun: ClassVar[str] = "field"

    def to_internal_value(self, data: object) -> dict[str, Any]:
        """A misspelt name must not quietly leave its default in force."""
        if isinstance(data, Mapping) and (unknown := sorted(set(data) - set(self.fields))):
            message = f"There is no such {self.noun}. Choose from {', '.join(self.fields)}."
            raise serializers.ValidationError({name: [message] for name in unknown})
        return dict(super().to_internal_value(data))


class ScenarioFilterSerializer(serializers.Serializer[dict[str, int]]):
    """The query of a list of things that belong to scenarios."""

    scenario = row_id(required=False)
