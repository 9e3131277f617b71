"""Exact charging on fixed routes, beside frvcpy: python -m benchmarks.fixed_routes INSTANCE.xml ROUTES.json.

The routes are frvcpy's own test set (Kullman, Froger, Mendoza and Goodson 2021). Their hours include service, and the
depot acts as a fast charger. frvcpy is not among Voltplan's dependencies: `pip install frvcpy` first.
"""

from __future__ import annotations

import argparse
import contextlib
import io
import json
import timeit
from dataclasses import replace
from pathlib import Path

from frvcpy.solver import Solver
from frvcpy.translator import translate

from benchmarks.figures import show
from solver import Plan, Problem, Site, charge_routes, check, read_problem
from solver.deliveries.core import new_state
from solver.routing.fixed_routes import RouteCharger
from solver.routing.packing import pack

_TOLERANCE_H = 0.001


def as_frvcpy_sees_it(problem: Problem) -> Problem:
    """With service priced, and the most powerful charger at the depot."""
    fastest = max(problem.chargers, key=lambda charger: charger.power_kw or charger.curve[0][1])
    at_depot = Site(id="at the depot", place=problem.depots[0].place, charger=fastest.id)
    return replace(problem, sites=[*problem.sites, at_depot], settings=replace(problem.settings, price_service=True))


def replayed_hours(problem: Problem, orders: list[tuple[str, list[str]]]) -> list[float]:
    """What the checker makes of each route, which must break no rule."""
    hours = []
    for (_, keys), route in zip(orders, charge_routes(problem, orders), strict=True):
        alone = replace(problem, requests=[request for request in problem.requests if request.id in keys])
        plan = Plan(objective=0.0, routes=[route] if route else [])
        report = check(alone, replace(plan, objective=check(alone, plan).cost))
        if not report.ok:
            raise SystemExit(f"{keys}: {report.faults[0]}")
        hours.append(report.cost)
    return hours


def main() -> None:
    """Compare the values, and then the times."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance", type=Path)
    parser.add_argument("routes", type=Path)
    parser.add_argument("--repeats", type=int, default=15)
    arguments = parser.parse_args()
    problem = as_frvcpy_sees_it(read_problem(arguments.instance))
    known, van = list(json.loads(arguments.routes.read_text()).values()), problem.vehicles[0]
    orders = [(van.id, [str(node) for node in route["route"][1:-1]]) for route in known]
    errors = [abs(hours - route["obj"]) for hours, route in zip(replayed_hours(problem, orders), known, strict=True)]
    matched = sum(error <= _TOLERANCE_H for error in errors)
    print(f"{matched} of {len(known)} within {_TOLERANCE_H} h; the largest difference is {max(errors):.1e} h")

    # Each side has read the instance beforehand, and finds the chargers and the amounts of every route.
    with contextlib.redirect_stdout(io.StringIO()):
        instance = translate(str(arguments.instance))
    solvers = [Solver(instance, route["route"], van.battery_kwh * 1000) for route in known]
    packed = pack(problem)
    charger = RouteCharger(packed.data, new_state, len(problem.requests))
    numbered = [(0, [packed.ids.index(key) for key in keys]) for _, keys in orders]
    jobs = {
        "frvcpy": (lambda: [solver.solve() for solver in solvers], 1),
        "Voltplan's core": (lambda: charger.charge(numbered), 100),
        "charge_routes, with packing and objects": (lambda: charge_routes(problem, orders), 10),
    }
    # They take turns, so that a machine whose speed drifts is fair to all.
    turns = [[timeit.timeit(job, number=n) / n for job, n in jobs.values()] for _ in range(arguments.repeats)]
    for column, name in enumerate(jobs):
        show(f"{name}, µs a route", [turn[column] / len(known) * 1e6 for turn in turns], 1)
        if column:
            show("  times as fast as frvcpy", [turn[0] / turn[column] for turn in turns], 0)


if __name__ == "__main__":
    main()
