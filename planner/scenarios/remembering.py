"""Sparing a scenario that many people open or solve from being locked and read for each of them."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from planner.scenarios import storage
from planner.scenarios.models import Scenario
from solver.problem import Problem

_Found = TypeVar("_Found")
_KEPT = 8
_MOST_ROWS = 20_000
"""Of one table. What is read from a larger scenario would take too much memory."""


def for_each_revision(read: Callable[[Scenario], _Found]) -> Callable[[Scenario], _Found]:
    """Call the function on the `locked` scenario, unless this process has at that revision. Never change its result."""
    found: OrderedDict[object, _Found] = OrderedDict()
    guard = threading.Lock()

    @wraps(read)
    def remembered(scenario: Scenario) -> _Found:
        with guard:
            if (key := _revision(scenario)) in found:
                found.move_to_end(key)
                return found[key]
        with storage.locked(scenario):
            result = read(scenario)
            is_large = any(storage.rows_of(scenario, table)[_MOST_ROWS:].exists() for table in ("requests", "travel"))
        if not is_large:
            with guard:
                found[_revision(scenario)] = result
                if len(found) > _KEPT:
                    found.popitem(last=False)
        return result

    return remembered


@for_each_revision
def problem_of(scenario: Scenario) -> Problem:
    """All of a scenario, as of its `revision` after the call. No lock is held afterwards."""
    return storage.load(scenario)


def _revision(scenario: Scenario) -> object:
    """The time tells apart the revisions of a restored database, and of a change that was rolled back."""
    return scenario.pk, scenario.revision, scenario.updated_at
