"""The compiled loop of a published method."""

from __future__ import annotations

from collections.abc import Callable

from solver.jit.declare import entry
from solver.jit.references import refer
from solver.methods.parts.judging import wake
from solver.methods.parts.search import Search, is_late

Entry = Callable[[Search, int], int]
"""Runs up to so many iterations, and returns how many were run."""


def entry_of(construct: Callable[[Search], None], step: Callable[[Search], None]) -> Entry:
    """An iteration that finds requests pending has `construct` insert them, and any other takes a `step`.

    Each method gets an entry of its own, so that a user compiles only the one that is asked for.
    """

    def iterate(whole: Search, iterations: int) -> int:
        search = refer(whole)
        wake(search)
        for done in range(iterations):
            if search.state.draft.tally[0].pending:
                construct(search)
            elif is_late(search):
                return done
            else:
                step(search)
        return iterations

    # numba names machine code and its cache files after this, and would otherwise mistake one method for another.
    iterate.__qualname__ = f"{construct.__module__.rpartition('.')[2]}.iterate"
    return entry(iterate)
