"""What a running search tells its caller."""

from __future__ import annotations

from dataclasses import dataclass

from solver.plan import Plan


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a search, reported several times a second."""

    phase: str
    """One of "compiling", "searching" and "done"."""
    fraction: float = 0.0
    """The share of the time or iterations that is spent."""
    elapsed_s: float = 0.0
    iterations: int = 0
    """Over all threads."""
    plan: Plan | None = None
    """The best checked plan so far. It stays the same object until there is a better one."""
