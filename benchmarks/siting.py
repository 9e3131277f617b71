"""The siting search against routing first: python -m benchmarks.siting PROBLEM...

The baseline builds every candidate site with one kind of charger, routes, and drops the sites that went unused. Each
kind gets as much time as the siting search does: an eighth of a second for each request, on one thread.
"""

from __future__ import annotations

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from solver import Charger, Options, Plan, Problem, read_problem, solve


class Outcome(NamedTuple):
    """A plan's figures, in the order in which they count."""

    unserved: int
    cost: float
    sites: int
    charger: str = ""


def searched(problem: Problem, seed: int) -> Plan:
    """The plan after the usual time."""
    return solve(problem, Options(time_limit_s=len(problem.requests) / 8, seed=seed))


def sited(problem: Problem, seed: int) -> Outcome:
    """Sites, chargers and routes chosen together."""
    plan = searched(problem, seed)
    return Outcome(len(plan.unserved), plan.objective, len(plan.opened))


def routed_first(problem: Problem, seed: int, charger: Charger) -> Outcome:
    """The baseline with one kind of charger."""
    new = {site.id for site in problem.sites if charger.id in site.candidates}
    sites = [
        replace(site, charger=charger.id, candidates=(), build=None) if site.id in new else site
        for site in problem.sites
    ]
    plan = searched(replace(problem, sites=[replace(s, build=False) if s.candidates else s for s in sites]), seed)
    used = new & {stop.id for route in plan.routes for stop in route.stops if stop.kind == "charge"}
    return Outcome(len(plan.unserved), plan.objective + len(used) * charger.daily_cost, len(used), charger.id)


def main() -> None:
    """Print a row for each problem."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", type=Path, nargs="+")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2, help="searches at a time")
    arguments = parser.parse_args()
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for path in arguments.problems:
            problem = read_problem(path)
            together = pool.submit(sited, problem, arguments.seed)
            kinds = [pool.submit(routed_first, problem, arguments.seed, charger) for charger in problem.chargers]
            ours, baseline = together.result(), min(kind.result() for kind in kinds)
            print(
                f"{path.name:24} siting {ours.cost:9.2f}, {ours.sites} sites, {ours.unserved} unserved;"
                f"  baseline {baseline.cost:9.2f}, {baseline.sites} {baseline.charger}, {baseline.unserved} unserved;"
                f"  {100 * (ours.cost / baseline.cost - 1):+.2f}%",
                flush=True,
            )


if __name__ == "__main__":
    main()
