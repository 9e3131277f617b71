"""Plans and scenarios as files for people and other programs: see docs/exports.md.

Only `export` is public. It imports the writers when it is called, so that importing the library stays quick.
"""

from __future__ import annotations

import os
from pathlib import Path

from solver.plan import Plan
from solver.problem import Problem

__all__ = ["export"]


def export(problem: Problem, path: str | os.PathLike[str], *, plan: Plan | None = None, title: str = "") -> None:
    """Write the problem's tables or, if it is given, its plan, in the format that the path's suffix names.

    Tables are .zip or .xlsx. A plan is .csv, .xlsx, .geojson, .json, or .html for the drivers' sheets, which the
    `title` heads. Raises `InputError` for another suffix or another problem's plan, and `OSError` if writing fails;
    an earlier file of that name then stays whole.
    """
    from solver.exports.files import write_plan_as, write_scenario_as

    if plan is None:
        write_scenario_as(Path(path), problem)
    else:
        write_plan_as(Path(path), problem, plan, title)
