"""Acceptance and answer times of simulated days: python -m benchmarks.live PROBLEM. Keep the machine otherwise idle.

By default it runs the seven settings of Gilbert's (2021) Tables 1 and 2 under three policies, with unlimited visits.
"""

from __future__ import annotations

import argparse
import math
import multiprocessing
import time
from functools import partial
from pathlib import Path
from statistics import fmean, quantiles
from typing import NamedTuple

from benchmarks.figures import show
from solver import Options, Simulation, read_problem, simulate, write_plan

SETTINGS = ("0.2/60", "0.5/60", "0.8/60", "1/60", "0.5/10", "0.5/45", "0.5/90")


class Case(NamedTuple):
    """One day."""

    policy: str
    setting: str
    seed: int


def run(arguments: argparse.Namespace, case: Case) -> tuple[Simulation, float]:
    """The day, and the seconds that it took."""
    began, (dynamism, lead) = time.perf_counter(), map(float, case.setting.split("/"))
    options = Options(time_limit_s=arguments.seconds, seed=case.seed, charging=case.policy, site_visits=math.inf)
    day = simulate(read_problem(arguments.problem), options, dynamism=dynamism, lead_time_min=lead)
    if arguments.keep:
        write_plan(day.plan, arguments.keep / f"{case.policy}_{dynamism}_{lead}_{case.seed}.json")
    return day, time.perf_counter() - began


def main() -> None:
    """Print a table for each policy."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--policies", nargs="+", default=["conservative", "minimal", "full"])
    parser.add_argument("--settings", nargs="+", default=SETTINGS, metavar="DYNAMISM/LEAD")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--seconds", type=float, help="for each day (default: as in simulate)")
    parser.add_argument("--jobs", type=int, default=2, help="days at a time")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the days' plan files")
    arguments = parser.parse_args()
    with multiprocessing.get_context("spawn").Pool(arguments.jobs) as pool:
        for policy in arguments.policies:
            cases = [Case(policy, each, seed + 1) for each in arguments.settings for seed in range(arguments.seeds)]
            days, seconds = zip(*pool.map(partial(run, arguments), cases, chunksize=1), strict=True)
            for setting in arguments.settings:
                own = [day for case, day in zip(cases, days, strict=True) if case.setting == setting]
                accepted, ratio = fmean(d.acceptance for d in own), fmean(d.value_of_information for d in own)
                print(f"{policy}, {setting}: acceptance {accepted:.3f}, value of information {ratio:.3f}")
            answers = [booking.answer_ms for day in days for booking in day.plan.bookings]
            show(f"{policy}: mean acceptance", [fmean(day.acceptance for day in days)], 3)
            show(f"{policy}: an answer, ms", answers, 1)
            show(f"{policy}: 95% of {len(answers):,} answers, ms", quantiles(answers, n=20)[-1:], 1)
            show(f"{policy}: a day, s", list(seconds), 1)


if __name__ == "__main__":
    main()
