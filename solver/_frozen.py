"""Read-only copies of the collections that callers hand to the frozen classes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NoReturn


class Amounts(dict[str, float]):
    """Amounts by thing. Unlike a mapping proxy, it can be hashed, pickled and written as JSON."""

    __slots__ = ()

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("A problem cannot be changed. Make another with dataclasses.replace().")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type[Amounts], tuple[dict[str, float]]]:
        return Amounts, (dict(self),)


def frozen(value: object) -> object:
    """A collection as a tuple or as `Amounts`. Anything else is left for validation to report."""
    if isinstance(value, Mapping):
        return Amounts(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return tuple(value)
    return value


def freeze(instance: object, *fields: str) -> None:
    """Replace fields of a frozen dataclass that is being built by their read-only copies."""
    for name in fields:
        object.__setattr__(instance, name, frozen(getattr(instance, name)))
