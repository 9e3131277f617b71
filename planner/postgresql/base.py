"""Stores each JSONField as `json`, which is text, as on SQLite.

Django's choice, `jsonb`, sorts keys and rewrites numbers. But the order of a table's columns and of a vehicle's
capacities is the user's, and a search that is given them in another order may find another plan.
"""

from __future__ import annotations

import json
from typing import Any

from django.db.backends.postgresql import base, operations
from psycopg.types.string import TextLoader


class DatabaseOperations(operations.DatabaseOperations):
    compiler_module = "planner.postgresql.compiler"

    def adapt_json_value(self, value: object, encoder: type[json.JSONEncoder] | None) -> str:
        """A literal with no type, which PostgreSQL takes as `json` to store and as `jsonb` to compare."""
        return json.dumps(value, cls=encoder)


class DatabaseWrapper(base.DatabaseWrapper):
    data_types = base.DatabaseWrapper.data_types | {"JSONField": "json"}
    ops_class = DatabaseOperations

    def get_connection_params(self) -> dict[str, Any]:
        params = super().get_connection_params()
        params["context"].register_loader("json", TextLoader)  # the field does the decoding
        return params
