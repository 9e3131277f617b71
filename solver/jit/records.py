"""Arrays of records with named, typed fields: `visits[position].latest`.

A kernel passes a record as one pointer, where a tuple of parallel arrays would be copied word by word.
"""

from __future__ import annotations

from typing import Annotated, Any, Protocol, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


class Record:
    """Subclasses only declare fields: `float`, `int`, `bool` or `Annotated[type, numpy_format]`."""


_Record = TypeVar("_Record", bound=Record)
_dtypes: dict[type[Record], np.dtype[np.void]] = {}


class Table(Protocol[_Record]):
    """A row of records."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> _Record: ...
    def __setitem__(self, index: int, record: _Record, /) -> None: ...


class Grid(Protocol[_Record]):
    """Rows of records."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> Table[_Record]: ...


def table(record: type[_Record], size: int) -> Table[_Record]:
    """Zeroed records. Memory is only taken up as it is written."""
    return cast(Table[_Record], np.zeros(size, _dtype(record)).view(np.recarray))


def scratch(record: type[_Record], size: int) -> Table[_Record]:
    """Records that are always written before they are read. Zeroing megabytes would slow a live answer down."""
    return cast(Table[_Record], np.empty(size, _dtype(record)).view(np.recarray))


def grid(record: type[_Record], rows: int, columns: int) -> Grid[_Record]:
    """Rows of zeroed records."""
    return cast(Grid[_Record], np.zeros((rows, columns), _dtype(record)).view(np.recarray))


def ints(size: int, value: int = 0) -> Ints:
    """Whole numbers, all the same."""
    return np.full(size, value, np.int64)


def columns(records: Table[Any] | Grid[Any]) -> Any:
    """The same memory, for Python to read or write a field of all records at once: `columns(nodes).opens`."""
    return records


def _dtype(record: type[Record]) -> np.dtype[np.void]:
    if record not in _dtypes:
        _dtypes[record] = _layout(record)
    return _dtypes[record]


def _layout(record: type[Record]) -> np.dtype[np.void]:
    formats: dict[object, str] = {float: "f8", int: "i8", bool: "?"}
    fields = [
        (name, get_args(hint)[1] if get_origin(hint) is Annotated else formats[hint])
        for name, hint in get_type_hints(record, include_extras=True).items()
    ]
    return np.dtype(fields, align=True)
