"""Reads a `json` column as `jsonb` inside a condition, since only that type has the operators that Django writes."""

from __future__ import annotations

from typing import Any

from django.db.backends.postgresql import compiler
from django.db.models import JSONField, Lookup
from django.db.models.expressions import BaseExpression, Col
from django.db.models.lookups import IsNull


class SQLCompiler(compiler.SQLCompiler):
    _is_comparing = False

    def compile(self, node: BaseExpression) -> tuple[str, Any]:
        outer = self._is_comparing
        if isinstance(node, Lookup):
            self._is_comparing = not isinstance(node, IsNull)
        try:
            sql, params = super().compile(node)
        finally:
            self._is_comparing = outer
        is_json = isinstance(node, Col) and isinstance(node.target, JSONField)
        return f"{sql}::jsonb" if outer and is_json else sql, params


class SQLUpdateCompiler(SQLCompiler, compiler.SQLUpdateCompiler):
    pass


class SQLDeleteCompiler(SQLCompiler, compiler.SQLDeleteCompiler):
    pass


SQLInsertCompiler = compiler.SQLInsertCompiler
SQLAggregateCompiler = compiler.SQLAggregateCompiler
