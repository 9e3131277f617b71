"""Solve problems without their batteries, side by side: python -m benchmarks.peers.compare PEER PROBLEM...

Each solve has a process and one thread. Both plans are priced, unrounded, and checked by Voltplan.
"""

from __future__ import annotations

import argparse
import math
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING

from benchmarks.peers.units import Orders
from solver import Options, Plan, Problem, check, read_problem, solve
from solver.routing.data import Data

if TYPE_CHECKING:
    from solver.routing.core import RoutingCore


def without_batteries(path: Path) -> Problem:
    """The problem with no limit on energy, and with cost alone to decide."""
    problem = read_problem(path)
    plain = {"battery_kwh": math.inf, "consumption_kwh_per_km": None, "max_charge_kw": math.inf}
    levels = {"start_soc_pct": 100.0, "reserve_soc_pct": 0.0, "end_soc_pct": 0.0}
    vehicles = [replace(row, **plain | levels) for row in problem.vehicles]  # type: ignore[arg-type]
    settings = replace(problem.settings, fewest_vehicles=False)
    return replace(problem, vehicles=vehicles, sites=(), chargers=(), settings=settings)


def _ours(path: Path, seconds: float, seed: int) -> Plan:
    return solve(without_batteries(path), Options(time_limit_s=seconds, seed=seed))


def _theirs(peer: str, data: Data, seconds: float, seed: int) -> Orders:
    orders: Orders = import_module(f"benchmarks.peers.with_{peer}").solve(data, seconds, seed)
    return orders


def core_of(problem: Problem) -> RoutingCore:
    """It numbers the requests in its own order, so the peer gets its data and answers in its numbers."""
    # Imported late, as OR-Tools and highspy cannot share a process.
    from solver.cores import state_maker
    from solver.routing.core import RoutingCore

    return RoutingCore(problem, state_maker(problem))


def as_plan(problem: Problem, core: RoutingCore, orders: Orders) -> Plan:
    """The peer's routes, timed, priced and checked."""
    from solver.search.solution import Solution, Tour

    kinds = core.packed.data.kinds
    tours = [Tour(kind, (int(kinds[kind].start), *nodes, int(kinds[kind].end)), 0.0) for kind, nodes in orders]
    plan = core.plan(Solution(tours, 0), Options())
    plan = replace(plan, objective=check(problem, plan).cost)
    if faults := check(problem, plan).faults:
        raise SystemExit(f"The peer's plan breaks a rule: {faults[0]}")
    return plan


def main() -> None:
    """Print both costs for each problem, and their means over the problems that both served whole."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("peer", choices=("pyvrp", "ortools"))
    parser.add_argument("problems", type=Path, nargs="+")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--peer-seconds", type=float, help="default: the same")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=2, help="solves at a time")
    given = parser.parse_args()
    problems = [without_batteries(path) for path in given.problems]
    cores, peer_seconds = [core_of(problem) for problem in problems], given.peer_seconds or given.seconds
    with ProcessPoolExecutor(given.jobs, max_tasks_per_child=1) as pool:
        runs = [
            (
                pool.submit(_ours, path, given.seconds, given.seed),
                pool.submit(_theirs, given.peer, core.packed.data, peer_seconds, given.seed),
            )
            for path, core in zip(given.problems, cores, strict=True)
        ]
    results = [
        (path, ours.result(), as_plan(problem, core, theirs.result()))
        for path, problem, core, (ours, theirs) in zip(given.problems, problems, cores, runs, strict=True)
    ]
    _report(given.peer, results)


def _report(peer: str, results: list[tuple[Path, Plan, Plan]]) -> None:
    ranks = []
    for path, *plans in results:
        print(f"{path.name:16}", *(f"{plan.objective:11.2f} ({len(plan.unserved)} unserved)" for plan in plans))
        ours, theirs = ((len(plan.unserved), round(plan.objective, 2)) for plan in plans)
        ranks.append((ours < theirs) - (ours > theirs))
    print(f"Voltplan is better on {ranks.count(1)}, level on {ranks.count(0)} and worse on {ranks.count(-1)}.")
    if whole := [plans for _, *plans in results if not any(plan.unserved for plan in plans)]:
        our_mean, their_mean = (fmean(plan.objective for plan in plans) for plans in zip(*whole, strict=True))
        print(f"Mean costs of the {len(whole)} that both serve whole: {our_mean:.2f}, and {peer} {their_mean:.2f}.")


if __name__ == "__main__":
    main()
