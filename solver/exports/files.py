"""The writer of each format, by its suffix."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from solver.exports.geojson import plan_geojson
from solver.exports.plan_tables import plan_csv, plan_xlsx
from solver.exports.scenario_tables import scenario_xlsx, scenario_zip
from solver.exports.schedule import Schedule, make_schedule
from solver.exports.sheets import sheets_file
from solver.exports.suffixes import suffix_for
from solver.formats import Tables, problem_to_tables, write_plan
from solver.formats.atomic import write_atomically
from solver.plan import Plan
from solver.problem import Problem

PLAN_WRITERS: dict[str, Callable[[Schedule], bytes]] = {
    ".csv": plan_csv,
    ".xlsx": plan_xlsx,
    ".geojson": plan_geojson,
    ".html": sheets_file,
}
SCENARIO_WRITERS: dict[str, Callable[[Tables], bytes]] = {".zip": scenario_zip, ".xlsx": scenario_xlsx}


def write_plan_as(path: Path, problem: Problem, plan: Plan, title: str) -> None:
    suffix = suffix_for("plan", path)
    schedule = make_schedule(problem, plan, title=title)
    if suffix == ".json":
        write_plan(plan, path, report=schedule.report)
    else:
        write_atomically(path, PLAN_WRITERS[suffix](schedule))


def write_scenario_as(path: Path, problem: Problem) -> None:
    write_atomically(path, SCENARIO_WRITERS[suffix_for("scenario", path)](problem_to_tables(problem)))
