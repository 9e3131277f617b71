"""Solve a set of public problems: python -m benchmarks.suites FOLDER SUITE. Keep the machine otherwise idle.

FOLDER has the problems in schneider/, montoya/, eadarp/ and cordeau/. If it has reference/SUITE.csv, that lists the
problems to solve and the values to compare with: problem, best, best_vehicles, paper, paper_vehicles.
"""

from __future__ import annotations

import argparse
import csv
import json
import math
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from solver import Options, Plan, read_plan, read_problem, solve
from solver.formats import plan_to_dict
from solver.options import METHODS

_PRINTED = 0.0051
"""Published values have two decimals, so a cost that is this close counts as the same."""
Row = dict[str, str]


class Suite(NamedTuple):
    """Problems, and how they are solved."""

    files: str
    seconds: Callable[[int], float]
    """By the number of requests."""
    options: Options = Options()


SUITES = {
    "deliveries": Suite("schneider/*_21.txt", lambda _: 10),
    "deliveries-full": Suite("schneider/*_21.txt", lambda _: 10, Options(charging="full")),
    "deliveries-small": Suite("schneider/*C*.txt", lambda _: 1),
    "curves": Suite("montoya/*.xml", lambda requests: max(1, requests / 8)),
    "rides": Suite("eadarp/[au][2-5]-[1-5]?-*.txt", lambda _: 5),
    "rides-large": Suite("eadarp/a[5-8]-[4-9]?-0.[14].txt", lambda _: 20),
    "rides-revisit": Suite("eadarp/[au]?-??-0.7.txt", lambda _: 10, Options(site_visits=math.inf)),
    "rides-plain": Suite("cordeau/*.txt", lambda _: 10),
}


def rows_of(folder: Path, name: str) -> list[Row]:
    """The suite's problems, with their reference values if the folder has any."""
    if (reference := folder / "reference" / f"{name}.csv").exists():
        return list(csv.DictReader(reference.read_text(encoding="utf-8").splitlines()))
    return [{"problem": path.relative_to(folder).as_posix()} for path in sorted(folder.glob(SUITES[name].files))]


def gap(row: Row, plan: Plan, column: str) -> float | None:
    """In percent. None unless the plan serves all with as many vehicles as the reference, where that counts them."""
    vehicles = int(row.get(f"{column}_vehicles") or len(plan.routes))
    if not row.get(column) or plan.unserved or vehicles != len(plan.routes):
        return None
    value = float(row[column])
    return 0.0 if abs(plan.objective - value) <= _PRINTED else 100 * (plan.objective / value - 1)


def beats_best(row: Row, plan: Plan) -> bool:
    """Whether the plan needs fewer vehicles than the best reference, or as many and costs less."""
    is_smaller = not plan.unserved and len(plan.routes) < int(row.get("best_vehicles") or 0)
    return is_smaller or (gap(row, plan, "best") or 0.0) < 0


def _solved(arguments: argparse.Namespace, row: Row) -> Plan:
    suite, problem = SUITES[arguments.suite], read_problem(arguments.folder / row["problem"])
    seconds = arguments.times * suite.seconds(len(problem.requests))
    return solve(problem, replace(suite.options, time_limit_s=seconds, seed=arguments.seed, method=arguments.method))


def _keep(folder: Path, row: Row, plan: Plan) -> None:
    """Write the plan, a route to a line, unless the folder has one that is as good."""
    path = folder / f"{Path(row['problem']).stem}.json"
    if path.exists() and _rank(row, read_plan(path)) <= _rank(row, plan):
        return
    folder.mkdir(parents=True, exist_ok=True)
    text = json.dumps(plan_to_dict(plan), separators=(",", ":")).replace('{"vehicle"', '\n{"vehicle"')
    path.write_text(text + "\n", encoding="utf-8")


def _rank(row: Row, plan: Plan) -> tuple[int, float]:
    return len(plan.routes) if row.get("best_vehicles") else 0, plan.objective


def summary(results: list[tuple[Row, Plan]]) -> dict[str, float]:
    """The totals and mean gaps."""
    figures: dict[str, float] = {
        "problems": len(results),
        "incomplete": sum(bool(plan.unserved) for _, plan in results),
        "vehicles": sum(len(plan.routes) for _, plan in results),
    }
    for column in ("best", "paper"):
        if gaps := [found for row, plan in results if (found := gap(row, plan, column)) is not None]:
            figures |= {f"gap_to_{column}": round(fmean(gaps), 3), f"worst_to_{column}": round(max(gaps), 3)}
    return figures


def recorded_gaps(path: Path) -> dict[str, dict[float, float]]:
    """The gaps that `--record` wrote, by suite and method and then by `--times`. A run may have none."""
    lines: dict[str, dict[float, float]] = {}
    for record in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        if "gap_to_best" in record:
            name = record["suite"] if record["method"] == "default" else f"{record['suite']}, {record['method']}"
            lines.setdefault(name, {})[record["times"]] = record["gap_to_best"]
    return lines


def _parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("--method", choices=METHODS, default="default")
    parser.add_argument("--times", type=float, default=1.0, help="a factor on the suite's time limits")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2, help="solves at a time, each on one thread")
    parser.add_argument("--match", default="", help="only the problems whose path has this text")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the plans that beat the best reference")
    parser.add_argument("--record", type=Path, metavar="FILE", help="add the summary as a line of JSON, for the plot")
    return parser.parse_args()


def main() -> None:
    """Print a line for each problem, and a summary."""
    arguments, results = _parse(), []
    rows = [row for row in rows_of(arguments.folder, arguments.suite) if arguments.match in row["problem"]]
    if not rows:
        raise SystemExit(f"{arguments.folder} has no problem of that suite. Expected: {SUITES[arguments.suite].files}")
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for row, plan in zip(rows, pool.map(partial(_solved, arguments), rows), strict=True):
            results.append((row, plan))
            gaps = [
                f"{name} {found:+.2f}%" for name in ("best", "paper") if (found := gap(row, plan, name)) is not None
            ]
            line = (
                f"{row['problem']:32}{len(plan.routes):4} vehicles{plan.objective:11.3f}{len(plan.unserved):3} unserved"
            )
            print(line, *gaps, sep="   ", flush=True)
            if arguments.keep and beats_best(row, plan):
                _keep(arguments.keep, row, plan)
    record = json.dumps({name: vars(arguments)[name] for name in ("suite", "method", "times")} | summary(results))
    print(record)
    if arguments.record:
        with arguments.record.open("a", encoding="utf-8") as file:
            print(record, file=file)


if __name__ == "__main__":
    main()
