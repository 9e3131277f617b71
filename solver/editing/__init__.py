"""Changing a plan that exists, by solving small parts of its problem: see docs/editing.md.

Only the two functions here are public. They import the rest when called, so that importing the library stays quick.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING

from solver.options import Options
from solver.plan import Plan
from solver.problem import Problem
from solver.progress import Progress

if TYPE_CHECKING:
    from solver.editing.moving import Move
    from solver.editing.replanning import Replan

__all__ = ["move_request", "replan"]


def move_request(
    problem: Problem, plan: Plan, request: str, *, route: int | None = None, vehicle: str | None = None
) -> Move:
    """Give a request, served or not, to the `route` with that index or to a spare `vehicle` with that id.

    The result has the new `plan`, which has passed `check`, or else the broken `rules` and a `reason` in words. Other
    routes stay exactly as they are. Raises `InputError` for what the plan does not have, or another problem's plan.
    """
    from solver.editing.moving import move

    return move(problem, plan, request, route, vehicle)


def replan(
    problem: Problem,
    plan: Plan,
    options: Options | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    *,
    locked: Collection[int] = (),
    freely: bool = False,
    should_stop: Callable[[], bool] | None = None,
) -> Replan:
    """Fit an earlier plan to the problem as it is now, disturbing it as little as possible or searching `freely`.

    The routes with the `locked` indices keep their stops and times; if one cannot, `InputError` says which rule it
    breaks. The result has the new `plan`, which has passed `check`, and the ids of the requests that `changed` vehicle.
    The other arguments are those of `solve`.
    """
    from solver.editing.replanning import Replanner

    return Replanner(problem, plan, options or Options(), on_progress, should_stop).run(locked, freely=freely)
