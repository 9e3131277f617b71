"""A short way to write JSON Schema, for the answers that no serializer makes, and the shapes that all apps share."""

from __future__ import annotations

from typing import Any

Shape = dict[str, Any]

COMPONENTS: dict[str, Shape] = {}

TEXT: Shape = {"type": "string"}
WHOLE: Shape = {"type": "integer"}
NUMBER: Shape = {"type": "number"}
FLAG: Shape = {"type": "boolean"}
MOMENT: Shape = {"type": "string", "format": "date-time"}
FILE: Shape = {"type": "string", "format": "binary"}
OBJECT: Shape = {"type": "object", "additionalProperties": True}


def record(**fields: Shape) -> Shape:
    """An object that always has these fields. Later versions may add others."""
    return {"type": "object", "properties": fields, "required": list(fields)}


def named(name: str, shape: Shape) -> Shape:
    """A reference to the shape, which generated clients make a class of."""
    COMPONENTS[name] = shape
    return {"$ref": f"#/components/schemas/{name}"}


def each(shape: Shape, names: str) -> dict[str, Shape]:
    """Fields of one shape, from their names with spaces between."""
    return dict.fromkeys(names.split(), shape)


def maybe(shape: Shape) -> Shape:
    return {"oneOf": [shape, {"type": "null"}]}


def many(shape: Shape) -> Shape:
    return {"type": "array", "items": shape}


def by_name(shape: Shape) -> Shape:
    return {"type": "object", "additionalProperties": shape}


def choice(*values: str) -> Shape:
    return TEXT | {"enum": list(values)}


def page(shape: Shape, **more: Shape) -> Shape:
    return record(count=WHOLE, next=maybe(TEXT), previous=maybe(TEXT), results=many(shape), **more)


FAULT = named("Fault", record(row=maybe(WHOLE), **each(TEXT, "file column table id message remedy text")))
ERROR = named("Error", record(detail=TEXT))
BAD_INPUT = named("BadInput", record(detail=TEXT, faults=many(FAULT)))
